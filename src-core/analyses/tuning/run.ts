import type { Calibration } from '../../calibration/calibration'
import { DOUBT } from '../../doubts'
import type { Dataset } from '../../importing/summary'
import type { Item } from '../../items'
import { forEachInParallel, save, taskRunner, type Job } from '../../jobs/job'
import { unusableQubits, type Part } from '../parts'
import type { Tuning } from './result'

const onThread = taskRunner<typeof import('./tasks')>('tuning')

export async function rankSettings(
  job: Job,
  { item, payload }: Dataset,
  parts: Part<Calibration>[]
): Promise<Item<Tuning>> {
  const calibrated = parts.flatMap(({ point, items }) =>
    point ? items.map((each) => ({ ...each, point })) : []
  )
  const sets = ('sets' in payload && payload.sets) || []
  const withThird = new Set(sets.filter(({ samples }) => 'third' in samples).map(({ qubit }) => qubit))
  const measured = await forEachInParallel(
    job,
    calibrated,
    async (own, { point, qubit, value }) => ({
      point,
      hasThird: withThird.has(qubit),
      ...(await onThread(own, 'meritsOf', value))
    }),
    'Ranking the settings'
  )
  const tuning = await onThread(job, 'tuningOf', measured)
  const ofAll = item.value.warnings.filter(({ code, qubit }) => qubit === undefined && code !== DOUBT)
  return save(job, {
    kind: 'tuning',
    name: item.name,
    inputs: [item.id, ...calibrated.map(({ id }) => id)],
    qubit: null,
    value: { ...tuning, warnings: [...tuning.warnings, ...unusableQubits(parts), ...ofAll] }
  })
}
