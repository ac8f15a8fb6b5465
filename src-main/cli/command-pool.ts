import { setImmediate } from 'node:timers/promises'
import type { Pool, TaskOptions } from '../../src-core/jobs/job'
import { perform } from '../jobs/tasks'
import { defaultThreads } from '../jobs/thread-count'

/** By their number of threads. Commands that run in one process share them. */
const started = new Map<number, Promise<Pool>>()

function workersFor(threads: number): Promise<Pool> {
  const pool =
    started.get(threads) ?? import('../jobs/pool').then(({ WorkerPool }) => new WorkerPool(threads))
  started.set(threads, pool)
  return pool
}

/**
 * A command has no window to keep responsive, and a worker takes longer to start than many tasks do.
 * So its own thread works until tasks are heavy or wait side by side, and it runs one of the copies of a task.
 */
export class CommandPool implements Pool {
  private workers?: Promise<Pool>
  private waiting = 0
  private copies = 0

  constructor(readonly threads = defaultThreads()) {}

  private async needsWorker(group: string, { isHeavy, isCopy }: TaskOptions): Promise<boolean> {
    if (isCopy) return this.copies < this.threads
    if (isHeavy || this.workers) return this.copies === 0
    if (group === 'data' || group === 'files') return false
    this.waiting++
    await setImmediate()
    const isAlone = --this.waiting === 0 && !this.workers
    return !isAlone && this.threads > 1 && this.copies === 0
  }

  async run(group: string, name: string, input: unknown, options: TaskOptions = {}): Promise<unknown> {
    const { isCopy, report } = options
    if (isCopy) this.copies++
    try {
      if (await this.needsWorker(group, options))
        return await (await (this.workers ??= workersFor(this.threads))).run(group, name, input, options)
      // What was handed to workers must leave before this thread is busy.
      await this.workers
      return await perform(group, name, input, (fraction, label) => {
        report?.(fraction, label)
        return isCopy && setImmediate()
      })
    } finally {
      if (isCopy) this.copies--
    }
  }
}
