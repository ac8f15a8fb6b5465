import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import type { Pool, RunOptions } from '../jobs/pool'
import { perform, type TaskGroup, type TaskInput, type TaskName, type TaskOutput } from '../jobs/tasks'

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
 * So its own thread works until tasks are heavy or wait side by side, and takes a share of a simulation.
 */
export class CommandPool implements Pool {
  private workers?: Promise<Pool>
  private waiting = 0
  private simulating = 0

  constructor(readonly threads = availableParallelism()) {}

  private async needsWorker(group: TaskGroup, isHeavy = false): Promise<boolean> {
    if (group === 'models') return false
    if (isHeavy || this.workers) return true
    if (group === 'data' || group === 'files') return false
    this.waiting++
    await setImmediate()
    const isAlone = --this.waiting === 0 && !this.workers
    return !isAlone && this.threads > 1
  }

  private async onWorker<G extends TaskGroup, N extends TaskName<G>>(
    group: G,
    name: N,
    input: TaskInput<G, N>,
    options: RunOptions
  ): Promise<TaskOutput<G, N>> {
    this.workers ??= workersFor(this.threads)
    return (await this.workers).run(group, name, input, options)
  }

  async run<G extends TaskGroup, N extends TaskName<G>>(
    group: G,
    name: N,
    input: TaskInput<G, N>,
    options: RunOptions = {}
  ): Promise<TaskOutput<G, N>> {
    if (name === 'simulateBlocks' && this.simulating < this.threads - 1) {
      this.simulating++
      return this.onWorker(group, name, input, options).finally(() => this.simulating--)
    }
    if (await this.needsWorker(group, options.isHeavy)) return this.onWorker(group, name, input, options)
    // What was handed to workers must leave before this thread is busy.
    await this.workers
    return perform(group, name, input, options.report ?? (() => {})) as TaskOutput<G, N>
  }
}
