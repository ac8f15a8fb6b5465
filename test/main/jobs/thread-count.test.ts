import { expect, test } from 'vitest'
import { defaultThreads } from '../../../src-main/jobs/thread-count'

test.each([
  ['a laptop uses every core', 8, 16e9, true, 8],
  ["the window's workers fit in Electron's heap", 128, 512e9, true, 9],
  ['the command has no shared heap', 128, 512e9, false, 128],
  ["a cluster's job keeps within its memory", 128, 2e9, false, 4],
  ['there is always a worker', 4, 256e6, false, 1]
])('%s', (_, cores, memoryBytes, isElectron, threads) => {
  expect(defaultThreads(cores, memoryBytes, isElectron)).toBe(threads)
})
