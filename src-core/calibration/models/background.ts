import { dot, sum } from '../../numerics/arrays'
import { normalDensity } from '../../numerics/elementary'
import type { LogDensities } from '../../readout/readout'
import type { Pair, ShotFunction } from '../../values'
import type { BinnedShots } from '../cells'
import type { Frame } from '../frame'

/** Half a shot added to each weight bounds the LLR by what the shots can support. */
export const PSEUDO_COUNT = 0.5

function studentThree(value: number, scale: number): number {
  const base = 1 + (value * value) / (3 * scale * scale)
  return 2 / (Math.PI * Math.sqrt(3) * scale * base * base)
}

/** A broad density that both states share, so that a stray shot says little about either. */
export function outlierDensity(frame: Frame, dimensions = frame.dimensions): ShotFunction {
  const scale = frame.separation / 2 + 3 * Math.max(frame.spread.minus, frame.spread.plus)
  return dimensions === 1
    ? (u) => studentThree(u, scale)
    : (u, v) => studentThree(u, scale) * studentThree(v, 4)
}

/** Writes the two densities at u. */
export type AxisDensities = (u: number, out: Float64Array) => void

/** Extends densities along u with outliers and, in the IQ plane, noise along v that tells nothing. */
export function withBackground(
  alongAxis: AxisDensities,
  outliers: Pair<number>,
  acrossSigma: number,
  frame: Frame
): LogDensities {
  const stray = outlierDensity(frame)
  return (u, v, out) => {
    alongAxis(u, out)
    const across = frame.dimensions === 2 ? normalDensity(v / acrossSigma) / acrossSigma : 1
    const background = stray(u, v)
    out[0] = Math.log((1 - outliers.minus) * out[0] * across + outliers.minus * background + 1e-300)
    out[1] = Math.log((1 - outliers.plus) * out[1] * across + outliers.plus * background + 1e-300)
  }
}

export function acrossSigmaOf({ axis }: BinnedShots): number {
  const squares = axis.v.map((v, i) => v * v + axis.vv[i])
  const rows = axis.counts.slice(0, 2)
  return Math.sqrt(sum(rows.map((row) => dot(row, squares))) / sum(rows.map(sum))) || 1
}

/** A state's share of outliers: those among the shots near the axis, and all that lie far from it. */
export function withOffAxisShots(shareNearAxis: number, { axis, totals }: BinnedShots, row: number): number {
  // Without labels, fine and coarse cells are shared out separately, so the part can exceed the whole.
  return 1 - (1 - shareNearAxis) * Math.min(1, sum(axis.counts[row]) / totals[row])
}
