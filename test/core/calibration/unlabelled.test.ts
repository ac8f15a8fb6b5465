import { describe, expect, it } from 'vitest'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { leadingModel } from '../../../src-core/calibration/calibration'
import { linearSpace } from '../../../src-core/numerics/arrays'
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
    expect(() => sim.fit({ unlabelled: shots })).toThrow(/--plus-peak/)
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
