import { describe, expect, it } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { leadingModel } from '../../../src-core/calibration/calibration'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { linearSpace } from '../../../src-core/numerics/arrays'
import { projection, readsPlus } from '../../../src-core/readout/threshold'
import { valuesOf } from '../../../src-core/shots/sample'
import { arraysOf } from '../../support/measured-sets'
import { hasMeasuredData, measured } from '../../support/shared-data'
import * as sim from '../../support/simulate'

const mixture = (source, plusShare, shots) =>
  sim.simulate(sim.mixed(source, plusShare), { minus: shots, plus: 1 }).minus
const fitMixed = (unlabelled, plusPeak = 'high', model = 'auto') =>
  sim.fit({ unlabelled }, model, { plusPeak })
const expectNear = (interval, truth) => expect(Math.abs(sim.missBy(interval, truth))).toBeLessThan(1.5)

describe('a 70/30 mixture with no labels', () => {
  const shots = mixture(sim.gaussian(), 0.3, 40_000)

  it.each([
    ['shots', shots],
    ['a histogram', sim.histogramOf(shots, linearSpace(-7, 7, 71))],
    ['IQ shots', mixture(sim.inPlane(sim.gaussian()), 0.3, 10_000)]
  ])('gives both peaks and their weights from %s, marked as resting on the model', (_, sample) => {
    const calibration = fitMixed(sample)
    const estimate = (key) => sim.estimateOf(calibration, leadingModel(calibration), key)
    expectNear(calibration.plusShare, 0.3)
    expectNear(estimate('meanMinus'), -2)
    expectNear(estimate('meanPlus'), 2)
    expectNear(estimate('sigmaPlus'), 1)
    expectNear(calibration.error.mean, 0.02275)
    expect(shotLlr(calibration)(0.5, 0)).toBeCloseTo(2, 0)
    expect(sim.warningCodes(calibration)).toEqual(['unlabelled'])
  })

  it('lets the user say which peak is +', () => {
    const calibration = fitMixed(shots, 'low')
    expectNear(calibration.plusShare, 0.7)
    expect(calibration.threshold.plusAbove).toBe(false)
    expect(() => sim.fit({ unlabelled: shots })).toThrow(/which peak is \+/)
  })

  it('refuses a model that needs labels', () => {
    expect(() => fitMixed(shots, 'high', 'empirical')).toThrow(/needs state labels/)
  })
})

it('fits unlabelled photon counts as counts', () => {
  const calibration = fitMixed(mixture(sim.poisson(0.5, 10), 0.6, 20_000))
  expect(leadingModel(calibration)).toBe('poisson')
  expect(calibration.threshold.value).toBe(4)
  expectNear(calibration.plusShare, 0.6)
  expectNear(calibration.error.mean, 0.00604)
})

it('finds a peak that holds 3% of the shots', () => {
  expectNear(fitMixed(mixture(sim.gaussian(3), 0.03, 10_000)).plusShare, 0.03)
})

it('calls Gaussians a misfit when decay fills the gap, and auto fits the decay', () => {
  const perfect = { ...sim.TRANSMON, sigma: 0.6, preparationError: { minus: 0, plus: 0 } }
  const shots = mixture(sim.decay(perfect), 0.5, 40_000)
  const calibration = fitMixed(shots)
  expectNear(sim.estimateOf(calibration, 'decay', 'decayRate'), 0.12)
  expectNear(calibration.plusShare, 0.5)
  expect(sim.warningCodes(fitMixed(shots, 'high', 'gaussian'))).toContain('misfit')
})

it.each([
  ['one peak', mixture(sim.gaussian(0), 0.5, 5000), /only one peak/],
  ['bits', mixture((state) => Number(state === 'plus'), 0.5, 500), /already thresholded/]
])('refuses unlabelled shots with %s', (_, sample, message) => {
  expect(() => fitMixed(sample)).toThrow(message)
})

it.skipIf(!hasMeasuredData)('finds the peaks of the qtt histogram at −1.23 and −0.77', async () => {
  const arrays = await arraysOf(measured('qtt/double_gaussian_dataset.json'))
  const x = arrays['arrays/signal']
  const calibration = fitMixed({
    x,
    y: null,
    weight: arrays['arrays/counts'],
    width: x.map(() => x[1] - x[0])
  })
  const estimate = (key) => sim.estimateOf(calibration, leadingModel(calibration), key).value
  expect(estimate('meanMinus')).toBeCloseTo(-1.23, 1)
  expect(estimate('meanPlus')).toBeCloseTo(-0.77, 1)
  expect(sim.warningCodes(calibration)).toContain('unlabelled')
})

