import { describe, expect, it } from 'vitest'
import { calibrate } from '../../../src-core/calibration/calibrate'
import { fitSweep } from '../../../src-core/curves/fit'
import { formulaModel } from '../../../src-core/curves/formula'
import { CURVE_MODELS } from '../../../src-core/curves/models'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { inverse } from '../../../src-core/numerics/linear-algebra'
import { Random } from '../../../src-core/numerics/random'
import { studentQuantile95 } from '../../../src-core/numerics/significance'
import { normalCdf } from '../../../src-core/numerics/special'
import { shotsSample } from '../../../src-core/shots/sample'
import { mapInterval } from '../../../src-core/values'
import { importAs } from '../../support/import'
import { hasMeasuredData, measured } from '../../support/shared-data'

const SEPARATION = 2.83
const DELAYS = linearSpace(0, 40, 41)
const decay = (x) => 0.05 + 0.9 * Math.exp(-x / 10)

const gaussian = (random, chance, shots, separation = SEPARATION) =>
  shotsSample(times(shots, () => (random.uniform() < chance ? separation : 0) + random.normal()))
const photons = (random, chance, shots) =>
  shotsSample(times(shots, () => random.poisson(random.uniform() < chance ? 6 : 0.7)))

function calibrationOf(readout, shots, seed = 1) {
  const random = new Random(seed, 1)
  const samples = { minus: readout(random, 0, shots), plus: readout(random, 1, shots) }
  return calibrate({ signal: { names: ['O'], unit: '' }, samples, skipped: 0 }, { model: 'auto', seed })
}

function sweepOf(curve, shots, seed, readout = gaussian) {
  const random = new Random(seed, 2)
  return DELAYS.map((key) => ({ key, sample: readout(random, curve(key, random), shots) }))
}

const calibration = calibrationOf(gaussian, 20_000)
const fitOf = (groups, request = {}) =>
  fitSweep({ groups, calibration, model: CURVE_MODELS.t1, sweep: {}, seed: 1, ...request })
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const errorOf = ({ low, high }) => (high - low) / 3.92
const expectNear = (interval, truth) =>
  expect(Math.abs(interval.value - truth)).toBeLessThan(3.3 * errorOf(interval))

/** The Cramér–Rao error of T₁ for a shot at each delay, from the two states' probabilities of each outcome. */
function leastError(outcomes) {
  const information = times(3, () => [0, 0, 0])
  for (const x of DELAYS) {
    const ofShot = sum(outcomes.map(([a, b]) => (b - a) ** 2 / (a + decay(x) * (b - a))))
    const slopes = [0.009 * x * Math.exp(-x / 10), Math.exp(-x / 10), 1]
    slopes.forEach((a, i) => slopes.forEach((b, j) => (information[i][j] += a * b * ofShot)))
  }
  return Math.sqrt(inverse(information)[0][0])
}
const between = (from, to) => [0, SEPARATION].map((mean) => normalCdf(to - mean) - normalCdf(from - mean))
const LEAST = {
  soft: leastError(times(180, (i) => between(-3 + i / 20, -3 + (i + 1) / 20))),
  thresholded: leastError([between(-9, SEPARATION / 2), between(SEPARATION / 2, 12)])
}

