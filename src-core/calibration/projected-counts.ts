import { countAtOrBelow } from '../numerics/arrays'
import type { Sample } from '../shots/sample'
import { FOLDS } from './folds'

/** The R₂ sequence, whose multiples fill the unit square evenly. */
const DITHER = [0.7548776662466927, 0.5698402909980532]

function dither(shot: number, axis: number): number {
  return shot * DITHER[axis] - Math.floor(shot * DITHER[axis])
}

/**
 * Counts the shots by O = I cos(angle) + Q sin(angle): below the first edge, between each two, and above the last. Shots
 * in folds get such a row for each fold. The edges must be evenly spaced, unless the sample is a histogram, whose bins
 * go by their centres. With `grain`, the widths along O of a cell of the digitiser's IQ lattice, each shot is spread over
 * its cell, so that the lattice does not beat against the bins. This is `binTotals` written out for millions of shots.
 */
export function projectedCounts(
  { x, y, weight, width, fold }: Sample & { fold?: Uint8Array },
  angle: number,
  edges: number[],
  grain = [0, 0]
): Float64Array {
  const size = edges.length + 1
  const counts = new Float64Array((fold ? FOLDS : 1) * size)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const grainI = +grain[0]
  const grainQ = +grain[1]
  const isLattice = grainI !== 0 || grainQ !== 0
  const first = edges[0] + (grainI + grainQ) / 2
  const perUnit = (size - 2) / (edges[size - 2] - edges[0])
  for (let i = 0; i < x.length; i++) {
    let signal = y ? x[i] * cos + y[i] * sin : x[i]
    if (isLattice) signal += grainI * dither(i, 0) + grainQ * dither(i, 1)
    const place = width ? countAtOrBelow(edges, signal) : (signal - first) * perUnit + 1 + 1e-9
    const bin = place > 0 ? (place < size ? place | 0 : size - 1) : 0
    counts[(fold ? fold[i] * size : 0) + bin] += weight ? weight[i] : 1
  }
  return counts
}
