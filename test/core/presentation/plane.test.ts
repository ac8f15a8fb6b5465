import { expect, test } from 'vitest'
import { errorBudget, leadingCauses } from '../../../src-core/calibration/physics/budget'
import { normalCdf } from '../../../src-core/numerics/special'
import { planeFigures } from '../../../src-core/analyses/calibrate/plane-figures'
import { fit, gaussian, inPlane, missBy, simulate } from '../../support/simulate'

const MEAN = 1.5
const CALIBRATION = fit(simulate(inPlane(gaussian(MEAN)), 40_000))
const [SHOTS, MAP] = planeFigures(CALIBRATION)
const outlinesOf = ({ series }, label) => series.find((each) => each.label === label).outlines
const pointsOf = (curves) =>
  curves.flatMap((curve) => curve.flatMap((x, i) => (i % 2 ? [] : [[x, curve[i + 1]]])))

test.each(['Prepared +', 'Fit +'])(
  'the outlines of "%s" are the circles that hold 95%, 80% and 50% of a Gaussian',
  (label) => {
    outlinesOf(SHOTS, label).forEach((curves, level) => {
      const radius = Math.sqrt(-2 * Math.log([0.05, 0.2, 0.5][level]))
      const misses = pointsOf(curves).map(([x, y]) => Math.abs(Math.hypot(x - MEAN, y) - radius))
      expect(misses.reduce((a, b) => a + b) / misses.length).toBeLessThan(0.07)
    })
  }
)

test('the map steps where the posterior of two Gaussians does', () => {
  const crossing = (curves) =>
    Math.min(
      ...pointsOf(curves)
        .filter(([x, y]) => Math.abs(y) < 0.3 && Math.abs(x) < 3)
        .map(([x]) => x)
    )
  expect(crossing(outlinesOf(MAP, 'Soft boundary')[0])).toBeCloseTo(0, 1)
  expect(crossing(outlinesOf(MAP, 'Likelier +')[1])).toBeCloseTo(Math.log(9) / (2 * MEAN), 1)
})

test('the budget blames overlap or preparation, whichever it is', () => {
  const budget = errorBudget(CALIBRATION)
  expect(missBy(budget[0], normalCdf(-MEAN))).toBeLessThan(1.5)
  expect(leadingCauses(budget, CALIBRATION.error.mean)).toEqual(['overlap'])
  const thermal = fit(simulate(gaussian(3, { minus: 0.05, plus: 0.05 }), 10_000))
  expect(leadingCauses(errorBudget(thermal), thermal.error.mean)).toEqual(['preparation'])
})