const expectCovers = ({ low, high }, truth) => {
  expect(low).toBeLessThanOrEqual(truth)
  expect(high).toBeGreaterThanOrEqual(truth)
}
const seeded = (source, plusShare, shots, seed) =>
  sim.simulate(sim.mixed(source, plusShare), { minus: shots, plus: 1 }, seed).minus
/** The error of the calibration's own threshold, on fresh shots with labels. */
function trueError(source, { threshold }) {
  const fresh = sim.simulate(source, 100_000, 99)
  const [minus, plus] = [fresh.minus, fresh.plus].map(
    (sample) => valuesOf(sample, projection(threshold)).filter((each) => readsPlus(threshold, each)).length
  )
  return (minus + 100_000 - plus) / 200_000
}

it.each([
  { separation: 2, share: 0.05, shots: 100_000, seed: 1 },
  { separation: 2, share: 0.05, shots: 100_000, seed: 2 },
  { separation: 2.4, share: 0.9, shots: 30_000, seed: 3 }
])('spans a rare state in the flank of the other: %o', ({ separation, share, shots, seed }) => {
  const source = sim.gaussian(separation / 2)
  const calibration = fitMixed(seeded(source, share, shots, seed))
  expect(calibration.plusShare.value).toBeCloseTo(share, 1)
  if (share < 0.5) expect(sim.warningCodes(calibration)).toContain('rival-solutions')
  expectCovers(calibration.plusShare, share)
  expectCovers(calibration.error.mean, trueError(source, calibration))
})

it.each([
  { separation: 3, decayRate: 0.1, share: 0.5, shots: 10_000, seed: 1 },
  { separation: 3, decayRate: 0.1, share: 0.5, shots: 10_000, seed: 2 },
  { separation: 3.6, decayRate: 0.2, share: 0.3, shots: 4000, seed: 3 }
])('spans decay that IQ shots barely show: %o', ({ separation, decayRate, share, shots, seed }) => {
  const mean = { minus: 0, plus: separation }
  const source = sim.inPlane(
    sim.decay({ mean, sigma: 1, decayRate, preparationError: { minus: 0, plus: 0 } })
  )
  const calibration = fitMixed(seeded(source, share, shots, seed))
  const error = trueError(source, calibration)
  expectCovers(calibration.plusShare, share)
  expectCovers(calibration.error.mean, error)
  expectCovers(
    compareHeldOut(calibration, { ...DEFAULT_COMPARE, maxQubits: 1, target: 0.5 }).repetition[0].thresholded,
    error
  )
  expect(calibration.error.mean.high).toBeLessThan(0.25)
})

it('spans the missed pulses of a peak signal, which look like −', () => {
  const source = sim.peak()
  const calibration = fitMixed(seeded(source, 0.5, 20_000, 4))
  expectCovers(calibration.plusShare, 0.5)
  expectCovers(calibration.error.mean, trueError(source, calibration))
})

it('spans the truth for skewed noise that no model describes', () => {
  const source = (state, random) =>
    (state === 'plus' ? 4 : 0) + 0.7 * random.normal() - 0.8 * random.exponential()
  const calibration = fitMixed(seeded(source, 0.4, 200_000, 5))
  expectCovers(calibration.plusShare, 0.4)
  expectCovers(calibration.error.mean, trueError(source, calibration))
  expect(calibration.merit.physicalModel).toBeNull()
})

it('gives no number for one peak with heavy tails', () => {
  const source = (_, random) => random.normal() * (random.uniform() < 0.1 ? 3 : 1)
  expect(() => fitMixed(seeded(source, 0.5, 20_000, 6))).toThrow(/cannot be determined|only one peak/)
})

it('invents no misread shots between IQ blobs that lie far apart', () => {
  const calibration = fitMixed(seeded(sim.inPlane(sim.gaussian(6)), 0.5, 3000, 7))
  expect(calibration.error.mean.low).toBe(0)
  expect(sim.warningCodes(calibration)).toEqual(['unlabelled', 'no-overlap'])
})
