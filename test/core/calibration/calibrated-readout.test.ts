import { describe, expect, it } from 'vitest'
import { calibratedReadout, gridNodes, shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { chernoffInformation } from '../../../src-core/decoding/repetition'
import { Random } from '../../../src-core/numerics/random'
import { thresholdErrors } from '../../../src-core/readout/channel'
import { STATES } from '../../../src-core/values'
import * as sim from '../../support/simulate'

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

  it('misreads as often as the shots do, by quadrature and by sampling', () => {
    const errors = thresholdErrors(readout.discretise())
    const random = new Random(1)
    const drawn = sim.simulate((state) => readout.sample(state, random), 20_000)
    for (const state of STATES) {
      expect(Math.abs(sim.missBy(calibration.error[state], errors[state]))).toBeLessThan(1)
      expect(sim.misreadShare(readout.threshold, drawn, state)).toBeCloseTo(errors[state], 2)
    }
  })

  it('gives nearly the same LLRs by the fast route for many shots', () => {
    const [exact, fast] = [0, 1e6].map((count) => sim.llrsOf(shotLlr(calibration, count), shots).plus)
    expect(Math.max(...exact.map((llr, i) => Math.abs(llr - fast[i])))).toBeLessThan(0.1)
  })
})

it('has the Chernoff information r/2 of a Gaussian readout', () => {
  const readout = calibratedReadout(sim.fit(sim.simulate(sim.gaussian(1), 20_000), 'gaussian'))
  expect(chernoffInformation(readout.discretise())).toBeCloseTo(0.5, 1)
})
