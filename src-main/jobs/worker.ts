import type { MessagePort } from 'node:worker_threads'
import { hintOf, messageOf, type Hint } from '../../src-core/errors'
import type { ReportProgress } from '../../src-core/values'
import { errorCode } from '../file-errors'
import { releaseSharedMemory } from './memory'
import { perform } from './tasks'

export interface Request {
  group: string
  name: string
  input: unknown
  progress?: MessagePort
}

/** Errors lose their class between threads, so they travel as data. */
export type Response =
  { output: unknown } | { failure: { name: string; message: string; code: string; hint?: Hint } }

export default async function runTask({ group, name, input, progress }: Request): Promise<Response> {
  let last = -1
  const report: ReportProgress = (fraction, label) => {
    if (Math.abs(fraction - last) >= 0.005) progress?.postMessage([(last = fraction), label])
  }
  try {
    return { output: await perform(group, name, input, report) }
  } catch (error) {
    return {
      failure: {
        name: error instanceof Error ? error.name : 'Error',
        message: messageOf(error),
        code: errorCode(error),
        hint: hintOf(error)
      }
    }
  } finally {
    releaseSharedMemory()
  }
}
