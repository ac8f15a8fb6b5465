import type { Entry, Item, NewItem } from '../items'
import { sum } from '../numerics/arrays'
import { progressBetween, type ReportProgress } from '../values'

export interface TaskOptions {
  /** Aborting ends the task's thread at once. */
  signal?: AbortSignal
  report?: ReportProgress
  /** The task may exhaust its thread's memory, or is long enough to be worth starting one. */
  isHeavy?: boolean
  /** The task is one of several copies that empty a `WorkQueue`. It awaits each report, so that its thread can start the others. */
  isCopy?: boolean
}

/** The threads. A task is a function that a group's file exports, and it takes and returns plain data. */
export interface Pool {
  threads: number
  run(group: string, name: string, input: unknown, options?: TaskOptions): Promise<unknown>
}

/** What every step needs. The window and the command line differ only in how they supply it. */
export interface Job extends TaskOptions {
  pool: Pool
  report: ReportProgress
  store(item: NewItem, payload: object | null): Promise<Entry>
  /** Those that the project holds already, if there is one. */
  datasets?(): Promise<Item[]>
}

export type TaskInput<Task> = Task extends (input: infer Input, report: ReportProgress) => unknown
  ? Input
  : never
export type TaskOutput<Task> = Task extends (...input: never[]) => infer Output ? Awaited<Output> : never

export type TaskRunner<Tasks> = <Name extends keyof Tasks & string>(
  job: TaskOptions & { pool: Pool },
  name: Name,
  input: TaskInput<Tasks[Name]>
) => Promise<TaskOutput<Tasks[Name]>>

/** Runs a group's tasks on the pool, with their types. The group of an analysis goes by its kind. */
export function taskRunner<Tasks>(group: string): TaskRunner<Tasks> {
  return (job, name, input) => job.pool.run(group, name, input, job) as Promise<never>
}

export async function save<Value>(
  job: Job,
  item: NewItem<Value>,
  payload: object | null = null
): Promise<Item<Value>> {
  return { ...(await job.store(item, payload)), value: item.value }
}

/** The same job, with its progress mapped to a part of the whole. */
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

/** How many threads this much work is worth, if each should get at least about `workForOne` of it. */
export function threadsFor({ pool }: Job, work: number, workForOne: number): number {
  return Math.min(pool.threads, Math.ceil(work / workForOne))
}