describe('a fit with a calibration', () => {
  it('reaches the Cramér–Rao bound of each method, and reports their ratio as the saving', () => {
    const fit = fitOf(sweepOf(decay, 1000, 1))
    for (const method of ['soft', 'thresholded']) {
      expectNear(fit.parameters.T1[method], 10)
      expect(errorOf(fit.parameters.T1[method]) / (LEAST[method] / Math.sqrt(1000))).toBeCloseTo(1.05, 0.5)
    }
    expect(Math.abs(fit.shotSaving.value - 1 + (LEAST.soft / LEAST.thresholded) ** 2)).toBeLessThan(0.04)
    expect(fit.warnings).toEqual([])
  })

  it('is not bent by the noise of a small calibration, which widens only the populations', () => {
    const fit = fitOf(sweepOf(decay, 20_000, 2), { calibration: calibrationOf(gaussian, 500) })
    expectNear(fit.parameters.T1.soft, 10)
    expectNear(fit.parameters.offset.soft, 0.05)
    expect(errorOf(fit.parameters.T1.soft)).toBeLessThan(0.07)
    expect(errorOf(fit.parameters.offset.soft)).toBeGreaterThan(0.003)
    expect(codesOf(fit)).not.toContain('curve-misfit')
  })

  it('lets P(1) fall below zero where the calibration was prepared less well than the sweep', () => {
    const impure = calibrationOf(
      (random, chance, shots) => gaussian(random, 0.1 + 0.9 * chance, shots),
      10_000
    )
    const fit = fitOf(sweepOf(decay, 2000, 3), { calibration: impure })
    expectNear(fit.parameters.T1.soft, 10)
    expectNear(fit.parameters.offset.soft, -0.05 / 0.9)
    expect(fit.parameters.offset.soft.high).toBeLessThan(0)
  })

  it('gives histograms nearly the result of their shots', () => {
    const groups = sweepOf(decay, 1000, 4)
    const x = Float64Array.from(linearSpace(-6, 9, 76))
    const histograms = groups.map(({ key, sample }) => {
      const weight = new Float64Array(x.length)
      for (const each of sample.x) weight[Math.round(5 * (each + 6))]++
      return { key, sample: { x, y: null, weight, width: x.map(() => 0.2) } }
    })
    for (const request of [{}, { calibration: null }]) {
      const [ofShots, ofBins] = [groups, histograms].map((each) => fitOf(each, request).parameters.T1.soft)
      expect(Math.abs(ofBins.value - ofShots.value)).toBeLessThan(0.5 * errorOf(ofShots))
      expect(errorOf(ofBins) / errorOf(ofShots)).toBeCloseTo(1, 0.5)
    }
  })

  it('says that a model does not fit, but not for mere scatter, which widens the interval', () => {
    const bent = fitOf(sweepOf((x) => 0.9 * Math.exp(-((x / 15) ** 2)), 1000, 5))
    expect(codesOf(bent)).toContain('curve-misfit')
    const scattered = fitOf(sweepOf((x, random) => decay(x) * (1 + 0.1 * random.normal()), 1000, 6))
    expect(scattered.warnings).toEqual([])
    expect(scattered.scatter).toBeGreaterThan(1.3)
    expect(errorOf(scattered.parameters.T1.soft)).toBeGreaterThan((1.5 * LEAST.soft) / Math.sqrt(1000))
  })

  it('takes the error of a benchmark from the spread of its sequences', () => {
    const random = new Random(7)
    const errors = times(30, () => 0.01 * (1 + 0.2 * random.normal()))
    const groups = errors.flatMap((error, sequence) =>
      [1, 5, 10, 20, 40, 70, 100, 150, 250].map((key) => ({
        key,
        sequence,
        sample: gaussian(random, 0.5 - 0.48 * (1 - 2 * error) ** key, 500)
      }))
    )
    const fit = fitOf(groups, { model: CURVE_MODELS.rb })
    const { soft } = fit.parameters.errorPerClifford
    expectNear(soft, 0.01)
    expect(errorOf(soft) / (0.002 / Math.sqrt(30))).toBeCloseTo(1.2, 0)
    expect(fit.points).toHaveLength(9)
    expect(fit.warnings).toEqual([])
  })

  it('holds a fixed quantity, and fits a formula as it does the model', () => {
    const groups = sweepOf(decay, 500, 8)
    const { T1 } = fitOf(groups).parameters
    const typed = fitOf(groups, { model: formulaModel('a * exp(-x / T) + b') }).parameters.T
    for (const end of ['value', 'low', 'high']) expect(typed.soft[end] / T1.soft[end]).toBeCloseTo(1, 2)
    const held = fitOf(groups, { fixed: { offset: 0.05 } }).parameters
    expect(held.offset).toMatchObject({ isFixed: true, soft: { low: 0.05, high: 0.05 } })
    expect(errorOf(held.T1.soft)).toBeLessThan(errorOf(T1.soft))
  })
})

