import type { Payload } from '../../src-core/shots/payload'
import { sum } from '../../src-core/numerics/arrays'
import type { Entry, Item, Kind, NewItem } from '../../src-core/project/items'
import { progressBetween, type ReportProgress } from '../../src-core/values'
import type { Pool, RunOptions } from './pool'

/** What every step needs. The window and the command line differ only in how they supply it. */
export interface Job extends RunOptions {
  pool: Pool
  report: ReportProgress
  store(item: NewItem, payload: Payload | null): Promise<Entry>
}

export async function save<K extends Kind>(
  job: Job,
  item: NewItem<K>,
  payload: Payload | null = null
): Promise<Item<K>> {
  return { ...(await job.store(item, payload)), kind: item.kind, value: item.value } as Item<K>
}

/** The same job, with its progress mapped to a stretch of the whole. */
export function stage(job: Job, from: number, to: number): Job {
  return { ...job, report: progressBetween(job.report, from, to) }
}

/** Runs a step for each item, as many at a time as there are threads, with one joint progress. Results, and what the steps save, keep the items' order. */
export async function forEachInParallel<T, R>(
  job: Job,
  items: readonly T[],
  step: (job: Job, item: T) => Promise<R>,
  label?: string
): Promise<R[]> {
  const fractions = items.map(() => 0)
  let next = 0
  const steps: Promise<R>[] = []
  const lane = async (): Promise<void> => {
    for (let index; (index = next++) < items.length;) {
      const report: ReportProgress = (fraction, own) => {
        fractions[index] = fraction
        job.report(sum(fractions) / items.length, label ?? own)
      }
      const store: Job['store'] = async (item, payload) => {
        await steps[index - 1]
        return job.store(item, payload)
      }
      steps[index] = step({ ...job, report, store }, items[index])
      await steps[index].catch((error: unknown) => {
        next = items.length
        throw error
      })
      fractions[index] = 1
    }
  }
  // Every lane ends before a failure is passed on, so that nothing is saved after the job is over.
  const failure = (await Promise.allSettled(Array.from({ length: job.pool.threads }, lane))).find(
    ({ status }) => status === 'rejected'
  )
  if (failure) throw (failure as PromiseRejectedResult).reason
  return Promise.all(steps)
}

/** How many threads this much work is worth, if each should get about `share` of it. */
export function threadsFor({ pool }: Job, work: number, share: number): number {
  return Math.min(pool.threads, Math.ceil(work / share))
}
