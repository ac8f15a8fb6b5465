import { availableParallelism, totalmem } from 'node:os'

/** A worker takes about 110 MB before it has any data. Four times that leaves room for the data and for other programs. */
const BYTES_PER_WORKER = 440e6

/** All of Electron's threads share one heap of 4 GB, and exhausting it ends the app. */
const ELECTRON_HEAP_BYTES = 4e9

/** One worker for each core, as far as memory allows. A container or a cluster's job may have less than the machine. */
export function defaultThreads(
  cores = availableParallelism(),
  memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity),
  isElectron = Boolean(process.versions.electron)
): number {
  const bytes = isElectron ? Math.min(memoryBytes, ELECTRON_HEAP_BYTES) : memoryBytes
  return Math.max(1, Math.min(cores, Math.floor(bytes / BYTES_PER_WORKER)))
}
