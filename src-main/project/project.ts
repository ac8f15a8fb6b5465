import type { Entry, NewItem } from '../../src-core/items'
import type { TaskInput, TaskOutput } from '../../src-core/jobs/job'
import { keepFile } from '../export/kept-files'
import { realPathOf } from '../file-identity'
import { WorkerPool } from '../jobs/pool'
import { requireSqlite } from './inspection'
import type * as Tasks from '../jobs/tasks/project'

/** A project file, worked on by a thread of its own so that no save stalls the caller. */
export class Project {
  private readonly pool = new WorkerPool(1)
  private readonly releases: (() => void)[]

  constructor(readonly path: string) {
    requireSqlite()
    this.releases = [path, `${realPathOf(path)}-journal`].map((each) => keepFile(each, 'project'))
  }

  /** The first call opens the file, or creates it. */
  call<Name extends keyof typeof Tasks>(
    name: Name,
    input: Omit<TaskInput<(typeof Tasks)[Name]>, 'path'>
  ): Promise<TaskOutput<(typeof Tasks)[Name]>> {
    return this.pool.run('project', name, { ...input, path: this.path }) as Promise<never>
  }

  /** Cancelling rolls the step back. Ending the thread, as other jobs do, would give up the file's lock. */
  async add(item: NewItem, payload: object | null, signal?: AbortSignal): Promise<Entry> {
    signal?.throwIfAborted()
    const cancelled = new Int32Array(new SharedArrayBuffer(4))
    const cancel = (): number => Atomics.store(cancelled, 0, 1)
    signal?.addEventListener('abort', cancel)
    return this.call('add', { item, payload, cancelled }).finally(() =>
      signal?.removeEventListener('abort', cancel)
    )
  }

  async close(): Promise<void> {
    await this.call('close', {}).finally(() => {
      for (const release of this.releases) release()
      return this.pool.close()
    })
  }
}
