import { logLikelihoodRatio, type LogDensities } from '../readout/readout'
import type { ShotFunction } from '../values'
import { isDiscrete, narrowestSpread, type Frame } from './frame'

const TABULATE_FROM = 100_000
/** A cell whose middle is further than this from the interpolated LLR is computed exactly. */
const TOLERANCE = 0.03

/** Interpolates a smooth LLR between nodes that are filled in on first use. */
function tabulated(llrAt: ShotFunction, frame: Frame): ShotFunction {
  const isPlane = frame.dimensions === 2
  const [from, to] = frame.range
  const perU = Math.min((isPlane ? 12 : 32) / narrowestSpread(frame), 2000 / (to - from))
  const perV = isPlane ? 4 : 0
  const columns = Math.ceil((to - from) * perU) + 2
  const rows = 12 * perV + 2
  const table = new Float64Array(columns * rows).fill(NaN)
  const node = (column: number, row: number): number => {
    const known = table[column * rows + row]
    return known === known
      ? known
      : (table[column * rows + row] = llrAt(from + column / perU, isPlane ? row / perV - 6 : 0))
  }
  const bends = new Float32Array(columns * rows).fill(NaN)
  const bend = (column: number, row: number): number => {
    const middle = llrAt(from + (column + 0.5) / perU, isPlane ? (row + 0.5) / perV - 6 : 0)
    const corners =
      node(column, row) + node(column + 1, row) + node(column, row + 1) + node(column + 1, row + 1)
    return (bends[column * rows + row] = Math.abs(middle - corners / 4))
  }
  return (u, v) => {
    if (!(u > from && u < to && v > -6 && v < 6)) return llrAt(u, v)
    const column = ((u - from) * perU) | 0
    const row = ((v + 6) * perV) | 0
    const known = bends[column * rows + row]
    if ((known === known ? known : bend(column, row)) > TOLERANCE) return llrAt(u, v)
    const du = (u - from) * perU - column
    const dv = (v + 6) * perV - row
    const lower = node(column, row) * (1 - du) + node(column + 1, row) * du
    return lower * (1 - dv) + (node(column, row + 1) * (1 - du) + node(column + 1, row + 1) * du) * dv
  }
}

/** Data on a lattice repeats a few values. */
function remembered(llrAt: ShotFunction): ShotFunction {
  const known = new Map<number, number>()
  return (u, v) => known.get(u) ?? (known.set(u, llrAt(u, v)).get(u) as number)
}

/** The LLR at (u, v), by the fastest route that is accurate for this many shots. */
export function bulkLlr(logDensities: LogDensities, frame: Frame, shots: number): ShotFunction {
  const llrAt = logLikelihoodRatio(logDensities)
  if (isDiscrete(frame)) return remembered(llrAt)
  return shots >= TABULATE_FROM ? tabulated(llrAt, frame) : llrAt
}
