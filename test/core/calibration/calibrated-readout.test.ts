import { describe, expect, it } from 'vitest'
import { calibratedReadout, gridNodes, shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { chernoffInformation } from '../../../src-core/decoding/repetition'
import { thresholdErrors } from '../../../src-core/readout/channel'
import { channelOnGrid } from '../../../src-core/readout/grid'
import { STATES } from '../../../src-core/values'
import * as sim from '../../support/simulate'

const channelOf = (calibration) =>
  channelOnGrid(
    calibratedReadout(calibration),
    gridNodes(calibration, calibration.frame.dimensions === 2 ? 12 : 60)
  )

describe.each([
  ['one signal in volts', sim.mapped(sim.decay(), (x) => 0.3 - 1e-3 * x)],
  ['sheared IQ', sim.mapped(sim.inPlane(sim.decay()), ([x, y]) => [20 * x + 5 * y, 100 - 10 * x + 30 * y])],
  ['counts', sim.counts()],
  ['a digitiser', sim.mapped(sim.decay(), (x) => Math.round(2 * x) / 8)]
])('the readout of a calibration on %s', (_, source) => {
  const shots = sim.simulate(source, 5000)
  const calibration = sim.fit(shots)
  const readout = calibratedReadout(calibration)

  it('has densities that integrate to one in the units of the signal', () => {
    const out = new Float64Array(2)
    const mass = [0, 0]
    for (const { x, y, size } of gridNodes(calibration, 12)) {
      readout.logDensities(x, y, out)
      for (const row of [0, 1]) mass[row] += size * Math.exp(out[row])
    }
    for (const total of mass) expect(total).toBeCloseTo(1, 2)
  })

  it('misreads as often as the shots do', () => {
    const errors = thresholdErrors(channelOf(calibration))
    for (const state of STATES) {
      expect(Math.abs(sim.missBy(calibration.error[state], errors[state]))).toBeLessThan(1)
    }
  })

  it('gives nearly the same LLRs by the fast route for many shots', () => {
    const [exact, fast] = [0, 1e6].map((count) => sim.llrsOf(shotLlr(calibration, count), shots).plus)
    expect(Math.max(...exact.map((llr, i) => Math.abs(llr - fast[i])))).toBeLessThan(0.1)
  })
})

it('has the Chernoff information r/2 of a Gaussian readout', () => {
  const calibration = sim.fit(sim.simulate(sim.gaussian(1), 20_000), 'gaussian')
  expect(chernoffInformation(channelOf(calibration))).toBeCloseTo(0.5, 1)
})
