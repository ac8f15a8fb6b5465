import { expect, test } from 'vitest'
import { calibrationSheet } from '../../../src-core/analyses/calibrate/sheet'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { unfolded } from '../../../src-core/presentation/sheet'
import * as sim from '../../support/simulate'

const holds = ({ low, high }, truth) => low <= truth && truth <= high

/** Peaks 6σ apart, with a rate of leaving each state. */
const switching = (rates) => (state, random) => {
  const stays = Math.min(1, random.exponential() / rates[state])
  return 6 * (state === 'plus' ? stays : 1 - stays) + random.normal()
}

test.each([1, 2, 3])('upward transitions are shown as such, and give no T₁ (%i)', (seed) => {
  const calibration = sim.fit(sim.simulate(switching({ minus: 0.05, plus: 0.005 }), 10_000, seed))
  expect(Math.abs(sim.missBy(physicalEstimate(calibration, 'excitationRate'), 0.05))).toBeLessThan(1.3)
  expect(holds(physicalEstimate(calibration, 'decayRate'), 0.005)).toBe(true)
  const sheet = calibrationSheet(calibration)
  expect(sheet.headline).toContain('from upward transitions')
  expect(unfolded(sheet).facts.find(({ label }) => label.startsWith('T₁')).value).toMatch(/^> /)
})

test('decay is not taken for upward transitions', () => {
  const calibration = sim.fit(sim.simulate(switching({ minus: 0, plus: 0.05 }), 10_000))
  expect(physicalEstimate(calibration, 'excitationRate')).toBeUndefined()
  expect(calibrationSheet(calibration).headline).toContain('from decay')
})
