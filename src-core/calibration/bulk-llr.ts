import { logLikelihoodRatio, type LogDensities } from '../readout/readout'
import type { ShotFunction } from '../values'
import { BLOCK, isDiscrete, isListable, narrowestSpread, type Frame } from './frame'

const TABULATE_FROM = 100_000
/** A cell whose middle is further than this from the interpolated LLR is computed exactly. */
const TOLERANCE = 0.03
const [UNSEEN, SMOOTH, BENT] = [0, 1, 2]

/** Interpolates a smooth LLR between nodes that are filled in on first use. */
class LlrTable {
  private readonly from: number
  private readonly to: number
  private readonly perU: number
  private readonly perV: number
  private readonly rows: number
  private readonly nodes: Float64Array
  private readonly cells: Uint8Array

  constructor(
    private readonly llrAt: ShotFunction,
    frame: Frame
  ) {
    const isPlane = frame.dimensions === 2
    ;[this.from, this.to] = frame.range
    this.perU = Math.min((isPlane ? 12 : 32) / narrowestSpread(frame), 2000 / (this.to - this.from))
    this.perV = isPlane ? 4 : 0
    this.rows = 12 * this.perV + 2
    this.nodes = new Float64Array((Math.ceil((this.to - this.from) * this.perU) + 2) * this.rows).fill(NaN)
    this.cells = new Uint8Array(this.nodes.length)
  }

  private exactAt(column: number, row: number): number {
    return this.llrAt(this.from + column / this.perU, this.perV ? row / this.perV - 6 : 0)
  }

  private node(column: number, row: number): number {
    const at = column * this.rows + row
    return Number.isNaN(this.nodes[at]) ? (this.nodes[at] = this.exactAt(column, row)) : this.nodes[at]
  }

  private fillIn(column: number, row: number): number {
    const corners =
      this.node(column, row) +
      this.node(column + 1, row) +
      this.node(column, row + 1) +
      this.node(column + 1, row + 1)
    const bend = Math.abs(this.exactAt(column + 0.5, row + 0.5) - corners / 4)
    return (this.cells[column * this.rows + row] = bend > TOLERANCE ? BENT : SMOOTH)
  }

  at(u: number, v: number): number {
    if (!(u > this.from && u < this.to && v > -6 && v < 6)) return this.llrAt(u, v)
    const { nodes, rows } = this
    const along = (u - this.from) * this.perU
    const across = (v + 6) * this.perV
    const at = (along | 0) * rows + (across | 0)
    const cell = this.cells[at] === UNSEEN ? this.fillIn(along | 0, across | 0) : this.cells[at]
    if (cell === BENT) return this.llrAt(u, v)
    const du = along - (along | 0)
    const dv = across - (across | 0)
    const lower = nodes[at] * (1 - du) + nodes[at + rows] * du
    return lower * (1 - dv) + (nodes[at + 1] * (1 - du) + nodes[at + rows + 1] * du) * dv
  }

  fill(u: Float64Array, v: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(u[i] + v[i]) ? 0 : this.at(u[i], v[i])
  }
}

/** Data on a lattice repeats a few values. */
function remembered(llrAt: ShotFunction): ShotFunction {
  const known = new Map<number, number>()
  return (u, v) => known.get(u) ?? (known.set(u, llrAt(u, v)).get(u) as number)
}

/** The fastest route that is accurate for this many shots. */
function routeFor(logDensities: LogDensities, frame: Frame, shots: number): ShotFunction | LlrTable {
  const llrAt = logLikelihoodRatio(logDensities)
  if (isDiscrete(frame)) return isListable(frame) ? remembered(llrAt) : llrAt
  return shots >= TABULATE_FROM ? new LlrTable(llrAt, frame) : llrAt
}

/** The LLR at (u, v), set up for about `shots` calls. */
export function bulkLlr(logDensities: LogDensities, frame: Frame, shots: number): ShotFunction {
  const route = routeFor(logDensities, frame, shots)
  return route instanceof LlrTable ? (u, v) => route.at(u, v) : route
}

/** The same for the blocks of `inBlocks`, with 0 for a missing shot. Each result is overwritten by the next. */
export function blockLlr(
  logDensities: LogDensities,
  frame: Frame,
  shots: number
): (u: Float64Array, v: Float64Array) => Float64Array {
  const route = routeFor(logDensities, frame, shots)
  const room = new Float64Array(BLOCK)
  return (u, v) => {
    const out = room.subarray(0, u.length)
    if (route instanceof LlrTable) route.fill(u, v, out)
    else for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(u[i] + v[i]) ? 0 : route(u[i], v[i])
    return out
  }
}
