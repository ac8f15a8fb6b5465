import { describe, expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { hasWarning } from '../../../src-core/calibration/calibration'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import * as T from '../../support/traces'

// `npm run traces` does the same at full size.
const SHOTS = 3000
const FRESH = 20_000
const SHORT_SPIN = { length: 60, timeOut: 7, timeIn: 15 }

const holds = ({ low, high }, truth) =>
  expect([low <= truth, truth <= high], `${truth} in ${low}–${high}`).toEqual([true, true])
const rateOf = ({ traces }, name) => traces.rates.find((each) => each.name === name).rate

test.each([
  [
    'a spin',
    T.rescaled(T.spinCase({ ...SHORT_SPIN, lowPass: 2, offsets: 0.12 }), -2e-3, 0.1),
    'tunnelIn',
    1 / 15
  ],
  [
    'an ion',
    T.ionCase({ length: 30, bright: 0.9, dark: 0.05, darkLife: 100, brightLife: 300 }),
    'minusToPlus',
    1 / 100
  ],
  ['a transmon', T.transmonCase({ length: 24, lifetime: 60, linewidth: 2, shift: 1 }), 'plusToMinus', 1 / 60]
])(
  'on %s, auto comes near the optimum, claims the errors that it makes, and finds the rate',
  (_, readout, rate, truth) => {
    const calibration = T.calibrateOn(readout, SHOTS, 1)
    const { made, claimed, exact } = T.onFreshShots(calibration, readout, FRESH, 1)
    expect(made / exact).toBeLessThan(1.1)
    expect(Math.abs(claimed / made - 1)).toBeLessThan(0.2)
    holds(calibration.error.mean, made)
    holds(rateOf(calibration, rate), truth)
    expect(calibrationFromJson(calibrationToJson(calibration), 'it')).toEqual(calibration)
  }
)

test.each([
  ['1/f noise', T.spoiled(T.spinCase(SHORT_SPIN), T.withFlicker(0.15)), SHOTS],
  [
    'noise after the low-pass',
    T.spoiled(T.spinCase({ ...SHORT_SPIN, lowPass: 4, noise: 0.1 }), T.withNoise(0.3)),
    SHOTS
  ],
  ['250 shots a state', T.transmonCase({ length: 24, noise: 1.4 }), 250]
])('with %s, auto is no worse than the best simple filter', (_, readout, shots) => {
  const { made, errorWith } = T.onFreshShots(T.calibrateOn(readout, shots, 2), readout, FRESH, 2)
  const simple = Math.min(...T.simpleFilters(readout, shots, 2).map(errorWith))
  expect(made).toBeLessThan(simple + Math.sqrt(simple / (2 * shots)))
})

test.each([1, 2, 3])('on pure noise it claims nothing (seed %i)', (seed) => {
  const transmon = T.transmonCase({ length: 30 })
  const calibration = T.calibrateOn({ ...transmon, draw: (_, random) => transmon.draw(0, random) }, 200, seed)
  expect(hasWarning(calibration, 'no-filter')).toBe(true)
  expect(compareHeldOut(calibration, DEFAULT_COMPARE).verdict).toMatch(/cannot be told apart/)
})

describe('without labels', () => {
  test('pulses give the share of +, the rates, and an error that counts the unseen ones', () => {
    const readout = T.rescaled(T.spinCase(SHORT_SPIN), -1, 3)
    const calibration = T.calibrateOnMix(readout, 2 * SHOTS, 0.3, 3, 'low')
    const { made, exact } = T.onFreshShots(calibration, readout, FRESH, 3)
    holds(calibration.plusShare, 0.3)
    holds(rateOf(calibration, 'tunnelOut'), 1 / 7)
    expect(made / exact).toBeLessThan(1.1)
    expect(Math.abs(calibration.error.mean.value / made - 1)).toBeLessThan(0.2)
    expect(hasWarning(calibration, 'unlabelled')).toBe(true)
  })

  test('two steady levels get a boxcar, and no ranking', () => {
    const readout = T.transmonCase({ length: 20, noise: 1.2 })
    const { plusShare, traces } = T.calibrateOnMix(readout, 2000, 0.5, 4)
    holds(plusShare, 0.5)
    expect(traces).toMatchObject({ filter: { name: 'boxcar' }, ranking: [] })
  })

  test('slow noise does not pass for pulses', () => {
    const noise = T.spoiled(T.spinCase(SHORT_SPIN), T.withFlicker(0.3))
    expect(() => T.calibrateOnMix(noise, 2000, 0, 5)).toThrow(/two states|one peak|two peaks/)
  })
})
