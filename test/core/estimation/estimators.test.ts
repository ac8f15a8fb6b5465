import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { gaussianSingleShotError } from '../../../src-core/decoding/closed-forms'
import {
  asymptoticScaledMse,
  fisherInformation,
  overlapIntegral
} from '../../../src-core/estimation/asymptotic'
import {
  contrastOf,
  ESTIMATORS,
  logLikelihood,
  softDecodedEstimate,
  thresholdedAverage
} from '../../../src-core/estimation/estimators'
import { likelihoodInterval, pooled } from '../../../src-core/estimation/likelihood-interval'
import { simulateEstimation } from '../../../src-core/estimation/monte-carlo'
import { withoutPreparationError } from '../../../src-core/calibration/preparation'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { Z95 } from '../../../src-core/numerics/elementary'
import { llrBeforeFlip } from '../../../src-core/readout/channel'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import { buildIdealReadout, DEFAULT_IDEAL } from '../../../src-core/readout/ideal'
import { expectWithin } from '../numerics/closeness'
import { anyChannels, between } from '../readout/random-readouts'

describe('the estimators', () => {
  test('the thresholded average is the mean of the c± of Eq. (S.21)', () => {
    const [minus, plus] = [0.05, 0.2]
    const [cPlus, cMinus] = [1 + (plus - minus), -(1 - (plus - minus))].map((c) => c / (1 - plus - minus))
    expect(thresholdedAverage(0.3, { minus, plus })).toBeCloseTo(0.3 * cPlus + 0.7 * cMinus, 12)
    expect(thresholdedAverage(0.92, { minus: 0.1, plus: 0.1 })).toBeCloseTo(1.05, 12)
  })

  test('no s in [−1, 1] is likelier than the soft-decoded estimate, from any start', () => {
    const llrs = fc.array(fc.oneof(between(-2, 2), between(-60, 60)), { minLength: 1, maxLength: 40 })
    const property = fc.property(llrs, between(-1.5, 1.5), (each, start) => {
      const contrasts = Float64Array.from(each, contrastOf)
      const s = softDecodedEstimate(contrasts, null, start)
      const best = Math.max(...linearSpace(-1, 1, 401).map((rival) => logLikelihood(contrasts, null, rival)))
      expect(Math.abs(s)).toBeLessThanOrEqual(1)
      expect(logLikelihood(contrasts, null, s)).toBeGreaterThan(best - 1e-7)
    })
    fc.assert(property, { seed: 1, numRuns: 300 })
  })

  test('for a perfect readout it counts shots, even one in a million, and reaches ±1', () => {
    const contrasts = Float64Array.of(contrastOf(-100), contrastOf(100))
    const from = (minus, plus) => softDecodedEstimate(contrasts, Float64Array.of(minus, plus))
    expectWithin(1 - from(1, 999_999), 2e-6, 1e-4)
    expect([from(0, 50), from(50, 0)]).toEqual([1, -1])
  })

  test('for a perfect readout the likelihood interval is the binomial one, and a given interval is only widened', () => {
    const contrasts = Float64Array.of(contrastOf(-100), contrastOf(100))
    const binomial = (minus, plus, s) => minus * Math.log(1 - s) + plus * Math.log(1 + s)
    for (const [minus, plus] of [
      [3, 7],
      [1, 99_999],
      [400_000, 600_000]
    ]) {
      const { value, low, high } = likelihoodInterval(contrasts, Float64Array.of(minus, plus))
      for (const end of [low, high])
        expect(binomial(minus, plus, value) - binomial(minus, plus, end)).toBeCloseTo(Z95 ** 2 / 2, 5)
    }
    const allPlus = Float64Array.of(0, 50)
    const low = 2 * Math.exp(-(Z95 ** 2) / 100) - 1
    for (const about of [undefined, { value: 1, low: 0.99, high: 1 }])
      expect(likelihoodInterval(contrasts, allPlus, about)).toEqual({
        value: 1,
        low: expect.closeTo(low, 8),
        high: 1
      })
    expect(likelihoodInterval(contrasts, allPlus, { value: 1, low: 0.5, high: 1 }).low).toBe(0.5)
  })

  test('pooling many shots leaves the likelihood as it is', () => {
    const random = new Random(1)
    const contrasts = Float64Array.from(
      times(30_000, (i) => contrastOf((i % 500 ? 8 : -8) + 4 * random.normal()))
    )
    const [full, quick] = [
      likelihoodInterval(contrasts, null),
      likelihoodInterval(...pooled(contrasts, null))
    ]
    for (const end of ['value', 'low', 'high']) expect(quick[end]).toBeCloseTo(full[end], 6)
  })

  test('removing a preparation error undoes it', () => {
    expect(
      withoutPreparationError(llrBeforeFlip(1.7, 0.02, 0.07), { minus: 0.02, plus: 0.07 }, 10)
    ).toBeCloseTo(1.7, 10)
  })
})

