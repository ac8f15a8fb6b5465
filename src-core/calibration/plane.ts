import { quantiles } from '../numerics/arrays'
import { binTotals } from '../numerics/bins'
import { joined, thinned, type Sample } from '../shots/sample'

// The shots in the IQ plane, small enough to keep with a calibration.

const CLOUD_SHOTS = 1200
const MOST_SHOTS = 500_000
export const PLANE_BINS = 56

export interface Cloud {
  x: number[]
  y: number[]
}

export type Extent = [from: number, to: number]

/** Shots on a grid of `PLANE_BINS` a side, row by row, for −, + and any third state. */
export interface PlaneCounts {
  x: Extent
  y: Extent
  counts: number[][]
}

export function cloudOf(sample: Sample): Cloud {
  const { x, y } = thinned(sample, CLOUD_SHOTS)
  return { x: Array.from(x), y: Array.from(y ?? []) }
}

/** It holds all but stray shots, with a margin. */
export function extentOf(values: ArrayLike<number>): Extent {
  const [low, high] = quantiles(values, null, [0.002, 0.998])
  const margin = 0.16 * (high - low) || 1
  return [low - margin, high + margin]
}

/** −1 outside the grid. */
export function binOf(extents: Omit<PlaneCounts, 'counts'>, x: number, y: number): number {
  const column = Math.floor((PLANE_BINS * (x - extents.x[0])) / (extents.x[1] - extents.x[0]))
  const row = Math.floor((PLANE_BINS * (y - extents.y[0])) / (extents.y[1] - extents.y[0]))
  return column >= 0 && column < PLANE_BINS && row >= 0 && row < PLANE_BINS ? row * PLANE_BINS + column : -1
}

/** Null where a cloud shows the shots as well. */
export function planeCountsOf(samples: Sample[]): PlaneCounts | null {
  const pooled = joined(samples.map((sample) => thinned(sample, 2 * CLOUD_SHOTS)))
  if (!pooled.y || samples.every(({ x }) => x.length <= 3 * CLOUD_SHOTS)) return null
  const extents = { x: extentOf(pooled.x), y: extentOf(pooled.y) }
  const counts = samples.map(({ x, y, weight }) => {
    const stride = Math.ceil(x.length / MOST_SHOTS)
    const binAt = (i: number): number => (y ? binOf(extents, x[i * stride], y[i * stride]) : -1)
    const weights = weight?.filter((_, i) => i % stride === 0)
    return binTotals(Math.ceil(x.length / stride), PLANE_BINS ** 2, binAt, weights).map(Math.round)
  })
  return { ...extents, counts }
}
