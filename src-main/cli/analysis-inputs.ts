import { ANALYSES } from '../../src-core/analyses'
import type { Request } from '../../src-core/analyses/analysis'
import type { Calibration } from '../../src-core/calibration/calibration'
import { UsageError } from '../../src-core/errors'
import type { Dataset } from '../../src-core/importing/summary'
import type { Item } from '../../src-core/items'
import type { Job } from '../../src-core/jobs/job'
import type { Warning } from '../../src-core/values'
import { importCalibrations } from '../jobs/calibration-files'
import { choicesOf, type DataOptions, pathsOf } from './data-options'
import { idleWithoutData } from './idle-options'
import type { CommonOptions } from './run-command'

export interface InputOptions extends CommonOptions, DataOptions {
  calibration?: string[]
}

/** An experiment takes its calibration from files or from its own points, and never from both. */
async function requireCalibration(
  job: Job,
  kind: string,
  files: string[],
  options: InputOptions
): Promise<void> {
  const { calibrationPoints } = await choicesOf(files, options)
  if (options.calibration && calibrationPoints)
    throw new UsageError('--calibration-points replaces --calibration. Give one of them.')
  if (options.calibration || calibrationPoints || ANALYSES[kind].calibrations?.isOptional) return
  if (ANALYSES[kind].data?.view !== 'estimation')
    throw new UsageError('Give the calibration with --calibration FILE.')
  const offers = await (await import('./load-data')).ownPointsText(job, files, options)
  throw new UsageError(
    `Give the calibration with --calibration FILE, or its points in the sweep with --calibration-points.${offers}`
  )
}

/** Reads the calibration files and the data that an analysis takes. The importer loads only if there is something to read. */
export async function loadInputs(
  job: Job,
  kind: string,
  files: string[],
  options: InputOptions
): Promise<Omit<Request<unknown>, 'settings'> & { warnings: Warning[] }> {
  const { data: needed, calibrations: taken } = ANALYSES[kind]
  const hasData = needed && (!needed.isOptional || pathsOf(files, options).length > 0)
  if (hasData && taken) await requireCalibration(job, kind, files, options)
  const calibrations: Item<Calibration>[] = []
  for (const path of options.calibration ?? []) calibrations.push(...(await importCalibrations(job, path)))
  if (!hasData) return { data: null, calibrations, warnings: idleWithoutData(options) }
  if (needed.isSeries) {
    const series = await (await import('./load-series')).loadSeries(job, files, options, needed.view)
    return { ...series, calibrations: [...calibrations, ...series.calibrations], warnings: [] }
  }
  const [{ loadData }, { importBits, isBitFile }] = await Promise.all([
    import('./load-data'),
    import('../jobs/bit-files')
  ])
  const runs: Dataset[] = []
  for (const own of needed.keepsFilesApart && files.length > 1 ? files.map((file) => [file]) : [files])
    runs.push(
      own.length === 1 && isBitFile(own[0])
        ? await importBits(job, own[0])
        : await loadData(job, own, options, needed.view, calibrations)
    )
  return { data: runs[0], runs, calibrations, warnings: [] }
}
