import { describe, expect, test } from 'vitest'
import { SETTINGS } from '../../src-core/analyses/compare/settings'
import { scaledMseOf, studyModel } from '../../src-core/analyses/model/study'
import { readSettings } from '../../src-core/analyses/settings'
import { gaussianSoftError } from '../../src-core/decoding/closed-forms'
import { UsageError } from '../../src-core/errors'
import { ESTIMATORS } from '../../src-core/estimation/estimators'
import { DEFAULT_IDEAL } from '../../src-core/readout/ideal'
import { DECODERS } from '../../src-core/values'
import { REFERENCE, TABLE_S1 } from '../support/published'
import { expectWithin } from './numerics/closeness'

const study = (ideal, settings = {}) =>
  studyModel({ ...DEFAULT_IDEAL, ...ideal }, readSettings(SETTINGS, settings))
const ratesOf = ({ comparison }, decoder) => comparison.repetition.map((row) => row[decoder].value)
const numbersIn = (value) =>
  typeof value === 'object'
    ? Object.values(value ?? {}).flatMap(numbersIn)
    : typeof value === 'number'
      ? [value]
      : []

describe.each(DECODERS)('Table S.1, %s', (decoder) => {
  test('the Gaussian half agrees to its printed digits', () => {
    const rates = ratesOf(study({ kind: 'gaussian' }), decoder)
    expect(rates.map((rate) => Number(rate.toPrecision(3)))).toEqual(TABLE_S1.gaussian[decoder])
  })

  test('the peak-signal half agrees within 1.2% with fractional bins', () => {
    expectWithin(
      ratesOf(study({ kind: 'peak', fractionalBins: true }), decoder),
      TABLE_S1.peak[decoder],
      0.012
    )
  })
})

describe.each(Object.entries(REFERENCE).flatMap(([kind, cases]) => cases.map((each) => ({ kind, ...each }))))(
  'independent values for the $kind readout at r = $snr, within 0.2%',
  ({ kind, snr, ...reference }) => {
    test('single shot', () => {
      const { singleShotError, peak } = study({ kind, snr })
      expectWithin(
        [singleShotError.minus, singleShotError.plus],
        [reference.errorMinus, reference.errorPlus],
        0.002
      )
      for (const key of kind === 'peak' ? ['bins', 'binTime', 'threshold'] : [])
        expectWithin(peak[key], reference[key], 0.002)
    })

    test.each(reference.repetition)('repetition code at η = $eta', (row) => {
      const result = study({ kind, snr }, { encodingError: row.eta })
      for (const decoder of DECODERS) expectWithin(ratesOf(result, decoder), row[decoder], 0.002)
    })

    test.each(reference.scaledMse)('N·ζ at s₀ = $s0', (row) => {
      const mse = scaledMseOf({ ...DEFAULT_IDEAL, kind, snr }, row.s0)
      for (const estimator of ESTIMATORS) expectWithin(mse[estimator], row[estimator], 0.002)
    })
  }
)

describe.each([
  { kind: 'gaussian', target: 3e-4, encodingError: 0 },
  { kind: 'gaussian', target: 8e-4, encodingError: 0.01 },
  { kind: 'peak', target: 0.05, encodingError: 0 },
  { kind: 'peak', target: 0.08, encodingError: 0.05 }
])('$kind readout, error $target, η = $encodingError', ({ kind, ...settings }) => {
  test('needs 6 qubits against 9, with whole or fractional bins', () => {
    for (const fractionalBins of [false, true])
      expect(study({ kind, fractionalBins }, settings).comparison.qubitsNeeded).toEqual({
        soft: 6,
        bestCut: kind === 'peak' ? 8 : 9,
        thresholded: 9
      })
  })
})

