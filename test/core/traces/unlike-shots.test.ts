import { expect, test } from 'vitest'
import { calibrationSheet } from '../../../src-core/analyses/calibrate/sheet'
import * as T from '../../support/traces'

const ION = { length: 30, bright: 0.9, dark: 0.05, darkLife: 300, brightLife: 300 }

function flickering(spread) {
  const draw = (state, random) =>
    T.ionCase({ ...ION, bright: ION.bright * Math.max(0.05, 1 + spread * random.normal()) }).draw(
      state,
      random
    )
  return { ...T.ionCase(ION), draw }
}

test.each([
  [0.3, 1],
  [0.3, 2],
  [0.15, 3]
])('the rates of an ion whose brightness varies by %f cover the truth (%i)', (spread, seed) => {
  const { rates } = T.calibrateOn(flickering(spread), 3000, seed).traces
  expect(rates).toHaveLength(2)
  for (const { rate } of rates) {
    expect(rate.low).toBeLessThan(1 / 300)
    expect(rate.high).toBeGreaterThan(1 / 300)
  }
})

test('a steady ion keeps narrow intervals', () => {
  const { rates } = T.calibrateOn(flickering(0), 3000, 1).traces
  expect(rates.map(({ rate }) => rate.high / rate.low < 1.5)).toEqual([true, true])
})

test('the share of + from unlabelled pulses names what it assumes', () => {
  const calibration = T.calibrateOnMix(T.spinCase({ length: 60, timeOut: 7, timeIn: 15 }), 1500, 0.4, 1)
  const { value } = calibrationSheet(calibration).facts.find(({ label }) => label === 'Share of +')
  expect(value).toContain('if all shots tunnel at the same rates')
})
