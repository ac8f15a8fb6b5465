import { expect, it } from 'vitest'
import { gridNodes } from '../../../src-core/calibration/calibrated-readout'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import * as sim from '../../support/simulate'

const expectNear = (interval, truth) => expect(Math.abs(sim.missBy(interval, truth))).toBeLessThan(1.5)
const sums = sim.mapped(sim.gaussian(), (x) => Math.round(1e9 + 1e8 * x))

it('fits multiples of 16 alike, whether or not any is negative', () => {
  const [signed, unsigned] = [0, 1600].map((offset) =>
    sim.fit(
      sim.simulate(
        sim.mapped(sim.gaussian(), (x) => offset + 16 * Math.round(2 * x)),
        4000
      )
    )
  )
  expect(sim.warningCodes(unsigned)).toEqual([])
  expect(unsigned.error.mean.value).toBeCloseTo(signed.error.mean.value, 6)
  expectNear(physicalEstimate(unsigned, 'snr'), physicalEstimate(signed, 'snr').value)
})

it('tabulates whole numbers that span billions', () => {
  const nodes = gridNodes(sim.fit(sim.simulate(sums, 2000), 'gaussian'), 30)
  expect(nodes.length).toBeLessThan(4000)
  expect(nodes.every(({ x }) => Number.isInteger(x))).toBe(true)
})

it('fits them without labels', () => {
  const { minus: unlabelled } = sim.simulate(sim.mixed(sums, 0.3), { minus: 4000, plus: 1 })
  expectNear(sim.fit({ unlabelled }, 'gaussian', { plusPeak: 'high' }).plusShare, 0.3)
})
