import { writeFile } from 'node:fs/promises'
import type { ExportSource } from '../../src-core/analyses/analysis'
import { forEachInParallel, taskRunner, threadsFor, type Job } from '../../src-core/jobs/job'
import { times } from '../../src-core/numerics/arrays'
import type { Figure } from '../../src-core/presentation/figure'
import type { FigureExport } from '../../src-core/presentation/figure-export'
import { analysisOf } from '../../src-core/project/kinds'
import type { ReportRequest } from '../../src-core/project/report'
import { giveUp, newTurns } from '../export/shared-writing'
import { replaceFile, saveFile } from '../export/write-file'
import { APP_VERSION } from '../installation'

const NUMBERS_FOR_A_THREAD = 1e6

export const onDrawingThread = taskRunner<typeof import('./tasks/drawing')>('drawing')
const onFilesThread = taskRunner<typeof import('./tasks/files')>('files')

export function renderReport(
  job: Job,
  report: Omit<ReportRequest, 'appVersion' | 'createdAt'>
): Promise<string> {
  job.report(0.3, 'Drawing the report')
  return onDrawingThread(job, 'report', {
    ...report,
    appVersion: APP_VERSION,
    createdAt: new Date().toISOString()
  })
}

export async function exportFigure(
  job: Job,
  path: string,
  figure: Figure,
  settings: FigureExport
): Promise<void> {
  await saveFile(path, await onDrawingThread(job, 'figure', { figure, settings }))
}

/** Writes one of the files that an analysis declares, and returns any remark on it. */
export async function exportResult(
  job: Job,
  { kind, name, path }: { kind: string; name: string; path: string },
  source: Partial<ExportSource<unknown>>
): Promise<string | undefined> {
  const extensions = analysisOf(kind).exports?.[name].extensions ?? []
  const extension = extensions.find((each) => path.toLowerCase().endsWith(`.${each}`)) ?? extensions[0]
  const threads = threadsFor(job, source.rows?.size ?? 1, NUMBERS_FOR_A_THREAD)
  let remark: string | undefined
  job.report(0, 'Writing the file')
  await replaceFile(path, async (temporary) => {
    const file = { kind, name, path: temporary, source: { ...source, extension } }
    // Only numbers as text are worth several threads, and a pipe takes them in one run.
    if (extension !== 'csv' || threads <= 1 || temporary === path)
      return (remark = await onFilesThread(job, 'write', file))
    await writeFile(temporary, '')
    const turns = newTurns()
    await forEachInParallel(job, times(threads, Number), () =>
      onFilesThread({ ...job, isHeavy: true }, 'write', { ...file, turns }).catch((error: unknown) => {
        giveUp(turns)
        throw error
      })
    )
  })
  return remark
}
