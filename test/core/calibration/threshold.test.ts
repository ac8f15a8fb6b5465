import { expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { times } from '../../../src-core/numerics/arrays'
import { normalCdf } from '../../../src-core/numerics/special'
import { fit, gaussian, inPlane, leaking, misreadShare, missBy, simulate } from '../../support/simulate'
import { calibrationOf, drawExperiment, errorsOfCut } from '../../truth/experiment'

/** Both states lie mostly in one blob, and that of + lies slightly away from the other blob. */
const weak =
  (shares, [x, y], isPlane) =>
  (state, random) => {
    const place = random.uniform() < shares[state] ? 1 : state === 'plus' ? -0.02 : 0
    return isPlane ? [place * x + random.normal(), place * y + random.normal()] : place * x + random.normal()
  }

test.each([
  [{ minus: 0.03, plus: 0.14 }, [5, 4], true],
  [{ minus: 0.1, plus: 0.25 }, [-2, 6], true],
  [{ minus: 0.02, plus: 0.2 }, [7, 0], false]
])('a weak contrast of %j is cut between the blobs', (shares, far, isPlane) => {
  const calibration = fit(simulate(weak(shares, far, isPlane), 5000))
  expect(Math.abs(missBy(calibration.error.mean, (1 - shares.plus + shares.minus) / 2))).toBeLessThan(1.3)
  expect(compareHeldOut(calibration, { ...DEFAULT_COMPARE, target: 0.4 }).shotSaving.value).toBeLessThan(0.35)
})

test.each([
  [7, 2000, 0.002],
  [6, 800, 0.01]
])('at separation %i the cut does not follow the few misread of %i shots', (separation, shots, wrong) => {
  const source = inPlane(gaussian(separation / 2, { minus: wrong, plus: wrong }))
  const fits = times(10, (seed) => fit(simulate(source, shots, seed), 'gaussian'))
  for (const { threshold } of fits) {
    const along = (separation / 2) * Math.cos(threshold.angle)
    const overlap = (normalCdf(-along - threshold.value) + normalCdf(threshold.value - along)) / 2
    expect(Math.abs(threshold.angle)).toBeLessThan(0.1)
    expect(overlap / normalCdf(-separation / 2)).toBeLessThan(1.2)
  }
  expect(
    fits.filter(({ angleInterval }) => angleInterval && Math.abs(missBy(angleInterval, 0)) <= 1).length
  ).toBeGreaterThanOrEqual(9)
})

test('the cut turns to take in leaked shots', () => {
  const source = leaking(inPlane(gaussian(2.5)), 0.05, [-1, 6])
  const { threshold, angleInterval } = fit(simulate(source, 5000), 'gaussian')
  expect(angleInterval.low).toBeGreaterThan(0.1)
  expect(misreadShare(threshold, simulate(source, 50_000, 2), 'plus')).toBeLessThan(0.025)
})

test('folds whose cuts scatter over an empty gap still report the error of the saved cut', () => {
  const experiment = drawExperiment(2_000_025)
  const { error, threshold } = calibrationOf(experiment)
  expect(error.minus.value).toBeCloseTo(errorsOfCut(experiment.prepared, threshold).minus, 2.7)
})
