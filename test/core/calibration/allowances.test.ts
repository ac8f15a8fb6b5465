import { expect, it } from 'vitest'
import { widenedForMisfit } from '../../../src-core/calibration/physics/allowances'

it('widens a mean below zero for a misfit, but never a width', () => {
  const estimate = (key) => ({ key, label: key, inSignalUnits: true, value: 30, low: 29, high: 31 })
  const [mean, sigma] = widenedForMisfit(['meanMinus', 'sigmaMinus'].map(estimate), 30_000)
  expect(mean.low).toBeLessThan(0)
  expect(sigma).toMatchObject({ low: 0, high: mean.high })
})
