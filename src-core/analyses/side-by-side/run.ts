import { UsageError } from '../../errors'
import { forEachInParallel, save, taskRunner, type Job } from '../../jobs/job'
import type { Request } from '../analysis'
import { outcomeOf, type Outcome } from '../parts'

/** More calibrations could not be told apart in one plot. */
const MOST_SIDES = 6

const onThread = taskRunner<typeof import('./tasks')>('sideBySide')

export async function run(job: Job, { calibrations }: Request<object>): Promise<Outcome> {
  if (calibrations.length > MOST_SIDES)
    throw new UsageError(
      `At most ${MOST_SIDES} calibrations can be set side by side. For any number of runs, choose Tools → Follow over time.`
    )
  const contenders = await forEachInParallel(job, calibrations, async (own, { name, value }) => ({
    name,
    calibration: value,
    comparison: await onThread(own, 'compare', value)
  }))
  const origins = calibrations.map(({ id, inputs, qubit }) => JSON.stringify([inputs[0] ?? id, qubit]))
  const shareShots = new Set(origins).size < origins.length
  const [first, second, ...rest] = calibrations.map(({ name }) => name)
  const item = await save(job, {
    kind: 'sideBySide',
    name: `${first} and ${rest.length > 0 ? `${rest.length + 1} others` : second}`,
    inputs: calibrations.map(({ id }) => id),
    qubit: null,
    value: await onThread(job, 'sideBySide', { contenders, shareShots })
  })
  return outcomeOf(item)
}
