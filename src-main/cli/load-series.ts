import type { Request } from '../../src-core/analyses/analysis'
import { InputError, UsageError } from '../../src-core/errors'
import { stage, type Job } from '../../src-core/jobs/job'
import type { View } from '../../src-core/shots/payload'
import { headOf, importCalibrations, opensCalibrations } from '../jobs/calibration-files'
import { pathsOf, type DataOptions } from './data-options'
import { withHint } from './flags'

type Series = Required<Pick<Request<unknown>, 'data' | 'runs' | 'calibrations' | 'skipped'>>

/** Reads one file for each time, of shots or of calibrations. A file that cannot be read never stops the others. */
export async function loadSeries(
  job: Job,
  files: string[],
  options: DataOptions,
  view: View
): Promise<Series> {
  if (pathsOf(files, options).length !== files.length)
    throw new UsageError('Give one file for each time, with the shots of both states in it.')
  const { runs, calibrations, skipped }: Omit<Series, 'data'> = { runs: [], calibrations: [], skipped: [] }
  for (const [i, path] of files.entries()) {
    const own = stage(job, i / files.length, (i + 1) / files.length)
    try {
      if (opensCalibrations(await headOf(path))) calibrations.push(...(await importCalibrations(own, path)))
      else runs.push(await (await import('./load-data')).loadData(own, [path], options, view, []))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      // The ways to read a file follow its problem, and their commands would leave out the other runs.
      skipped.push({ name: path, problem: withHint(error).split('\n\n')[0] })
    }
  }
  return { data: runs[0] ?? null, runs, calibrations, skipped }
}
