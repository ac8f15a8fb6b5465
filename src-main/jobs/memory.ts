import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

/** In bytes. */
const LARGE_PROCESS = 600e6
const MUCH_GROWTH = 150e6
/** In milliseconds. */
const IDLE = 500

let collect: (() => void) | undefined
let timer: NodeJS.Timeout | undefined
/** The least size of the process since the last collection. */
let least = 0

function release(): void {
  setFlagsFromString('--expose-gc')
  ;(collect ??= runInNewContext('gc') as () => void)()
  least = process.memoryUsage.rss()
}

/**
 * V8 does not count shared memory as a reason to collect, so the shots of finished jobs would pile up. A collection also
 * discards compiled code, so unless the process has grown, it waits until no task has ended for a while.
 */
export function releaseSharedMemory(): void {
  const size = process.memoryUsage.rss()
  least = Math.min(least, size)
  clearTimeout(timer)
  if (size >= LARGE_PROCESS) timer = setTimeout(release, size > least + MUCH_GROWTH ? 0 : IDLE).unref()
}
