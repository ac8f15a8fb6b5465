import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { SETTINGS, DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { readSettings } from '../../../src-core/analyses/settings'
import { linearSpace } from '../../../src-core/numerics/arrays'
import { normalDensity } from '../../../src-core/numerics/elementary'
import { normalCdf } from '../../../src-core/numerics/special'
import { projection } from '../../../src-core/readout/threshold'
import { coverageOf, READOUTS } from '../../support/coverage'
import { MEASURED_SETS } from '../../support/measured-sets'
import { hasMeasuredData } from '../../support/shared-data'
import { describe, expect, it } from 'vitest'
import * as sim from '../../support/simulate'

const compare = (calibration, settings = {}) =>
  compareHeldOut(calibration, { ...DEFAULT_COMPARE, ...settings })
const compareSimulated = (source, shots, model = 'auto') =>
  compare(sim.fit(sim.simulate(source, shots), model))
const expectNear = (interval, truth) => expect(Math.abs(sim.missBy(interval, truth))).toBeLessThan(1.5)

describe('on Gaussian shots with r = 2', () => {
  const mean = Math.SQRT2
  const error = normalCdf(-mean)
  const calibration = sim.fit(sim.simulate(sim.gaussian(mean), 50_000))
  const comparison = compare(calibration)

  it('finds the soft error Φ(−√(Nr)) and that of the majority vote', () => {
    for (const { qubits, soft } of comparison.repetition) expectNear(soft, normalCdf(-Math.sqrt(2 * qubits)))
    expectNear(comparison.repetition[2].thresholded, 3 * error ** 2 - 2 * error ** 3)
    expect(comparison.repetition[4].soft.high / comparison.repetition[4].soft.low).toBeLessThan(1.3)
    expect(comparison.qubitsNeeded).toEqual({ soft: 5, bestCut: 8, thresholded: 9 })
    expect(comparison.warnings).toEqual([])
  })

  it('finds the Chernoff information of both decoders', () => {
    expectNear(comparison.chernoffInformation.soft, 1)
    expectNear(comparison.chernoffInformation.thresholded, -Math.log(2 * Math.sqrt(error * (1 - error))))
  })

  it.each([0, 0.6])('finds N·ζ of the three estimators at s₀ = %d', (s0) => {
    const fisher = linearSpace(-10, 10, 2001).reduce((total, x) => {
      const [minus, plus] = [normalDensity(x + mean), normalDensity(x - mean)]
      return total + (0.01 * (plus - minus) ** 2) / (2 * ((1 + s0) * plus + (1 - s0) * minus))
    }, 0)
    const thresholded = 1 / (1 - 2 * error) ** 2 - s0 ** 2
    const { scaledMse, shotSaving } = compare(calibration, { s0 })
    expectNear(scaledMse.thresholdedAverage, thresholded)
    expectNear(scaledMse.softAverage, 1.5 - s0 ** 2)
    expectNear(scaledMse.softDecoded, 1 / fisher)
    expectNear(shotSaving, 1 - 1 / fisher / thresholded)
  })

  it('adds the encoding error η', () => {
    const flipped = 0.05 + 0.9 * error
    const { repetition } = compare(calibration, { encodingError: 0.05 })
    expectNear(repetition[0].soft, flipped)
    expectNear(repetition[2].thresholded, 3 * flipped ** 2 - 2 * flipped ** 3)
  })

  it('overlays the other models, and warns near s₀ = ±1', () => {
    const gaussian = comparison.otherModels.find(({ model }) => model === 'gaussian')
    expectNear(comparison.repetition[4].soft, gaussian.soft[4])
    expect(sim.warningCodes(compare(calibration, { s0: 0.99 }))).toEqual(['near-boundary'])
  })

  it('repeats itself for the same seed, and refuses a setting out of range', () => {
    expect(compare(calibration)).toEqual(comparison)
    expect(() => readSettings(SETTINGS, { target: 0 })).toThrow(/target error/)
  })
})

function expectHistogramAgrees(shots) {
  const calibration = sim.fit(shots)
  const projected = sim.transformed(shots, (x, y) => projection(calibration.threshold)(x, y))
  const { edges } = calibration.histogram
  const binned = sim.fit(sim.histograms(projected, linearSpace(edges[0], edges.at(-1), 81)))
  const [fromShots, fromBins] = [compare(calibration), compare(binned)]
  const expectWithin = (interval, { value }) => expect(Math.abs(sim.missBy(interval, value))).toBeLessThan(1)
  expectWithin(calibration.error.mean, binned.error.mean)
  for (const decoder of ['soft', 'thresholded'])
    for (const n of [2, 4]) expectWithin(fromShots.repetition[n][decoder], fromBins.repetition[n][decoder])
  expectWithin(fromShots.shotSaving, fromBins.shotSaving)
}

it('agrees within the intervals on a histogram of the same shots', () => {
  expectHistogramAgrees(sim.simulate(sim.inPlane(sim.decay()), 5000))
})

describe('claims no gain', () => {
  it('on noise', () => {
    const { verdict, qubitsNeeded, shotSaving } = compareSimulated(sim.inPlane(sim.gaussian(0)), 2000)
    expect(verdict).toMatch(/cannot be told apart/)
    expect(qubitsNeeded).toEqual({ soft: null, bestCut: null, thresholded: null })
    expect(shotSaving.low).toBeLessThanOrEqual(0)
  })

  it('on thresholded data', () => {
    const comparison = compareSimulated(
      sim.mapped(sim.gaussian(1.3), (x) => Number(x > 0.3)),
      2000
    )
    expect(comparison.verdict).toMatch(/already thresholded/)
    for (const { ratio } of comparison.repetition) expect(ratio.value).toBeCloseTo(1, 2)
  })

  it('when every error is one of preparation', () => {
    const comparison = compareSimulated(sim.gaussian(8, { minus: 0.02, plus: 0.04 }), 5000)
    expect(sim.warningCodes(comparison)).toEqual(['no-gain'])
    expect(comparison.verdict).toMatch(/both need.*no significant share/)
  })

  it('when no shot is misread', () => {
    const comparison = compareSimulated(sim.gaussian(8), 5000)
    expect(comparison.verdict).toMatch(/only an upper bound/)
    expect(sim.warningCodes(comparison)).toEqual(['no-overlap', 'no-gain'])
    expect(comparison.repetition[2].soft.value).toBeGreaterThan(0)
  })
})

it('shows that plain Gaussians make soft decoding worse when there are outliers', () => {
  const source = (state, random) => (state === 'plus' ? 4 : -4) + sim.studentNoise(random, 2)
  expect(compareSimulated(source, 5000, 'gaussian').repetition[4].ratio.low).toBeGreaterThan(1)
})

it('marks an error that rests on a few tail shots, and says how many would settle it', () => {
  const comparison = compare(sim.fit(sim.simulate(sim.gaussian(), 300)), { target: 1e-6 })
  expect(comparison.repetition[8].extrapolated).toEqual({ soft: true, bestCut: true, thresholded: true })
  expect(comparison.warnings.find(({ code }) => code === 'too-few-shots-for-target').message).toMatch(
    /About [\d,]+ shots/
  )
  expect(comparison.verdict).toMatch(/extrapolated/)
})

it('says that unlabelled shots rest on the model', () => {
  const unlabelled = sim.simulate(sim.mixed(sim.gaussian(), 0.3), { minus: 10_000, plus: 1 }).minus
  const comparison = compare(sim.fit({ unlabelled }, 'auto', { plusPeak: 'high' }))
  expect(comparison.basis).toBe('model')
  expect(comparison.verdict).toMatch(/rests on the model/)
  expectNear(comparison.repetition[2].soft, normalCdf(-Math.sqrt(12)))
})

// A quick guard: at a true 95%, fewer than 24 in 30 happens once in 1700. test/bench/coverage.ts measures it.
it('covers the truth in most of 30 simulated calibrations', () => {
  for (const share of Object.values(coverageOf(READOUTS.counts, 1000, 30)))
    expect(share).toBeGreaterThanOrEqual(0.8)
})

describe.skipIf(!hasMeasuredData)('on ibm-bogota qubit 0', () => {
  it('finds an error of 5–6%, and a soft error at N = 5 of about half the thresholded', async () => {
    const calibration = sim.fit(await MEASURED_SETS['bogota-q0'].load())
    expect(calibration.shots).toMatchObject({ minus: 2048, plus: 2048 })
    expect(calibration.error.mean.value).toBeGreaterThan(0.05)
    expect(calibration.error.mean.value).toBeLessThan(0.06)
    const { ratio } = compare(calibration).repetition[4]
    expect(Math.abs(sim.missBy(ratio, 0.5))).toBeLessThan(1)
    expect(ratio.high).toBeLessThan(0.8)
  })

  it('agrees with a histogram of its projection', async () => {
    expectHistogramAgrees(await MEASURED_SETS['bogota-q0'].load())
  })
})

it('finds the same counts for a faint readout by bisection as from a table of every size', () => {
  const mean = 0.3
  const calibration = sim.fit(sim.simulate(sim.gaussian(mean), 20_000), 'gaussian')
  const [{ qubitsNeeded, qubitsNeededRange }, { repetition }] = [9, 400].map((maxQubits) =>
    compare(calibration, { maxQubits })
  )
  for (const decoder of ['soft', 'bestCut', 'thresholded'])
    for (const edge of ['low', 'high']) {
      const listed = repetition.find((row) => row[decoder][edge] <= DEFAULT_COMPARE.target).qubits
      expect(Math.abs(qubitsNeededRange[decoder][edge] - listed)).toBeLessThanOrEqual(2)
    }
  // Φ(−3.09) is 10⁻³.
  expect(qubitsNeeded.soft / (3.09 / mean) ** 2).toBeCloseTo(1, 0)
})
