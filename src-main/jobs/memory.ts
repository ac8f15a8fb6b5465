import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const LARGE_PROCESS = 600e6
let collect: (() => void) | undefined

/** V8 does not count shared memory as a reason to collect, so the shots of finished jobs would pile up. */
export function releaseSharedMemory(): void {
  if (process.memoryUsage.rss() < LARGE_PROCESS) return
  setFlagsFromString('--expose-gc')
  setTimeout((collect ??= runInNewContext('gc') as () => void))
}
