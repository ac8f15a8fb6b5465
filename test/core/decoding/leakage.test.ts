import { expect, test } from 'vitest'
import { decodingSheet } from '../../../src-core/analyses/decode/sheet'
import { summariseDecoding } from '../../../src-core/analyses/decode/summary'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { fit, sampleOf, simulate } from '../../support/simulate'

const SEPARATION = 5

/** Only + decays, within a readout, or leaks to `blob`, after one. `offset` is noise that a whole record shares. */
function record(isPlus, width, { decay = 0.005, leak = 0, blob = [0, 0], offset = 0 }, random) {
  let state = isPlus ? 'plus' : 'minus'
  const shift = offset * random.normal()
  return times(width, () => {
    const lasted = state === 'plus' ? Math.min(1, random.exponential() / decay) : 0
    const [i, q] = state === 'leaked' ? blob : [SEPARATION * lasted, 0]
    if (state === 'plus') state = lasted < 1 ? 'minus' : random.uniform() < leak ? 'leaked' : 'plus'
    return [i + shift + random.normal(), q + random.normal()]
  })
}

const calibration = fit(simulate((state, random) => record(state === 'plus', 1, {}, random)[0], 10_000))

function decode(physics, seed, width = 5) {
  const random = new Random(seed, 28)
  const shots = times(10_000, (i) => record(i % 2 === 1, width, physics, random)).flat()
  const records = { ...sampleOf(shots), width, labels: null }
  const settings = { ...DEFAULT_DECODE, repeated: true }
  const result = summariseDecoding(
    records,
    [calibration],
    settings,
    decodeRecords(records, [calibration], settings)
  )
  const facts = Object.fromEntries(decodingSheet(result).facts.map(({ label, value }) => [label, value]))
  return { ...result, facts }
}

/** Within twice the reach of the 95% interval, which chance alone all but never exceeds. */
function expectNear({ value, low, high }, truth, widest) {
  expect(truth).toBeGreaterThan(2 * low - value)
  expect(truth).toBeLessThan(2 * high - value)
  expect(high - low).toBeLessThan(widest)
}

test.each([
  { blob: [7, 0], seed: 1 },
  { blob: [5, 2], seed: 2 },
  { blob: [5, -4], seed: 3 },
  { blob: [9, 0], seed: 4 },
  { blob: [1.5, 3], seed: 5 }
])('lasting leakage to $blob counts against the QND fidelity, once', ({ blob, seed }) => {
  const { qnd, leakage, flipIntervals, facts } = decode({ leak: 0.02, blob }, seed)
  const survives = Math.exp(-0.005)
  expectNear(qnd.fidelity, (1 + 0.98 * survives) / 2, 0.005)
  expectNear(leakage.plus, 0.02 * survives, 0.01)
  expectNear(flipIntervals.plus, 1 - survives, 0.005)
  expect(leakage.minus.high).toBeLessThan(0.002)
  expect(facts['Leakage from + (fitted)']).toMatch(/^[12]\.\d+% \(/)
})

test.each([{ decay: 0.005 }, { decay: 0.15 }, { offset: 0.5 }])('%o does not pass for leakage', (physics) => {
  const { leakage, facts } = decode(physics, 6)
  expect(leakage).toBeNull()
  expect(facts['Lasting leakage']).toMatch(/^none seen/)
})

test('two readouts cannot show leakage, which is said beside the QND fidelity', () => {
  const { leakage, facts } = decode({ leak: 0.02, blob: [7, 0] }, 7, 2)
  expect(leakage).toBeUndefined()
  expect(facts['Lasting leakage']).toMatch(/^not tested/)
})
