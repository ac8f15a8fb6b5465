import type { ShotFunction } from '../values'

/** With O = I cos(angle) + Q sin(angle), a shot reads + when (O ≥ value) equals `plusAbove`. */
export interface Threshold {
  angle: number
  value: number
  plusAbove: boolean
}

export function projection({ angle }: Threshold): ShotFunction {
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  return (x, y) => x * cos + y * sin
}

export function readsPlus(threshold: Threshold, signal: number): boolean {
  return signal >= threshold.value === threshold.plusAbove
}
