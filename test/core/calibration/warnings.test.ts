import { describe, expect, it } from 'vitest'
import { mismatchWarnings } from '../../../src-core/calibration/diagnostics/mismatch'
import { joined } from '../../../src-core/shots/sample'
import { iqReadout } from '../../support/measured-sets'
import { hasMeasuredData } from '../../support/shared-data'
import * as sim from '../../support/simulate'

const codesOf = (source, shots, model = 'auto') =>
  sim.warningCodes(sim.fit(sim.simulate(source, shots), model))
const heavyTails = (state, random) => (state === 'plus' ? 2 : -2) + sim.studentNoise(random)

describe('a warning fires', () => {
  it.each([
    ['indistinguishable', sim.gaussian(0), 3000],
    ['indistinguishable', sim.inPlane(sim.gaussian(0)), 1000],
    ['already-thresholded', sim.mapped(sim.gaussian(1.3), (x) => Number(x > 0)), 2000],
    ['few-shots', sim.gaussian(1), { minus: 5000, plus: 300 }],
    ['no-overlap', sim.gaussian(8), 2000],
    ['no-errors-in-one-state', sim.poisson(0, 4), 2000],
    ['physical-misfit', heavyTails, 3000]
  ])('%s, and no other', (code, source, shots) => {
    expect(codesOf(source, shots)).toEqual([code])
  })

  it('misfit and tail-misfit, for plain Gaussians on shots with preparation errors', () => {
    const source = sim.gaussian(3, { minus: 0.01, plus: 0.01 })
    expect(codesOf(source, 5000, 'gaussian')).toEqual(['tail-misfit', 'misfit'])
  })

  it('clipped, for a saturated signal', () => {
    expect(
      codesOf(
        sim.mapped(sim.decay(), (x) => Math.min(x, 4.5)),
        3000
      )
    ).toContain('clipped')
  })

  it('drift, and shows its course', () => {
    let shot = 0
    const drifting = sim.mapped(sim.gaussian(), (x) => x + 0.8 * ((shot++ % 5000) / 5000))
    const calibration = sim.fit(sim.simulate(drifting, 5000))
    expect(sim.warningCodes(calibration)).toEqual(['drift'])
    const { plus } = calibration.drift.shift
    expect(plus.at(-1).value - plus[0].value).toBeCloseTo(0.75, 0)
    expect(plus[0].high).toBeLessThan(0)
  })
})

it('gives an upper bound, never an error of zero, when no shot is misread', () => {
  const { mean } = sim.fit(sim.simulate(sim.gaussian(8), 2000)).error
  expect(mean.low).toBe(0)
  expect(mean.value).toBeGreaterThan(0)
  // The exact 95% bound for none in 4000.
  expect(mean.high).toBeGreaterThan(3.69 / 4000)
  expect(mean.high).toBeLessThan(2 * (3.69 / 4000))
})

it.each([
  ['a faint signal', sim.gaussian(0.15), 5000],
  ['rare photons', sim.poisson(0.02, 0.03), 30_000],
  ['counts with no background', sim.poisson(0.05, 3), 3000],
  ['a digitiser', sim.mapped(sim.decay(), Math.round), 5000],
  [
    'an IQ digitiser',
    sim.mapped(sim.inPlane(sim.decay()), (shot) => shot.map((each) => Math.round(5 * each))),
    10_000
  ],
  ['decay at high SNR', sim.inPlane(sim.decay({ ...sim.TRANSMON, sigma: 0.2 }), 0.2), 5000]
])('stays quiet on clean shots from %s', (_, source, shots) => {
  expect(codesOf(source, shots)).toEqual([])
})

it('finds held-out shots wrong about as often as the model claims', () => {
  const { reliability } = sim.fit(sim.simulate(sim.gaussian(1.5), 10_000))
  expect(reliability.length).toBeGreaterThan(5)
  for (const { claimed, observed } of reliability)
    expect(Math.abs(sim.missBy(observed, claimed))).toBeLessThan(1.5)
})

describe('a third prepared state', () => {
  it('reveals leakage into a blob too near + to stand out alone', () => {
    const blob = [3, 2.5]
    const shots = sim.simulate(sim.leaking(sim.inPlane(sim.gaussian()), 0.05, blob), 10_000)
    const third = sim.simulate(sim.leaking(null, 1, blob), { minus: 0, plus: 10_000 }, 2).plus
    const calibration = sim.fit({ ...shots, third })
    expect(calibration.shots).toEqual({ minus: 10_000, plus: 10_000, skipped: 0 })
    expect(Math.abs(sim.missBy(calibration.merit.leakage.plus, 0.05))).toBeLessThan(1.5)
    expect(sim.warningCodes(calibration)).toContain('leakage')
  })

  it.skipIf(!hasMeasuredData)('leaves the error of measured shots alone', async () => {
    const [minus, plus, third] = await iqReadout('three')
    const [alone, informed] = [sim.fit({ minus, plus }), sim.fit({ minus, plus, third })]
    expect(informed.error.mean.value).toBeCloseTo(alone.error.mean.value, 3)
    expect(informed.merit.leakage.plus.value).toBeLessThan(0.02)
  })
})

describe('later data', () => {
  const calibration = sim.fit(sim.simulate(sim.gaussian(), 3000))
  const later = sim.simulate(sim.gaussian(), { minus: 3000, plus: 500 }, 2)

  it('passes in any mixture of the two states', () => {
    expect(mismatchWarnings(calibration, [joined([later.minus, later.plus]), later.plus])).toEqual([])
  })

  it('is refused when the offset has moved', () => {
    const { minus } = sim.transformed(later, (x) => x + 0.5)
    expect(mismatchWarnings(calibration, [minus])).toMatchObject([{ code: 'calibration-mismatch' }])
  })
})
