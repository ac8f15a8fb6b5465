import { InputError } from '../../src-core/errors'
import type { Job } from '../../src-core/jobs/job'
import type { ReportProgress } from '../../src-core/values'
import { releaseSharedMemory } from '../jobs/memory'
import { WorkerPool } from '../jobs/pool'
import { Workspace } from './workspace'

export class Cancelled extends Error {}

/** In milliseconds. Repainting more often would take a core from the job. */
const PROGRESS_INTERVAL = 150

/** Runs one job at a time. Previews and sliders have a thread of their own, so that they never wait for it. */
export class JobRunner {
  private pools: { jobs?: WorkerPool; live?: WorkerPool } = {}
  private running: { controller: AbortController; finished: Promise<unknown> } | null = null

  constructor(
    private readonly workspace: Workspace,
    private readonly report: ReportProgress
  ) {}

  async run<T>(work: (job: Job) => Promise<T>): Promise<T> {
    if (this.running) throw new InputError('Another job is still running. Wait for it, or cancel it.')
    const controller = new AbortController()
    const { signal } = controller
    let reported = 0
    const report: ReportProgress = (fraction, label) => {
      if (Date.now() - reported < PROGRESS_INTERVAL) return
      reported = Date.now()
      this.report(fraction, label)
    }
    const finished = work({
      pool: (this.pools.jobs ??= new WorkerPool()),
      signal,
      report,
      store: (item, payload) => this.workspace.add(item, payload, signal),
      datasets: () => this.workspace.datasets()
    })
    this.running = { controller, finished }
    try {
      return await finished
    } catch (error) {
      throw signal.aborted ? new Cancelled() : error
    } finally {
      // A failed job may have left a task behind.
      controller.abort()
      this.running = null
      releaseSharedMemory()
    }
  }

  /** For quick work that saves nothing. */
  live(): Job {
    return {
      pool: (this.pools.live ??= new WorkerPool(1)),
      report: () => {},
      store: () => Promise.reject(new Error('Live work is not saved.'))
    }
  }

  async cancel(): Promise<void> {
    this.running?.controller.abort()
    await this.running?.finished.catch(() => {})
  }

  async close(): Promise<void> {
    await this.cancel()
    await Promise.all(Object.values(this.pools).map((pool) => pool.close()))
  }
}
