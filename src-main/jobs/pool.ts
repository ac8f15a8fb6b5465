import { join } from 'node:path'
import { MessageChannel } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { InputError, messageOf, UsageError } from '../../src-core/errors'
import type { Pool, TaskOptions } from '../../src-core/jobs/job'
import { tuneForWorkers } from './engine'
import { defaultThreads } from './thread-count'
import type { Request, Response } from './worker'

const ERROR_CLASSES: Record<string, ErrorConstructor | typeof InputError | undefined> = {
  InputError,
  UsageError
}

export class WorkerPool implements Pool {
  private readonly piscina: Piscina<Request, Response>

  constructor(
    readonly threads = defaultThreads(),
    filename = join(import.meta.dirname, 'worker.js')
  ) {
    if (threads > 1) tuneForWorkers()
    this.piscina = new Piscina({
      filename,
      minThreads: 1,
      maxThreads: threads,
      idleTimeout: 30_000,
      recordTiming: false,
      atomics: 'disabled'
    })
    // A thread that dies between tasks has failed no job, and is replaced.
    this.piscina.on('error', () => {})
  }

  async run(
    group: string,
    name: string,
    input: unknown,
    { signal, report }: TaskOptions = {}
  ): Promise<unknown> {
    const channel = report && new MessageChannel()
    channel?.port1.on('message', ([fraction, label]) => report?.(fraction, label))
    const response = await this.piscina
      .run({ group, name, input, progress: channel?.port2 }, {
        signal,
        transferList: channel ? [channel.port2] : []
      } as Parameters<Piscina['run']>[1])
      .catch((error: unknown) => {
        signal?.throwIfAborted()
        throw new Error(
          `A worker thread stopped unexpectedly (${messageOf(error)}). Nothing else is affected. If memory ran out, try less data at a time.`
        )
      })
      .finally(() => channel?.port1.close())
    if ('output' in response) return response.output
    const { name: errorName, message, code, hint } = response.failure
    throw Object.assign(new (ERROR_CLASSES[errorName] ?? Error)(message), { code, hint })
  }

  close(): Promise<void> {
    return this.piscina.destroy()
  }
}
