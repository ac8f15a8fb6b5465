import { describe, expect, test } from 'vitest'
import { summariseDecoding } from '../../../src-core/analyses/decode/summary'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { sum, times } from '../../../src-core/numerics/arrays'
import { logistic } from '../../../src-core/numerics/elementary'
import { Random } from '../../../src-core/numerics/random'
import { decodingSheet } from '../../../src-core/analyses/decode/sheet'
import { otherState } from '../../../src-core/values'
import { fit, gaussian, mapped, poisson, simulate, warningCodes } from '../../support/simulate'

const NO_FLIPS = { minus: 0, plus: 0 }

function recordsOf(source, { count, width, flips = NO_FLIPS, plusShare = 0.5, seed = 1 }) {
  const random = new Random(seed)
  const labels = Int8Array.from(times(count, (record) => record < plusShare * count))
  const x = new Float64Array(count * width)
  labels.forEach((label, record) => {
    let state = label ? 'plus' : 'minus'
    for (let n = 0; n < width; n++) {
      x[record * width + n] = source(state, random, n)
      if (random.uniform() < flips[state]) state = otherState(state)
    }
  })
  return { width, x, y: null, labels }
}

function decode(records, calibrations, changes = {}) {
  const settings = { ...DEFAULT_DECODE, repeated: true, ...changes }
  const decoded = decodeRecords(records, calibrations, settings)
  return { ...summariseDecoding(records, calibrations, settings, decoded), ...decoded }
}

const factsOf = (result) =>
  Object.fromEntries(decodingSheet(result).facts.map(({ label, value }) => [label, value]))
const covers = ({ low, high }, truth) => low <= truth && truth <= high

describe.each([
  { dark: 0.02, bright: 0.03, shots: 200_000, width: 1000, seed: 1 },
  { dark: 0.02, bright: 0.03, shots: 200_000, width: 1000, seed: 2 },
  { dark: 0.05, bright: 0.065, shots: 20_000, width: 2500, seed: 3 }
])('faint counts of $dark and $bright, seed $seed', ({ dark, bright, shots, width, seed }) => {
  const source = poisson(dark, bright)
  const records = recordsOf(source, { count: 200, width, seed })
  const result = decode(records, [fit(simulate(source, shots, seed))])

  test('decode about as well as the sum of the photons, with honest posteriors', () => {
    const cut = (width * (bright - dark)) / Math.log(bright / dark)
    const bySum = records.labels.filter(
      (label, record) => Number(sum(records.x.subarray(record * width, (record + 1) * width)) > cut) !== label
    ).length
    expect(result.errors.soft.at(-1)).toBeLessThan(1.15 * bySum + 4)
    expect(result.errors.thresholded.at(-1)).toBeLessThan(1.25 * bySum + 4)
    const claimed = sum(result.llr.soft.map((llr) => logistic(-Math.abs(llr))))
    expect(Math.abs(claimed - result.errors.soft.at(-1))).toBeLessThan(3 * Math.sqrt(claimed))
  })

  test('show neither flips nor a preparation error', () => {
    for (const interval of Object.values(result.flipIntervals)) {
      expect(interval.low).toBe(0)
      expect(interval.high).toBeLessThan(1.5 / width)
    }
    expect(warningCodes(result)).toEqual([])
  })
})

test('records of 100,000 readouts give their flips, in a small result', () => {
  const [source, flips] = [poisson(0.02, 0.03), { minus: 1e-5, plus: 3e-5 }]
  const records = recordsOf(source, { count: 12, width: 100_000, flips })
  const settings = { ...DEFAULT_DECODE, repeated: true }
  const calibrations = [fit(simulate(source, 20_000))]
  const result = summariseDecoding(
    records,
    calibrations,
    settings,
    decodeRecords(records, calibrations, settings)
  )
  expect(covers(result.flipIntervals.plus, flips.plus)).toBe(true)
  expect(result.flipIntervals.plus.high).toBeLessThan(4 * flips.plus)
  expect(result.measured.at(-1).qubits).toBe(100_000)
  expect(JSON.stringify(result).length).toBeLessThan(60_000)
  const { rows } = decodingSheet(result).tables[0]
  expect(rows.length).toBeLessThanOrEqual(25)
  expect(rows.at(-1)[0]).toBe('100000')
})

