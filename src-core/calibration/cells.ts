import { sum, times } from '../numerics/arrays'
import { FOLDS, type FoldedSample } from './folds'
import { BLOCK, inBlocks, narrowestSpread, type Frame } from './frame'
import type { Cells } from './models/expectation'

export type { Cells }

export interface BinnedShots {
  /** Fine cells along u, of the shots within `AXIS_HALF_WIDTH` of that axis. */
  axis: Cells
  /** Cells over all dimensions, of all shots. */
  space: Cells
  totals: number[]
  fromHistogram: boolean
}

const AXIS_HALF_WIDTH = 4.5
const OUTER_CELLS = 40
const MOMENTS = 5

/** Equal cells over a range, then cells that grow geometrically, so that strays cost little. */
class Ruler {
  readonly size: number
  private readonly first: number = NaN
  private readonly inner: number = 0
  private readonly perUnit: number = NaN

  constructor([from, to]: [number, number], step: number, mostCells: number) {
    this.perUnit = Math.min(1 / step, mostCells / (to - from))
    this.first = Math.floor(from * this.perUnit) - 0.5
    this.inner = Math.ceil(to * this.perUnit - this.first)
    this.size = this.inner + 2 * OUTER_CELLS
  }

  cellsOf(values: Float64Array, cells: Int32Array): void {
    const { perUnit, first, inner } = this
    const outer = OUTER_CELLS | 0
    for (let i = 0; i < values.length; i++) {
      const place = values[i] * perUnit - first
      cells[i] = place >= 0 && place < inner ? outer + (place | 0) : this.outerCell(place)
    }
  }

  private outerCell(place: number): number {
    const beyond = Math.min(
      OUTER_CELLS - 1,
      Math.floor(8 * Math.log1p((place < 0 ? -place : place - this.inner) / 8))
    )
    return place < 0 ? OUTER_CELLS - 1 - beyond : OUTER_CELLS + this.inner + beyond
  }
}

interface Block {
  us: Float64Array
  vs: Float64Array
  start: number
}

class CellSums {
  private readonly sums: Float64Array
  private readonly stride: number
  /** The cells with any shots, found at the first selection. */
  private filled?: number[]

  constructor(
    private readonly size: number,
    rows: number
  ) {
    this.stride = MOMENTS + rows
    this.sums = new Float64Array(size * FOLDS * this.stride)
  }

  /** Adds a block of a row's shots, from `start` on, to their `cells`. A cell of −1 leaves one out. */
  add(
    { weight, width, fold }: FoldedSample,
    row: number,
    { us, vs, start }: Block,
    cells: Int32Array,
    widthScale: number
  ): void {
    const { sums, stride } = this
    for (let i = 0; i < us.length; i++) {
      if (cells[i] < 0) continue
      const at = (cells[i] * FOLDS + fold[start + i]) * stride
      const count = weight ? weight[start + i] : 1
      const u = us[i]
      const v = vs[i]
      sums[at] += count * u
      sums[at + 1] += count * v
      sums[at + 2] += count * (width ? u * u + widthScale * width[start + i] ** 2 : u * u)
      sums[at + 3] += count * u * v
      sums[at + 4] += count * v * v
      sums[at + MOMENTS + row] += count
    }
  }

  select(folds: number[]): Cells {
    const { sums, stride } = this
    const filled = (this.filled ??= this.filledCells())
    const columns = times(stride, () => new Float64Array(filled.length))
    const [u, v, uu, uv, vv] = columns
    let at = 0
    for (const cell of filled) {
      let shots = 0
      for (let k = 0; k < stride; k++) {
        let total = 0
        for (let i = 0; i < folds.length; i++) total += sums[(cell * FOLDS + folds[i]) * stride + k]
        columns[k][at] = total
        if (k >= MOMENTS) shots += total
      }
      if (shots === 0) continue
      u[at] /= shots
      v[at] /= shots
      uu[at] = Math.max(0, uu[at] / shots - u[at] * u[at])
      uv[at] = uv[at] / shots - u[at] * v[at]
      vv[at] = Math.max(0, vv[at] / shots - v[at] * v[at])
      at++
    }
    const kept = columns.map((column) => column.slice(0, at))
    return { u: kept[0], v: kept[1], uu: kept[2], uv: kept[3], vv: kept[4], counts: kept.slice(MOMENTS) }
  }

  private filledCells(): number[] {
    const { sums, stride } = this
    const filled: number[] = []
    for (let cell = 0; cell < this.size; cell++) {
      let shots = 0
      for (let at = cell * FOLDS * stride; at < (cell + 1) * FOLDS * stride; at += stride)
        for (let k = MOMENTS; k < stride; k++) shots += sums[at + k]
      if (shots !== 0) filled.push(cell)
    }
    return filled
  }
}

/** Bins the shots once. The result gives the cells of any choice of folds. */
export function binShots(rows: FoldedSample[], frame: Frame): (folds: number[]) => BinnedShots {
  const spread = narrowestSpread(frame)
  const fine = new Ruler(frame.range, spread / 16, 8000)
  const coarse = new Ruler(frame.range, spread * 0.4, 300)
  const transverse = new Ruler([-6, 6], 0.5, 100)
  const axis = new CellSums(fine.size, rows.length)
  const plane = frame.dimensions === 2 ? new CellSums(coarse.size * transverse.size, rows.length) : null
  const widthScale = frame.step > 0 ? 0 : frame.along[0] ** 2 / 12

  const [cells, across] = [new Int32Array(BLOCK), new Int32Array(BLOCK)]
  rows.forEach((sample, row) =>
    inBlocks(sample, frame, (us, vs, start) => {
      fine.cellsOf(us, cells)
      for (let i = 0; i < us.length; i++) if (!(Math.abs(vs[i]) < AXIS_HALF_WIDTH)) cells[i] = -1
      axis.add(sample, row, { us, vs, start }, cells, widthScale)
      if (!plane) return
      coarse.cellsOf(us, cells)
      transverse.cellsOf(vs, across)
      for (let i = 0, { size } = transverse; i < us.length; i++) cells[i] = cells[i] * size + across[i]
      plane.add(sample, row, { us, vs, start }, cells, 0)
    })
  )

  return (folds) => {
    const onAxis = axis.select(folds)
    const space = plane?.select(folds) ?? onAxis
    return { axis: onAxis, space, totals: space.counts.map(sum), fromHistogram: rows[0].width !== null }
  }
}

export const ALL_FOLDS: number[] = times(FOLDS, (fold) => fold)

export function foldsExcept(heldOut: number): number[] {
  return ALL_FOLDS.filter((fold) => fold !== heldOut)
}
