// Kept apart from special.ts, whose libraries take time to load.

import { quickExp } from './quick'

export const Z95 = 1.959963984540054
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI)

export function normalDensity(z: number): number {
  return quickExp(-0.5 * z * z) / ROOT_TWO_PI
}

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x))
}

/** ln(1 + eˣ) without overflow. */
export function softPlus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)))
}

/** ln(eᵃ + eᵇ) without overflow. */
export function logAddExp(a: number, b: number): number {
  const larger = Math.max(a, b)
  return Math.min(a, b) === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)))
}
