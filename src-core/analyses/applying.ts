import type { Calibration } from '../calibration/calibration'
import type { Dataset } from '../importing/summary'
import type { Job } from '../jobs/job'
import type { Request } from './analysis'
import { SETTINGS, type CalibrateSettings } from './calibrate/settings'
import type { Part } from './parts'
import { readSettings } from './settings'

/** The calibrations to apply to an experiment: those that were given, or else one for each qubit from its calibration points. */
export async function calibrationsToApply(
  job: Job,
  data: Dataset,
  { calibrations, settings: { seed } }: Request<{ seed: number }>
): Promise<Part<Calibration>[]> {
  if (calibrations.length > 0) return calibrations.map((item) => ({ qubit: item.qubit, items: [item] }))
  const settings = readSettings<CalibrateSettings>(SETTINGS, { seed })
  return (await (await import('./calibrate/run')).run(job, { data, calibrations, settings })).parts
}
