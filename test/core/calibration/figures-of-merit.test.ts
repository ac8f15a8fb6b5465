import { expect, test } from 'vitest'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { times } from '../../../src-core/numerics/arrays'
import * as sim from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

const holds = ({ low, high }, truth) => low <= truth && truth <= high

test.each([0.05, 0.3])(
  'overlapping Gaussians with r = %f are not explained by decay and preparation errors',
  (snr) => {
    const fits = times(10, (seed) => sim.fit(sim.simulate(sim.gaussian(Math.sqrt(snr)), 3000, seed), 'decay'))
    const estimates = (key) => fits.map((each) => physicalEstimate(each, key))
    expectWithin(
      estimates('snr')
        .map(({ value }) => value)
        .sort()[5],
      snr,
      0.2
    )
    for (const [key, truth] of [
      ['snr', snr],
      ['decayRate', 0],
      ['preparationPlus', 0]
    ])
      expect(estimates(key).filter((each) => holds(each, truth)).length, key).toBeGreaterThanOrEqual(8)
  }
)

test('a peak signal is never passed off as decay without a word', () => {
  const source = sim.peak({ snr: 10, pulseRatio: 4, binTime: 0.45, bins: 3 })
  const asDecay = times(5, (seed) => sim.fit(sim.simulate(source, 1000, seed))).filter(
    ({ merit }) => merit.physicalModel === 'decay'
  )
  expect(asDecay.length).toBeGreaterThan(0)
  for (const calibration of asDecay) expect(sim.warningCodes(calibration)).toContain('physical-ambiguous')
})

test('the interval on leakage allows for the part of a near blob that is not counted', () => {
  const { merit } = sim.fit(sim.simulate(sim.leaking(sim.inPlane(sim.gaussian(2)), 0.05, [2, 3.3]), 5000))
  expect(merit.leakage.plus.value).toBeGreaterThan(0.01)
  expect(holds(merit.leakage.plus, 0.05)).toBe(true)
})
