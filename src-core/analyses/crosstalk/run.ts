import type { Dataset } from '../../importing/summary'
import type { Item } from '../../items'
import { save, taskRunner, type Job } from '../../jobs/job'
import type { QubitData } from '../../shots/calibration-data'
import { withWarningsOf } from '../parts'
import type { Crosstalk } from './result'

const onThread = taskRunner<typeof import('./tasks')>('crosstalk')

/** Null unless the qubits were read together and prepared differently. */
export async function findCrosstalk(job: Job, sets: QubitData[], seed: number): Promise<Crosstalk | null> {
  return sets.some(({ sequence }) => sequence) ? onThread(job, 'find', { sets, seed }) : null
}

export function saveCrosstalk(job: Job, data: Dataset, found: Crosstalk): Promise<Item> {
  const { id, name } = data.item
  return save(job, {
    kind: 'crosstalk',
    name,
    inputs: [id],
    qubit: null,
    value: withWarningsOf(data, found, [])
  })
}