describe('flip rates', () => {
  const flips = { minus: 0.002, plus: 0.0198 }

  test.each([
    { separation: 4, shots: 2000, count: 20_000, width: 2, plusShare: 0.5, flips, widest: 0.02 },
    { separation: 2.5, shots: 2000, count: 20_000, width: 3, plusShare: 1, flips, widest: 0.02 },
    {
      separation: 3,
      shots: 300,
      count: 2000,
      width: 6,
      plusShare: 0.15,
      flips: { minus: 0.04, plus: 0.1 },
      widest: 0.05
    }
  ])('lie in their intervals, for $width readouts at a separation of $separation', (setup) => {
    const source = gaussian(setup.separation / 2)
    const truth = setup.flips
    const checks = times(4, (seed) => {
      const result = decode(recordsOf(source, { ...setup, seed }), [fit(simulate(source, setup.shots, seed))])
      const { flipIntervals, qnd, initialPlusShare } = result
      expect(flipIntervals.plus.high - flipIntervals.plus.low).toBeLessThan(setup.widest)
      expect(result.flips.plus).toBe(flipIntervals.plus.value)
      return [
        [flipIntervals.minus, truth.minus],
        [flipIntervals.plus, truth.plus],
        [qnd.fidelity, 1 - (truth.minus + truth.plus) / 2],
        [initialPlusShare, setup.plusShare]
      ].filter(([interval]) => interval)
    }).flat()
    expect(checks.length).toBeGreaterThanOrEqual(setup.plusShare === 1 ? 8 : 16)
    expect(checks.filter((check) => !covers(...check)).length).toBeLessThanOrEqual(2)
  })

  const source = gaussian(3)
  const calibration = fit(simulate(source, 5000))

  test('are shown rounded to their intervals, with the QND fidelity and its definition', () => {
    const result = decode(recordsOf(source, { count: 4000, width: 5, flips }), [calibration])
    expect(factsOf(result)).toMatchObject({
      'Flips + → − (fitted)': expect.stringMatching(/^[12]\.\d+% \(1\.\d+–2\.\d+\)$/),
      'QND fidelity': expect.stringMatching(/^9[89]\.\d+% \(98\.\d+–99\.\d+\)$/)
    })
    expect(result.qnd.definition).toContain('1 − (P(− → +) + P(+ → −))/2')
  })

  test('get no number from a state that no record starts in', () => {
    const result = decode(recordsOf(source, { count: 1000, width: 3, flips, plusShare: 1 }), [calibration])
    expect(result).toMatchObject({
      flips: { minus: null },
      flipIntervals: { minus: null },
      qnd: { fidelity: null }
    })
    expect(covers(result.flipIntervals.plus, flips.plus)).toBe(true)
    expect(factsOf(result)['Flips − → + (fitted)']).toBe('not determined')
    expect(warningCodes(result)).toEqual(['undetermined-flips'])
  })

  test('get no number from one readout, which still gives the initial share', () => {
    const result = decode(recordsOf(source, { count: 1000, width: 1, plusShare: 0.3 }), [calibration])
    expect(result.flipIntervals).toEqual({ minus: null, plus: null })
    expect(covers(result.initialPlusShare, 0.3)).toBe(true)
  })

  test.each([3, 8])('are found with a calibration for each of %d readouts', (width) => {
    const inverted = mapped(gaussian(1.5), (x) => 7 - x)
    const [sources, fits] = [
      [source, inverted],
      [calibration, fit(simulate(inverted, 5000), 'gaussian')]
    ]
    const records = recordsOf((state, random, n) => sources[n % 2](state, random), {
      count: 2000,
      width,
      flips
    })
    const result = decode(
      records,
      times(width, (n) => fits[n % 2])
    )
    expect(covers(result.flipIntervals.plus, flips.plus)).toBe(true)
    expect(result.errors.soft.at(-1)).toBeLessThan(6)
  })

  test('that are given, or were stored without intervals, are shown as they are', () => {
    const given = decode(recordsOf(source, { count: 100, width: 3, flips }), [calibration], { flips })
    expect(given).toMatchObject({ flips, flipIntervals: null, qnd: { fidelity: null } })
    expect(factsOf(given)['Flips − → + / + → −']).toMatch(/^0\.20?% \/ 2(\.0)?%$/)
    const stored = {
      ...given,
      settings: { ...given.settings, flips: null },
      flipIntervals: undefined,
      initialPlusShare: undefined,
      qnd: undefined
    }
    expect(Object.keys(factsOf(stored)).at(-1)).toBe('Flips − → + / + → − (fitted)')
  })
})