describe('qubits needed', () => {
  test.each([
    [2, 1e-30],
    [0.1, 1e-3],
    [0.001, 0.3]
  ])('are found beyond the N shown, at r = %d and an error of %d', (snr, target) => {
    const { soft } = study({ snr }, { target }).comparison.qubitsNeeded
    expect(gaussianSoftError(snr, soft)).toBeLessThanOrEqual(target)
    expect(gaussianSoftError(snr, soft - 1)).toBeGreaterThan(target)
  })

  test('are found for a loose target, where the Chernoff bound is far too gloomy', () => {
    const [ideal, target] = [{ kind: 'peak', snr: 0.001, pulseRatio: 0.1 }, 0.48]
    const rates = ratesOf(study(ideal, { maxQubits: 500 }), 'soft')
    expect(rates.at(-1)).toBeLessThan(target)
    expect(study(ideal, { target }).comparison.qubitsNeeded.soft).toBe(
      rates.findIndex((rate) => rate <= target) + 1
    )
  })

  test('are null when out of reach', () => {
    expect(study({ snr: 0.001 }).comparison.qubitsNeeded).toEqual({
      soft: null,
      bestCut: null,
      thresholded: null
    })
  })
})

describe.each(
  [0.001, 1000].flatMap((snr) => [
    { kind: 'gaussian', snr, pulseRatio: 4 },
    { kind: 'peak', snr, pulseRatio: 0.1 },
    { kind: 'peak', snr, pulseRatio: 100 }
  ])
)('the corner $kind, r = $snr, pulse ratio $pulseRatio', (ideal) => {
  test.each([1, -1])('is finite and ordered at N = 500 and s₀ = %d', (s0) => {
    const result = study(ideal, { s0, maxQubits: 500, encodingError: s0 > 0 ? 0 : 0.01, target: 1e-30 })
    expect(numbersIn(result).filter((value) => !Number.isFinite(value))).toEqual([])
    const [soft, thresholded] = [ratesOf(result, 'soft'), ratesOf(result, 'thresholded')]
    expect(soft.filter((rate, n) => rate < 0 || rate > 1.002 * thresholded[n] + 1e-300)).toEqual([])
    expect(soft.filter((rate, n) => rate > 1.002 * soft[n - 1] + 1e-300)).toEqual([])
    const { softDecoded, thresholdedAverage, softAverage } = result.comparison.scaledMse
    expect(softDecoded.value).toBeLessThanOrEqual(
      1.0001 * Math.min(thresholdedAverage.value, softAverage.value)
    )
    expect(thresholdedAverage.value).toBeLessThan(1e5)
    expect(result.overlapIntegral).toBeCloseTo(1, 6)
    expect(result.comparison.warnings.map(({ code }) => code)).toEqual(['near-boundary'])
  })

  test('is a coin toss at η = ½', () => {
    const result = study(ideal, { encodingError: 0.5 })
    for (const decoder of DECODERS) {
      expectWithin(ratesOf(result, decoder), Array(9).fill(0.5), 1e-9)
      expect(result.comparison.chernoffInformation[decoder].value).toBe(0)
      expect(result.comparison.qubitsNeeded[decoder]).toBeNull()
    }
  })
})

test.each([
  [{ snr: 0 }, {}, 'from 0.001 to 1000'],
  [{ snr: NaN }, {}, 'from 0.001 to 1000'],
  [{ kind: 'peak', snr: -1 }, {}, 'from 0.001 to 1000'],
  [{ kind: 'peak', pulseRatio: 0 }, {}, 'from 0.1 to 100'],
  [{ kind: 'peak', binning: { binTime: 1, bins: 0.5 } }, {}, 'from 1 to 10000'],
  [{}, { encodingError: -0.01 }, 'from 0 to 0.5'],
  [{}, { encodingError: 0.51 }, 'from 0 to 0.5'],
  [{}, { maxQubits: 1e6 }, 'a whole number from 1 to 500'],
  [{}, { maxQubits: 2.5 }, 'a whole number from 1 to 500'],
  [{}, { target: 0 }, 'from 1e-30 to 0.5'],
  [{}, { s0: 1.1 }, 'from -1 to 1']
])('%o with %o is refused with the allowed range', (ideal, settings, range) => {
  expect(() => study(ideal, settings)).toThrow(UsageError)
  expect(() => study(ideal, settings)).toThrow(range)
})
