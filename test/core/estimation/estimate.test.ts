import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-core/errors'
import { estimate } from '../../../src-core/analyses/estimate/estimate'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { ESTIMATORS } from '../../../src-core/estimation/estimators'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalQuantile } from '../../../src-core/numerics/special'
import { perState } from '../../../src-core/values'
import {
  fit,
  gaussian,
  histogramOf,
  histograms,
  inPlane,
  leaking,
  mapped,
  missBy,
  poisson,
  sampleOf,
  simulate,
  warningCodes
} from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

const weak = gaussian(1)
const strong = gaussian(2)
const weakFit = fit(simulate(weak, 20_000))
const strongFit = fit(simulate(strong, 20_000, 2))

function experiment(source, s, shots, seed = 1) {
  const random = new Random(seed, 5)
  return sampleOf(times(shots, () => source(random.uniform() < (1 + s) / 2 ? 'plus' : 'minus', random)))
}
const run = (sample, calibration, changes = {}) =>
  estimate([{ key: null, sample }], null, calibration, { ...DEFAULT_ESTIMATE, ...changes })
const single = (...inputs) => run(...inputs).groups[0]
const widthOf = ({ low, high }) => high - low

/** Within about 3.5 standard errors, so that many such checks hold together. */
function expectConsistent(group, s) {
  for (const estimator of ESTIMATORS)
    expect(Math.abs(missBy(group[estimator], s)), estimator).toBeLessThan(1.8)
}

describe('many simulated experiments at r = 1', () => {
  const [records, shots] = [2000, 200]
  const groups = times(records, (key) => ({ key, sample: experiment(weak, 0, shots, key) }))
  const result = estimate(groups, 'run', weakFit, DEFAULT_ESTIMATE)
  // Eqs. (S.25), (S.38) and (8); the last by quadrature in SciPy.
  const limits = { thresholdedAverage: 1 / (1 - 2 * 0.158655) ** 2, softAverage: 2, softDecoded: 1.81686 }

  test.each(ESTIMATORS)("%s has the paper's MSE and covers 93–97%%", (estimator) => {
    const estimates = result.groups.map((group) => group[estimator])
    expectWithin(
      (shots * sum(estimates.map(({ value }) => value ** 2))) / records,
      limits[estimator],
      3 * Math.sqrt(2 / records)
    )
    const covered = estimates.filter(({ low, high }) => low <= 0 && 0 <= high).length / records
    expect(Math.abs(covered - 0.95)).toBeLessThan(0.02)
  })

  test('save the shots that the MSEs imply, and raise no warning', () => {
    const saved = sum(result.groups.map(({ shotsSaved }) => shotsSaved)) / records
    expectWithin(saved, shots * (limits.thresholdedAverage / limits.softDecoded - 1), 0.1)
    expect(result.warnings).toEqual([])
  })
})

describe('one experiment', () => {
  const sample = experiment(weak, 0.4, 5000)
  const result = run(sample, weakFit)

  test('gives s, P(+) and a likelihood curve that peaks at the estimate', () => {
    const [{ softDecoded, plusProbability, shots }] = result.groups
    expectConsistent(result.groups[0], 0.4)
    expect([shots, result.convention]).toEqual([5000, 's = P(+) − P(−)'])
    expect(plusProbability.softDecoded.low).toBeCloseTo((1 + softDecoded.low) / 2, 12)
    const { s, logLikelihood } = result.likelihood
    expect(s[logLikelihood.indexOf(Math.max(...logLikelihood))]).toBeCloseTo(softDecoded.value, 2)
    expect(Math.max(logLikelihood[0], logLikelihood.at(-1))).toBeLessThan(-4)
  })

  test('flipping the sign mirrors s and its curve, but not P(+)', () => {
    const flipped = run(sample, weakFit, { flipSign: true })
    for (const estimator of ESTIMATORS) {
      const { value, low, high } = result.groups[0][estimator]
      expect(flipped.groups[0][estimator]).toEqual({ value: -value, low: -high, high: -low })
    }
    expect(flipped.groups[0].plusProbability).toEqual(result.groups[0].plusProbability)
    expect(flipped.convention).toBe('s = P(−) − P(+)')
    expect(flipped.likelihood.s).toEqual(result.likelihood.s.map((s) => -s).reverse())
  })

  test('a small calibration widens every interval', () => {
    const rough = single(sample, fit(simulate(weak, 100)))
    expectConsistent(rough, 0.4)
    for (const estimator of ESTIMATORS)
      expect(widthOf(rough[estimator])).toBeGreaterThan(2.5 * widthOf(result.groups[0][estimator]))
  })

  test('a single shot leaves s nearly open', () => {
    const { softDecoded } = single(sampleOf([2]), strongFit)
    expect(softDecoded).toMatchObject({ value: 1, high: 1 })
    expect(softDecoded.low).toBeLessThan(-0.5)
  })

  test('one shot at 1000σ widens the soft average and barely moves the others', () => {
    const glitched = single(sampleOf([1000, ...sample.x]), weakFit)
    expectConsistent(glitched, 0.4)
    expect(glitched.softDecoded.value).toBeCloseTo(result.groups[0].softDecoded.value, 2)
  })
})

