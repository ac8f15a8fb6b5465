import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import * as sim from '../../support/simulate'

const PROBES = [-3, -1, 0.5, 1.5, 2.5, 4, 6].flatMap((x) => [
  [x, 0],
  [x, 1.7]
])

/** Fits the shots before and after `change`, which must not matter. */
function expectSame(shots, base, change) {
  const moved = sim.fit(sim.transformed(shots, change))
  const [before, after] = [shotLlr(base), shotLlr(moved)]
  for (const [x, y] of PROBES) {
    const [i, q = 0] = [change(x, y)].flat()
    expect(after(i, q)).toBeCloseTo(before(x, y), 2)
  }
  expect(moved.error.minus.value).toBeCloseTo(base.error.minus.value, 9)
  expect(moved.error.plus.value).toBeCloseTo(base.error.plus.value, 9)
  expect(physicalEstimate(moved, 'snr').value).toBeCloseTo(physicalEstimate(base, 'snr').value, 2)
  expect(sim.warningCodes(moved)).toEqual(sim.warningCodes(base))
}

describe('one signal', () => {
  const shots = sim.simulate(sim.decay(), 2000)
  const base = sim.fit(shots)

  it.each([
    ['scaled by 10⁻¹²', (x) => 1e-12 * x],
    ['scaled by 10⁻⁶', (x) => 1e-6 * x],
    ['scaled by 10⁸', (x) => 1e8 * x],
    ['shifted by −20', (x) => x - 20],
    ['shifted by 10⁶', (x) => x + 1e6],
    ['negated', (x) => -x],
    ['laid on a slanted line in the IQ plane', (x) => [0.6 * x + 5, -0.8 * x]],
    ['moved to Q', (x) => [0, x]]
  ])('gives the same errors and LLRs when %s', (_, change) => expectSame(shots, base, change))
})

describe('an IQ signal', () => {
  const shots = sim.simulate(sim.leaking(sim.inPlane(sim.decay()), 0.03, [3, 5]), 2000)
  const base = sim.fit(shots)

  it('gives the same errors and LLRs at any angle, scale and offset, mirrored or not', () => {
    const whole = (min, max) => fc.integer({ min, max })
    const property = fc.property(
      whole(0, 628),
      whole(-12, 8),
      whole(-50, 50),
      fc.constantFrom(1, -1),
      (turn, power, offset, mirror) => {
        const [cos, sin, scale] = [Math.cos(turn / 100), Math.sin(turn / 100), 10 ** power]
        expectSame(shots, base, (x, y) => [
          scale * (x * cos - y * sin + offset),
          scale * mirror * (x * sin + y * cos)
        ])
      }
    )
    fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true })
  })
})

describe('an LLR is finite for any shot', () => {
  const analog = sim.simulate(sim.decay(), 500)
  const plane = sim.simulate(sim.inPlane(sim.decay()), 500)
  const counts = sim.simulate(sim.counts(), 500)

  it.each([
    ...['auto', 'gaussian', 'mixture', 'decay', 'peak', 'empirical'].map((model) => [
      model,
      'one signal',
      analog
    ]),
    ...['auto', 'gaussian'].map((model) => [model, 'IQ', plane]),
    ...['auto', 'counts', 'poisson'].map((model) => [model, 'counts', counts])
  ])('under %s on %s', (model, _, shots) => {
    const calibration = sim.fit(shots, model)
    const signal = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer({ min: -50, max: 500 })
    )
    for (const llr of [shotLlr(calibration), shotLlr(calibration, 1e6)]) {
      fc.assert(
        fc.property(signal, signal, (x, y) => Number.isFinite(llr(x, y))),
        { seed: 1, numRuns: 300 }
      )
    }
  })
})

it('gives the same calibration for the same seed', () => {
  const shots = sim.simulate(sim.inPlane(sim.decay()), 500)
  expect(sim.fit(shots)).toEqual(sim.fit(shots))
})
