// Files large enough to be shared out between threads. One thread is the reference.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  canFillDisk,
  example,
  jsonOf,
  scratchFolder,
  softshotJson,
  softshotProcess,
  softshotWithSpace
} from '../../support/cli'

const at = scratchFolder()
const [ROWS, REPEATS] = [41_000, 100]
const random = new Random(5)
const block = times(
  ROWS,
  (row) => `${(3 * random.normal()).toFixed(5)},${(3 * random.normal()).toFixed(4)},${row % 2}\n`
).join('')
const decode = (input, output, threads) => [
  'decode',
  at(input),
  '--calibration',
  at('cal.json'),
  '-o',
  at(output),
  '--threads',
  threads
]
const hashOf = (name) =>
  createHash('sha256')
    .update(readFileSync(at(name)))
    .digest('hex')

beforeAll(() => {
  softshotJson('fit', example('transmon'), '--model', 'gaussian', '-o', at('cal.json'))
  at('large.csv', `I,Q,state\n${block.repeat(REPEATS - 1)}\n1,2,3,4\n${block}`)
})

test('three threads read, decode and write what one does', () => {
  const [alone, shared] = ['1', '3'].map((threads) =>
    jsonOf(softshotProcess(decode('large.csv', `${threads}.csv`, threads), '--json'))
  )
  expect(alone.records).toBe(ROWS * REPEATS + 1)
  expect(shared).toEqual(alone)
  expect(hashOf('3.csv')).toBe(hashOf('1.csv'))
})

test('a fault in a later section is named by its line in the whole file', () => {
  at('joined.csv', `I,Q,state\n${block.repeat(REPEATS - 1)}Q,I,state\n${block}`)
  const { status, stderr } = softshotProcess(decode('joined.csv', 'none.csv', '2'))
  expect(status).toBe(1)
  expect(stderr).toContain(`line ${ROWS * (REPEATS - 1) + 2} starts a second table`)
})

test.runIf(canFillDisk)('a full disk stops every writing thread, and leaves the old file', () => {
  at('old.csv', 'old')
  const before = readdirSync(at())
  const { status, stderr } = softshotWithSpace(5000, ...decode('large.csv', 'old.csv', '2'))
  expect([status, readFileSync(at('old.csv'), 'utf8'), readdirSync(at())]).toEqual([1, 'old', before])
  expect(stderr).toContain('Cannot write old.csv')
})