test.each([-1, 1])('at s = %d the soft-decoded interval stays physical and never collapses', (s) => {
  const groups = times(40, (key) => ({ key, sample: experiment(weak, s, 500, key) }))
  const estimates = estimate(groups, 'run', weakFit, DEFAULT_ESTIMATE).groups
  for (const { softDecoded } of estimates) {
    expect(Math.max(-softDecoded.low, softDecoded.high)).toBeLessThanOrEqual(1)
    expect(widthOf(softDecoded)).toBeGreaterThan(0.005)
    expect(widthOf(softDecoded)).toBeLessThan(0.25)
  }
  expect(
    estimates.filter(({ softDecoded }) => softDecoded[s > 0 ? 'high' : 'low'] === s).length
  ).toBeGreaterThan(33)
  expect(estimates.some(({ thresholdedAverage }) => Math.abs(thresholdedAverage.value) > 1)).toBe(true)
})

test('10% error each way and 920 of 1000 shots read as + give 1.05 ± 0.02, unclipped', () => {
  const mean = -normalQuantile(0.1)
  const noise = times(20_000, (i) => normalQuantile((((i * 7919) % 20_000) + 0.5) / 20_000))
  const calibration = fit(
    perState((_, row) => sampleOf(noise.map((each) => (2 * row - 1) * mean + each))),
    'gaussian'
  )
  const { thresholdedAverage, softDecoded } = single(
    sampleOf(times(1000, (i) => (i < 920 ? mean : -mean))),
    calibration
  )
  expect(thresholdedAverage.value).toBeCloseTo(1.05, 2)
  expect(widthOf(thresholdedAverage) / 2 / 1.96).toBeCloseTo(0.02, 2)
  expect(softDecoded.high).toBeLessThanOrEqual(1)
})

test('a simulated Rabi sweep in the IQ plane follows its curve', () => {
  const source = mapped(inPlane(strong), ([i, q]) => [
    1e-6 * (0.9 * i - 0.44 * q + 5),
    1e-6 * (0.44 * i + 0.9 * q)
  ])
  const angles = linearSpace(0, 2 * Math.PI, 9)
  const groups = angles.map((key, i) => ({ key, sample: experiment(source, -Math.cos(key), 800, i) }))
  const result = estimate(groups, 'angle', fit(simulate(source, 3000)), DEFAULT_ESTIMATE)
  expect(result).toMatchObject({ by: 'angle', likelihood: null, warnings: [] })
  expect(result.groups.map(({ key }) => key)).toEqual(angles)
  for (const group of result.groups) expectConsistent(group, -Math.cos(group.key))
})

describe('a histogram gives what its shots give', () => {
  function expectSame(sample, edges, calibration, tolerance) {
    const [binned, shots] = [run(histogramOf(sample, edges), calibration), single(sample, calibration)]
    expect(binned.groups[0].shots).toBeCloseTo(shots.shots, 6)
    expect(binned.warnings).toEqual([])
    for (const estimator of ESTIMATORS) {
      for (const end of ['value', 'low', 'high'])
        expect(Math.abs(binned.groups[0][estimator][end] - shots[estimator][end]), estimator).toBeLessThan(
          tolerance
        )
    }
  }

  test.each([0.1, 0.4, 1])('in bins of %dσ that straddle the threshold', (width) => {
    const edges = times(Math.round(16 / width) + 1, (i) => -8 + (i + 0.4) * width)
    expectSame(experiment(weak, 0.7, 100_000), edges, weakFit, 0.006)
  })

  test.each([
    [-0.5, 1],
    [0, 1],
    [0, 3]
  ])('for photon counts in bins from %d of width %d', (from, width) => {
    const source = poisson(2, 7)
    const edges = times(30, (i) => from + i * width)
    expectSame(
      experiment(source, -0.5, 30_000),
      edges,
      fit(simulate(source, 5000), 'poisson'),
      width === 1 ? 1e-6 : 0.01
    )
  })
})

test('a calibration from a coarse histogram does not shift the interval', () => {
  const calibration = fit(histograms(simulate(weak, 400_000), linearSpace(-7, 7, 15)))
  const { low, high } = single(experiment(weak, 0.8, 400_000), calibration).softDecoded
  const centre = (low + high) / 2
  expect(Math.abs(centre - 0.8)).toBeLessThan(0.012)
  expect(low < 0.8 && 0.8 < high).toBe(true)
})

test('an unlabelled calibration gives wider intervals than a labelled one, and says what they rest on', () => {
  const source = gaussian(1.5)
  const sample = experiment(source, 0.8, 20_000)
  const result = run(
    sample,
    fit({ unlabelled: experiment(source, 0, 4000, 2) }, 'auto', { plusPeak: 'high' })
  )
  expectConsistent(result.groups[0], 0.8)
  expect(widthOf(result.groups[0].softDecoded)).toBeGreaterThan(
    1.5 * widthOf(single(sample, fit(simulate(source, 2000))).softDecoded)
  )
  expect(warningCodes(result)).toContain('unlabelled')
})

