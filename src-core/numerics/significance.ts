import betainc from '@stdlib/math-base-special-betainc'
import gammainc from '@stdlib/math-base-special-gammainc'
import { findRoot } from './optimise'

export function chiSquarePValue(chiSquare: number, degreesOfFreedom: number): number {
  return degreesOfFreedom < 1 ? 1 : gammainc(chiSquare / 2, degreesOfFreedom / 2, true, true)
}

/** The chance of at least `observed` events when `expected` are expected. */
export function poissonPValue(observed: number, expected: number): number {
  return observed <= 0 ? 1 : gammainc(expected, observed, true, false)
}

/** McNemar's exact two-sided test, on the cases where only one of two methods is wrong. */
export function pairedPValue(onlyFirst: number, onlySecond: number): number {
  if (onlyFirst === onlySecond) return 1
  const fewer = Math.min(onlyFirst, onlySecond)
  return Math.min(1, 2 * betainc(0.5, onlyFirst + onlySecond - fewer, fewer + 1))
}

/** The chance that Student's t lies further from zero than this. */
export function studentPValue(t: number, degreesOfFreedom: number): number {
  return betainc(degreesOfFreedom / (degreesOfFreedom + t * t), degreesOfFreedom / 2, 0.5)
}

/** The half-width of a 95% interval, in standard errors that are estimated with at least one degree of freedom. */
export function studentQuantile95(degreesOfFreedom: number): number {
  return findRoot((t) => studentPValue(t, degreesOfFreedom) - 0.05, 1.9, 13, 16)
}
