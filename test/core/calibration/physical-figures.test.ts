import { describe, expect, test } from 'vitest'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { leastDensityRatios } from '../../../src-core/calibration/physics/density-ratio'
import { estimatedPreparationErrors, preparationErrors } from '../../../src-core/calibration/preparation'
import { sum, times } from '../../../src-core/numerics/arrays'
import { unfolded } from '../../../src-core/presentation/sheet'
import { calibrationSheet } from '../../../src-core/analyses/calibrate/sheet'
import * as sim from '../../support/simulate'

const holds = ({ low, high }, truth) => low <= truth && truth <= high
const factOf = (calibration, label) =>
  unfolded(calibrationSheet(calibration)).facts.find((each) => each.label === label)?.value

/** Photons, each multiplied by a random gain of mean 1, with read noise. */
function camera(minus, plus) {
  const photons = sim.poisson(minus, plus)
  return (state, random) =>
    sum(times(photons(state, random), () => random.exponential())) + 0.3 * random.normal()
}

describe('leakage', () => {
  test.each([
    ['5% at 2.2σ beyond +, on a line', sim.leaking(sim.gaussian(), 0.05, 4.2), 0.05],
    ['5% at 2.2σ beside +', sim.leaking(sim.inPlane(sim.gaussian()), 0.05, [2, 2.2]), 0.05],
    ['2% at 2.8σ from +', sim.leaking(sim.inPlane(sim.gaussian(1.5)), 0.02, [3.5, -2]), 0.02]
  ])('of %s is found, and leaves the SNR right', (_, source, share) => {
    const calibration = sim.fit(sim.simulate(source, 10_000))
    const { plus } = calibration.merit.leakage
    expect(holds(plus, share)).toBe(true)
    expect(plus.high).toBeLessThan(2 * share)
    expect(
      Math.abs(sim.missBy(physicalEstimate(calibration, 'snr'), share === 0.05 ? 4 : 2.25))
    ).toBeLessThan(1.3)
    expect(factOf(calibration, 'Third blob (leakage) in +')).toMatch(/%/)
  })

  test('of none has only an upper bound, and costs the SNR little precision', () => {
    const calibration = sim.fit(sim.simulate(sim.inPlane(sim.gaussian()), 10_000))
    expect(calibration.merit.leakage.plus).toMatchObject({ value: 0, low: 0 })
    expect(calibration.merit.leakage.plus.high).toBeLessThan(0.02)
    expect(factOf(calibration, 'Third blob (leakage) in +')).toMatch(/^< /)
    const { low, high } = physicalEstimate(calibration, 'snr')
    expect(high / low).toBeLessThan(1.1)
  })
})

test.each([
  [0.5, 12],
  [1, 3.7]
])('camera counts of %f and %f photons show neither leakage nor preparation error', (minus, plus) => {
  const calibration = sim.fit(sim.simulate(camera(minus, plus), 5000))
  expect(calibration.merit.leakage).toBeNull()
  expect(sim.warningCodes(calibration)).not.toContain('leakage')
  for (const key of ['preparationMinus', 'preparationPlus'])
    expect(physicalEstimate(calibration, key).low).toBe(0)
})

describe('peaks that overlap much', () => {
  const calibration = sim.fit(sim.simulate(sim.gaussian(0.15), 5000))

  test('leave the preparation error undetermined, and no number is printed for it', () => {
    expect(physicalEstimate(calibration, 'preparationPlus')).toMatchObject({ undetermined: true, low: 0 })
    expect(factOf(calibration, 'Preparation error of +')).toBe('cannot be determined')
    const rows = unfolded(calibrationSheet(calibration)).tables.flatMap((table) => table.rows)
    expect(rows).toContainEqual(['Preparation error of +', 'cannot be determined'])
  })

  test('do not let it be removed', () => {
    expect(estimatedPreparationErrors(calibration)).toBeNull()
    expect(() => preparationErrors(calibration)).toThrow(/undetermined/)
  })

  test('keep that mark in a calibration file', () => {
    const reopened = calibrationFromJson(calibrationToJson(calibration), 'saved.json')
    expect(physicalEstimate(reopened, 'preparationPlus').undetermined).toBe(true)
  })
})

test('the least density ratio bounds a preparation error closely from above', () => {
  const observed = { minus: [9000, 700, 300], plus: [100, 900, 9000] }
  const { minus, plus } = leastDensityRatios(observed, { minus: 10_000, plus: 10_000 })
  expect(minus).toBeGreaterThan(300 / 9000)
  expect(minus).toBeLessThan(0.04)
  expect(plus).toBeGreaterThan(100 / 9000)
  expect(plus).toBeLessThan(0.015)
})

describe('with a third prepared state', () => {
  const leakageWith = (source, centre, seed) => {
    const third = sim.simulate(sim.leaking(null, 1, centre), { minus: 0, plus: 4000 }, seed + 50).plus
    return sim.fit({ ...sim.simulate(source, 4000, seed), third }).merit.leakage.plus
  }

  test.each([1, 2, 3])('leakage to a level only 1.4σ from + is found (%i)', (seed) => {
    const centre = [2.5, 1.4]
    const found = leakageWith(sim.leaking(sim.inPlane(sim.gaussian(2.5)), 0.1, centre), centre, seed)
    expect(found.low).toBeGreaterThan(0.01)
    expect(Math.abs(sim.missBy(found, 0.1))).toBeLessThan(1.5)
  })

  test.each([1, 2, 3])('shots that decay past its place are no leakage (%i)', (seed) => {
    const source = (state, random) => {
      const share = state === 'minus' ? 0 : Math.min(1, 5 * random.exponential())
      return [6 * share + random.normal(), random.normal()]
    }
    expect(leakageWith(source, [3, 1], seed).low).toBeLessThan(0.003)
  })
})

test('the headline blames leakage that lands beside the other state', () => {
  const calibration = sim.fit(sim.simulate(sim.leaking(sim.inPlane(sim.gaussian(3)), 0.05, [-3, 2.5]), 6000))
  expect(calibrationSheet(calibration).headline).toContain('largest part is from leakage')
})

test('the headline does not offer slight causes as rivals to one that is left open', () => {
  const calibration = sim.fit(sim.simulate(sim.inPlane(sim.gaussian(4, { minus: 0.27, plus: 0.27 })), 6000))
  expect(calibrationSheet(calibration).headline).toContain('largest part is from preparation error:')
})