test('already thresholded shots save nothing', () => {
  const bits = mapped(weak, (x) => Number(x > 0))
  const result = run(experiment(bits, 0.3, 2000), fit(simulate(bits, 2000)))
  expectConsistent(result.groups[0], 0.3)
  expect(result.groups[0].shotsSaved).toBe(0)
  expect(warningCodes(result)).toEqual(['already-thresholded'])
})

describe('preparation error', () => {
  const flawed = gaussian(2, { minus: 0.02, plus: 0.06 })
  const calibration = fit(simulate(flawed, 20_000))

  test('biases s outward by default', () => {
    const result = run(experiment(strong, 0.6, 20_000), calibration)
    expectConsistent(result.groups[0], (0.6 + 0.04) / 0.92)
    expect(warningCodes(result)).toEqual(['relative-to-calibration'])
  })

  test.each([-1, 0, 0.6, 0.97])('is removed on request at s = %d, with the assumption stated', (s) => {
    const result = run(experiment(strong, s, 20_000), calibration, { removePreparationError: true })
    expectConsistent(result.groups[0], s)
    for (const estimator of ESTIMATORS)
      expect(Math.abs(result.groups[0][estimator].value - s)).toBeLessThan(0.03)
    expect(warningCodes(result)).toEqual(['preparation-removed'])
  })

  test('that the model misses biases the estimate, but the interval still holds the truth', () => {
    const { softDecoded } = single(experiment(flawed, 0.9, 50_000), fit(simulate(flawed, 20_000), 'gaussian'))
    expect(Math.abs(softDecoded.value - 0.9)).toBeGreaterThan(0.02)
    expect(Math.abs(missBy(softDecoded, 0.9))).toBeLessThan(1.3)
  })
})

describe('the check that the calibration describes the data', () => {
  test.each([
    ['a gain of 1.5', mapped(strong, (x) => 1.5 * x)],
    ['an offset of σ/2', mapped(strong, (x) => x + 0.5)],
    ['10% leakage', leaking(strong, 0.1, 7)]
  ])('warns of %s', (_, source) => {
    expect(warningCodes(run(experiment(source, 0.2, 5000), strongFit))).toEqual(['calibration-mismatch'])
  })

  test.each([-1, -0.3, 0.8, 1])('is quiet at s = %d', (s) => {
    for (const shots of [30, 50_000])
      expect(run(experiment(strong, s, shots), strongFit).warnings).toEqual([])
  })
})

test('data that cannot be used is refused with the cause', () => {
  expect(() => run(sampleOf([[1, 2]]), weakFit)).toThrow(/expects one value a shot.*holds two values/)
  expect(() => run(sampleOf([]), weakFit)).toThrow(InputError)
  expect(() => run(sampleOf([1]), fit(simulate(gaussian(0), 500)))).toThrow(
    'cannot tell the two states apart'
  )
})

describe('a histogram with coarse bins', () => {
  const [runs, shots, s] = [600, 500, 0.8]
  const resultOn = (edges) =>
    estimate(
      times(runs, (key) => ({ key, sample: histogramOf(experiment(weak, s, shots, key), edges) })),
      'run',
      weakFit,
      DEFAULT_ESTIMATE
    ).groups

  test.each([
    ['two bins', [-8, 0, 8]],
    ['a wide bin across the threshold', [-7.5, -4.5, -1.5, 1.5, 4.5, 7.5]]
  ])('of %s has honest intervals and claims only the saving that it makes', (_, edges) => {
    const groups = resultOn(edges)
    const mseOf = (estimator) => sum(groups.map((group) => (group[estimator].value - s) ** 2))
    for (const estimator of ESTIMATORS)
      expect(
        groups.filter((group) => Math.abs(missBy(group[estimator], s)) <= 1).length / runs
      ).toBeGreaterThan(0.92)
    const claimed = sum(groups.map(({ shotsSaved }) => shotsSaved)) / (runs * shots)
    expect(Math.abs(claimed - (mseOf('thresholdedAverage') / mseOf('softDecoded') - 1))).toBeLessThan(0.1)
  })
})

test("shots purer than the calibration's get a warning", () => {
  const flawedFit = fit(simulate(gaussian(2, { minus: 0.02, plus: 0.06 }), 5000))
  const pure = experiment(strong, 1, 3000)
  expect(warningCodes(run(pure, flawedFit))).toEqual(['beyond-calibration'])
  expect(warningCodes(run(pure, flawedFit, { removePreparationError: true }))).toEqual([
    'preparation-removed'
  ])
  expect(warningCodes(run(pure, strongFit))).toEqual([])
})

test('shots that do not match the calibration are not called purer than it', () => {
  const flawedFit = fit(simulate(gaussian(2, { minus: 0.02, plus: 0.06 }), 5000))
  const { warnings } = run(experiment(gaussian(8), 1, 3000), flawedFit)
  expect(warningCodes({ warnings })).toEqual(['calibration-mismatch', 'beyond-calibration'])
  expect(warnings[1].message).not.toContain('purer')
  expect(warnings[1].hint).toBeUndefined()
})
