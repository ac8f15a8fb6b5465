import { writeFile } from 'node:fs/promises'
import type { Calibration } from '../../src-core/calibration/calibration'
import type { DecodedRecords } from '../../src-core/decoding/records'
import { times } from '../../src-core/numerics/arrays'
import type { Records } from '../../src-core/shots/records'
import type { Figure } from '../../src-core/presentation/figure'
import type { FigureExport } from '../../src-core/presentation/figure-export'
import type { Report } from '../../src-core/presentation/report'
import type { Item } from '../../src-core/project/items'
import type { CalibrationFile } from '../export/calibration-files'
import { tableFormatOf, tableOfCells } from '../export/columns'
import type { RecordFile } from '../export/record-files'
import { giveUp, newTurns } from '../export/shared-writing'
import { replaceFile, saveFile } from '../export/write-file'
import { APP_VERSION } from '../installation'
import { forEachInParallel, threadsFor, type Job } from './job'

const OUTCOMES_FOR_A_THREAD = 1e6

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
  const format = tableFormatOf(path)
  const threads = threadsFor(job, records.x.length, OUTCOMES_FOR_A_THREAD)
  job.report(0, 'Writing the records')
  return replaceFile(path, async (temporary) => {
    const input = { path: temporary, records, decoded, kind }
    // Only numbers as text are worth sharing out, and a pipe takes them in one run.
    if (format !== 'csv' || threads === 1 || temporary === path)
      return job.pool.run('files', 'writeRecords', { ...input, format }, job)
    await writeFile(temporary, '')
    const turns = newTurns()
    await forEachInParallel(job, times(threads, Number), () =>
      job.pool
        .run('files', 'writeCsvShare', { ...input, turns }, { ...job, isHeavy: true })
        .catch((error: unknown) => {
          giveUp(turns)
          throw error
        })
    )
  })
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
