import type { Calibration } from '../../src-core/calibration/calibration'
import type { DecodedRecords } from '../../src-core/decoding/records'
import type { Records } from '../../src-core/shots/records'
import type { Figure } from '../../src-core/presentation/figure'
import type { FigureExport } from '../../src-core/presentation/figure-export'
import type { Report } from '../../src-core/presentation/report'
import type { Item } from '../../src-core/project/items'
import type { CalibrationFile } from '../export/calibration-files'
import { tableFormatOf, tableOfCells } from '../export/columns'
import type { RecordFile } from '../export/record-files'
import { replaceFile, saveFile } from '../export/write-file'
import { APP_VERSION } from '../installation'
import type { Job } from './job'

export function renderReport(job: Job, report: Omit<Report, 'appVersion' | 'createdAt'>): Promise<string> {
  job.report(0.3, 'Drawing the report')
  return job.pool.run(
    'drawing',
    'report',
    { ...report, appVersion: APP_VERSION, createdAt: new Date().toISOString() },
    job
  )
}

export async function exportFigure(
  job: Job,
  path: string,
  figure: Figure,
  settings: FigureExport
): Promise<void> {
  await saveFile(path, await job.pool.run('drawing', 'figure', { figure, settings }, job))
}

export async function exportCalibration(
  job: Job,
  path: string,
  calibration: Calibration,
  kind: CalibrationFile
): Promise<void> {
  await saveFile(path, await job.pool.run('files', 'calibrationText', { calibration, kind }, job))
}

export function exportRecords(
  job: Job,
  path: string,
  records: Records,
  decoded: DecodedRecords,
  kind: RecordFile
): Promise<void> {
  job.report(0.5, 'Writing the records')
  return replaceFile(path, (temporary) =>
    job.pool.run(
      'files',
      'writeRecords',
      { path: temporary, records, decoded, kind, format: tableFormatOf(path) },
      job
    )
  )
}

export async function exportEstimates(path: string, item: Item<'estimation' | 'populations'>): Promise<void> {
  const { estimatesTable, populationsTable, toCsv } = await import('../../src-core/presentation/csv')
  const { NUMPY_WRITERS } = await import('../export/numpy-tables')
  const table = item.kind === 'estimation' ? estimatesTable(item.value) : populationsTable(item.value)
  const format = tableFormatOf(path)
  await saveFile(
    path,
    format === 'csv'
      ? toCsv(table.header, table.rows)
      : Buffer.concat([...NUMPY_WRITERS[format](tableOfCells(table))])
  )
}
