import { expect, test } from 'vitest'
import { calibrationSheet } from '../../../src-core/analyses/calibrate/sheet'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { sum, times } from '../../../src-core/numerics/arrays'
import { cavityField } from '../../../src-core/traces/simulate'
import { unfolded } from '../../../src-core/presentation/sheet'
import * as sim from '../../support/simulate'

const holds = ({ low, high }, truth) => low <= truth && truth <= high

/** Peaks 6σ apart, with a rate of leaving each state. */
const switching = (rates) => (state, random) => {
  const stays = Math.min(1, random.exponential() / rates[state])
  return 6 * (state === 'plus' ? stays : 1 - stays) + random.normal()
}

test.each([1, 2, 3])('upward transitions are shown as such, and give no T₁ (%i)', (seed) => {
  const calibration = sim.fit(sim.simulate(switching({ minus: 0.05, plus: 0.005 }), 30_000, seed))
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

const SAMPLES = 50
/** The integrated field of a resonator with κT = 10, by the number of samples before the decay. */
const FIELDS = times(SAMPLES + 1, (excited) => {
  const field = cavityField({ length: SAMPLES, linewidth: 10 / SAMPLES, shift: 5 / SAMPLES }, excited)
  return [sum(field.slice(0, SAMPLES)), sum(field.slice(SAMPLES))]
})
const GAP = Math.hypot(...FIELDS[0].map((each, part) => each - FIELDS[SAMPLES][part]))

/** T₁ is 10 T, and the preparation is perfect. */
function ringingUp(state, random) {
  const stays = state === 'plus' ? Math.min(1, 10 * random.exponential()) : 0
  return FIELDS[Math.round(SAMPLES * stays)].map((each) => (6 * each) / GAP + random.normal())
}

test.each([1, 2, 3])('decay under a slow ring-up is not claimed as preparation error (%i)', (seed) => {
  const calibration = sim.fit(sim.simulate(ringingUp, 20_000, seed))
  const { value, low } = physicalEstimate(calibration, 'preparationPlus')
  expect(value).toBeGreaterThan(0.005)
  expect(low).toBe(0)
})

test('a preparation error that decay cannot explain is still found', () => {
  const physics = { ...sim.TRANSMON, decayRate: 0.02, preparationError: { minus: 0, plus: 0.04 } }
  const found = physicalEstimate(sim.fit(sim.simulate(sim.decay(physics), 20_000)), 'preparationPlus')
  expect(found.low).toBeGreaterThan(0.015)
  expect(holds(found, 0.04)).toBe(true)
})
