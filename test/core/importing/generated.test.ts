import { beforeAll, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { scratchFolder } from '../../support/cli'
import { generate } from '../../support/layouts'
import { judge, Opener } from '../../support/layouts/judge'
import { faultOf, type Reading } from '../../support/layouts/truth'

// `npm run readings` does the same for thousands of seeds.
const SEEDS = 100
/** Plain calibrations in layouts that come less than once in a thousand, and are easily misread. */
const RARE = [
  900_774, 902_491, 1_000_524, 1_000_901, 1_002_125, 1_002_229, 1_002_954, 1_100_939, 1_101_580, 1_202_446
]

/** Readouts beside a state's own arrays, counters named sample or repeat, and states under a lab's own names. */
const ONCE_MISREAD = [
  ...[160, 246, 331, 340, 392, 398, 404, 428, 438, 446, 460, 464, 5169, 5174],
  // An axis in a role that its name does not give it.
  ...[2_500_064, 2_500_074, 2_500_093, 2_500_729, 2_501_171, 2_501_363, 2_502_347],
  // Signals, columns, files or arrays that differ in something that has no role.
  ...[2_500_235, 2_501_063, 2_501_457, 2_502_264, 2_502_476, 2_600_171, 2_600_632],
  // Numbered readouts that pass for states, qubits or I and Q, or that stand beside heralds.
  ...[2_500_032, 2_500_212, 2_500_348, 2_600_128, 2_600_198],
  // Readouts in alphabetical order, shots that pass for bins, and arrays that match an axis by chance.
  ...[2_700_006, 2_700_065, 2_700_540, 2_701_026, 2_701_737, 2_702_359, 2_702_789, 2_710_602],
  // One column under comments, and one with decimal commas and no header.
  ...[2_402_926, 2_501_105]
]

const at = scratchFolder()
const [results, others] = [[], []]
beforeAll(async () => {
  for (const seed of [...times(SEEDS, (i) => i + 1), ...RARE]) {
    const generated = generate(seed, at('generated'), RARE.includes(seed))
    results.push({ ...generated, ...(await judge(generated)) })
  }
  for (const seed of ONCE_MISREAD) others.push({ seed, ...(await judge(generate(seed, at('generated')))) })
})

test('layouts that are easily misread are right or in doubt, and their true roles read them', () => {
  expect(
    others.filter(({ verdict, unreadable }) => ['silent', 'noted'].includes(verdict) || unreadable)
  ).toEqual([])
})

const those = (holds) =>
  results
    .filter(holds)
    .map(({ description, account, unreadable }) => `${description}\n${account}\n${unreadable}`)

test('no reading is wrong without a doubt', () => {
  expect(those(({ verdict }) => ['silent', 'noted'].includes(verdict))).toEqual([])
})

test('most are taken, and nearly all others offered', () => {
  expect(those(({ verdict }) => verdict === 'taken').length).toBeGreaterThan(0.55 * SEEDS)
  expect(those(({ verdict }) => verdict === 'taken' || verdict === 'offered').length).toBeGreaterThan(
    0.9 * SEEDS
  )
})

test('files that name their axes mostly open at once', () => {
  const named = results.filter(({ namesAxes }) => namesAxes)
  expect(named.filter(({ verdict }) => verdict === 'taken').length / named.length).toBeGreaterThan(0.85)
})

test('the true roles read every file', () => {
  expect(those(({ unreadable }) => unreadable)).toEqual([])
})

test('the options of an offer give that reading, with no further question', () => {
  expect(those(({ unrepeatable }) => unrepeatable.length > 0)).toEqual([])
})

test('a right reading raises no doubt, unless a convention alone chose it', () => {
  expect(those(({ falseDoubts }) => falseDoubts.length > 0)).toEqual([])
})

test.each(['qubit', 'setting', 'second', 'sequence', 'state', 'readout'])(
  'shots under the wrong %s, or a lost shot, are not judged right',
  async (dimension) => {
    const generated = results.find(({ truth, unreadable }) => truth.sizes[dimension] > 1 && !unreadable)
    const reading = (await new Opener().open(generated.paths, generated.roles)) as Reading
    const faultWith = (cells) => faultOf(reading, { ...generated, truth: { ...generated.truth, cells } })
    const { cells } = generated.truth
    const other = cells.findIndex(({ place }) => place[dimension] === 1)
    expect(faultWith(cells)).toBeUndefined()
    expect(faultWith(cells.with(0, cells[other]).with(other, cells[0]))).toMatch('other shots')
    expect(faultWith(cells.with(other, { shots: cells[other].shots.slice(1) }))).toMatch('other shots')
  }
)

test('other values of a sweep, or other names of qubits, are not judged right', async () => {
  const generated = results.find(
    ({ family, protocol, truth, unreadable }) =>
      family === 'table' && protocol === 'curve' && truth.sizes.qubit > 1 && !unreadable
  )
  const reading = (await new Opener().open(generated.paths, generated.roles)) as Reading
  const values = { setting: generated.truth.values.setting.map((value) => 1000 * value) }
  expect(faultOf(reading, { ...generated, truth: { ...generated.truth, values } })).toMatch('setting is')
  expect(faultOf(reading, { ...generated, qubits: generated.qubits.toReversed() })).toMatch('qubit is')
})
