import { expect, test } from 'vitest'
import { fittedSweep, isWrongOptimum } from './curves'

test('the harness tells a wrong optimum by its curve, and by its distance from the truth', () => {
  const { fit, sweep } = fittedSweep('ramsey', 2)
  const points = fit.points.map((point) => ({ ...point, fitted: sweep.excited(1.5 * point.x) }))
  const truth = { frequency: 1.5 * sweep.truth.frequency }
  expect(isWrongOptimum(fit, sweep)).toBe(false)
  expect(isWrongOptimum({ ...fit, points }, sweep)).toBe(true)
  expect(isWrongOptimum(fit, { ...sweep, truth })).toBe(true)
})