describe('a fit without a calibration', () => {
  it.each([
    ['own-clouds', 'clear clouds', gaussian],
    ['own-clouds', 'photon counts', photons],
    ['mean-signal', 'overlapping clouds', (random, chance, shots) => gaussian(random, chance, shots, 1)]
  ])('rests on the %s for %s, and reports no population', (basis, _, readout) => {
    const fit = fitOf(sweepOf(decay, 2000, 9, readout), { calibration: null })
    expect(fit.basis).toBe(basis)
    expect(Object.keys(fit.parameters)).toEqual(['T1'])
    expectNear(fit.parameters.T1.soft, 10)
    expectNear(fit.parameters.T1.thresholded, 10)
  })

  it('gives a true bound or nothing for a π pulse that lies far beyond the sweep', () => {
    for (const seed of [12, 13, 14]) {
      const groups = sweepOf((x) => 0.5 - 0.47 * Math.cos((Math.PI * x) / 100), 500, seed)
      const { soft, bound } = fitOf(groups, { calibration: null, model: CURVE_MODELS.rabi }).parameters
        .piPulse
      expect(soft).toBeNull()
      expect({ atLeast: 0, ...bound }).toEqual({ atLeast: expect.toSatisfy((least) => least < 100) })
    }
  })

  it('turns IQ shots so that a decay falls, whatever their angle', () => {
    const random = new Random(10)
    const groups = sweepOf(decay, 300, 10).map(({ key, sample }) => ({
      key,
      sample: { ...sample, y: sample.x.map(() => random.normal()) }
    }))
    const fits = [0, 2, 4].map((angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
      const turned = groups.map(({ key, sample: { x, y } }) => ({
        key,
        sample: shotsSample(
          x.map((each, i) => cos * each - sin * y[i]),
          x.map((each, i) => sin * each + cos * y[i])
        )
      }))
      return fitOf(turned, { calibration: null })
    })
    for (const { points, parameters } of fits) {
      expect(points[0].fitted).toBeGreaterThan(points[40].fitted)
      expect(parameters.T1.soft.value).toBeCloseTo(fits[0].parameters.T1.soft.value, 2)
    }
  })

  // The reference π amplitude is half a period, while `piPulse` also allows for a phase.
  it.skipIf(!hasMeasuredData).each([
    ['t1.ddh5', 't1', ({ T1 }) => T1.soft, 43_700, 2200],
    ['power-rabi.ddh5', 'rabi', ({ frequency }) => mapInterval(frequency.soft, (f) => 0.5 / f), 1.209, 0.011]
  ])('agrees with least squares on the measured %s', async (file, model, quantity, value, error) => {
    const { payload } = await importAs('estimation', [measured(`labcore/${file}`)])
    const fit = fitOf(payload.groups ?? payload.qubits[0].groups, {
      calibration: null,
      model: CURVE_MODELS[model]
    })
    expect(Math.abs(quantity(fit.parameters).value - value)).toBeLessThan(0.2 * error)
    expect(errorOf(quantity(fit.parameters)) / error).toBeCloseTo(1, 1)
  })
})

it('refuses sweeps that no curve can be fitted to', () => {
  const groups = sweepOf(decay, 50, 11)
  expect(() => fitOf(groups.slice(0, 2))).toThrow('needs at least 3 swept values')
  expect(() => fitOf(groups.with(3, { ...groups[3], key: 'X' }))).toThrow('"X" is not one')
  expect(() => fitOf(groups, { model: formulaModel('a * log(x)') })).toThrow('no finite value')
  const constant = DELAYS.map((key) => ({ key, sample: shotsSample([1, 1]) }))
  expect(() => fitOf(constant, { calibration: null })).toThrow('There is no signal')
})

it("has the tables' quantiles of Student's t", () => {
  expect([1, 4, 30].map((freedom) => studentQuantile95(freedom).toFixed(2))).toEqual([
    '12.71',
    '2.78',
    '2.04'
  ])
})
