import betainc from '@stdlib/math-base-special-betainc'
import gammainc from '@stdlib/math-base-special-gammainc'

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
