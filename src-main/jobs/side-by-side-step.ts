import { DEFAULT_COMPARE } from '../../src-core/comparison/comparison'
import type { Item } from '../../src-core/project/items'
import { forEachInParallel, save, type Job } from './job'

export async function compareCalibrations(
  job: Job,
  calibrations: Item<'calibration'>[]
): Promise<Item<'sideBySide'>> {
  const contenders = await forEachInParallel(job, calibrations, async (own, { name, value: calibration }) => {
    const settings = { ...DEFAULT_COMPARE, seed: calibration.settings.seed }
    return {
      name,
      calibration,
      comparison: await own.pool.run('analysis', 'compare', { calibration, settings }, own)
    }
  })
  const origins = calibrations.map(({ id, inputs, qubit }) => JSON.stringify([inputs[0] ?? id, qubit]))
  const shareShots = new Set(origins).size < origins.length
  const [first, second, ...rest] = calibrations.map(({ name }) => name)
  return save(job, {
    kind: 'sideBySide',
    name: `${first} and ${rest.length > 0 ? `${rest.length + 1} others` : second}`,
    inputs: calibrations.map(({ id }) => id),
    qubit: null,
    value: await job.pool.run('survey', 'setSideBySide', { contenders, shareShots }, job)
  })
}
