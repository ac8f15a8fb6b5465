import { quantiles } from '../numerics/arrays'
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

/** Null where a cloud shows the shots as well. */
export function planeCountsOf(samples: Sample[]): PlaneCounts | null {
  const pooled = joined(samples.map((sample) => thinned(sample, 2 * CLOUD_SHOTS)))
  if (!pooled.y || samples.every(({ x }) => x.length <= 3 * CLOUD_SHOTS)) return null
  const [across, up] = [extentOf(pooled.x), extentOf(pooled.y)]
  const binOf = (value: number, extent: Extent): number =>
    Math.floor((PLANE_BINS * (value - extent[0])) / (extent[1] - extent[0]))
  const counts = samples.map(({ x, y, weight }) => {
    const own = new Float64Array(PLANE_BINS ** 2)
    const stride = Math.ceil(x.length / MOST_SHOTS)
    for (let i = 0; y && i < x.length; i += stride) {
      const column = binOf(x[i], across)
      const row = binOf(y[i], up)
      if (column >= 0 && column < PLANE_BINS && row >= 0 && row < PLANE_BINS)
        own[row * PLANE_BINS + column] += weight ? weight[i] : 1
    }
    return Array.from(own, Math.round)
  })
  return { x: across, y: up, counts }
}