describe('for large N', () => {
  test.each([0.001, 1, 1000])('the Gaussian readout at r = %d follows Eqs. (S.25) and (S.38)', (snr) => {
    const channel = gaussianReadout(snr).discretise()
    const epsilon = gaussianSingleShotError(snr)
    for (const s0 of [-1, 0, 0.6, 1]) {
      const mse = asymptoticScaledMse(channel, s0)
      const noise = (4 * epsilon * (1 - epsilon)) / (1 - 2 * epsilon) ** 2
      expectWithin(
        [mse.thresholdedAverage, mse.softAverage],
        [noise + (1 - s0 * s0), 1 / snr + (1 - s0 * s0)],
        1e-4
      )
    }
  })

  test.each([0.1, 1, 6])('at s₀ = ±1 and r = %d the Fisher information is (e^(4r) − 1)/4', (snr) => {
    const channel = gaussianReadout(snr).discretise()
    for (const s0 of [-1, 1]) {
      const found = [fisherInformation(channel, s0), 1 / asymptoticScaledMse(channel, s0).softDecoded]
      expectWithin(found, Array(2).fill(Math.expm1(4 * snr) / 4), 1e-3)
    }
  })

  test('ζ_SD is 1/F and Eq. (8), and never above ζ_TA or ζ_SA, for any readout', () => {
    const property = fc.property(anyChannels, between(-0.99, 0.99), (channel, s0) => {
      const terms = channel.plus.weight.map((plus, i) => {
        const minus = channel.minus.weight[i]
        return (plus - minus) ** 2 / (2 * ((1 + s0) * plus + (1 - s0) * minus)) || 0
      })
      fc.pre(sum(terms) > 1e-6)
      const { softDecoded, thresholdedAverage, softAverage } = asymptoticScaledMse(channel, s0)
      const found = [
        1 / softDecoded,
        fisherInformation(channel, s0),
        (1 - overlapIntegral(channel, s0)) / (1 - s0 * s0)
      ]
      expectWithin(found, Array(3).fill(sum(terms)), 1e-4)
      expect(softDecoded).toBeLessThanOrEqual(1.000001 * Math.min(thresholdedAverage, softAverage))
    })
    fc.assert(property, { seed: 2, numRuns: 80 })
  })
})

describe('at finite N', () => {
  const setup = { s0: 0, shotsPerRecord: 100, records: 20_000, seed: 1 }
  const sigmasFrom = ({ value, high }, truth) => (Z95 * Math.abs(value - truth)) / (high - value)

  test.each([
    ['gaussian', 1, 0],
    ['gaussian', 4, 0.6],
    ['peak', 2, 0],
    ['peak', 10, -0.4]
  ])('N = 100 gives the asymptotic MSEs for the %s readout at r = %d, s₀ = %d', (kind, snr, s0) => {
    const channel = buildIdealReadout({ ...DEFAULT_IDEAL, kind, snr }).readout.discretise()
    const [finite, limit] = [simulateEstimation(channel, { ...setup, s0 }), asymptoticScaledMse(channel, s0)]
    for (const estimator of ESTIMATORS) {
      expect(sigmasFrom(finite[estimator].scaledMse, limit[estimator])).toBeLessThan(3.5)
      expect(sigmasFrom(finite[estimator].bias, 0)).toBeLessThan(3.5)
    }
  })

  test('at s₀ = 1 only the constrained estimate is biased, and inward', () => {
    const finite = simulateEstimation(gaussianReadout(1).discretise(), { ...setup, s0: 1, records: 2000 })
    expect(finite.softDecoded.bias.high).toBeLessThan(0)
    expect(sigmasFrom(finite.thresholdedAverage.bias, 0)).toBeLessThan(3.5)
  })

  test('an absurd record length is refused with the allowed range', () => {
    expect(() =>
      simulateEstimation(gaussianReadout(1).discretise(), { ...setup, shotsPerRecord: 1e9 })
    ).toThrow('from 1 to 100000')
  })
})
