import { sum, times } from '../numerics/arrays'
import { FOLDS, type FoldedSample } from './folds'
import { narrowestSpread, toU, toV, type Frame } from './frame'

/** Shots pooled in small cells, so that a fit costs the same for any number of them. */
export interface Cells {
  /** Each cell's mean, and its covariance about that mean. */
  u: Float64Array
  v: Float64Array
  uu: Float64Array
  uv: Float64Array
  vv: Float64Array
  /** A row for −, for + and for any third state; a single row for unlabelled shots. */
  counts: Float64Array[]
}

export interface BinnedShots {
  /** Fine cells along u, of the shots within `AXIS_HALF_WIDTH` of that axis. */
  axis: Cells
  /** Cells over all dimensions, of all shots. */
  space: Cells
  totals: number[]
  fromHistogram: boolean
}

export const AXIS_HALF_WIDTH = 4.5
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

  cellOf(value: number): number {
    const place = value * this.perUnit - this.first
    if (place >= 0 && place < this.inner) return OUTER_CELLS + (place | 0)
    const beyond = Math.min(
      OUTER_CELLS - 1,
      Math.floor(8 * Math.log1p((place < 0 ? -place : place - this.inner) / 8))
    )
    return place < 0 ? OUTER_CELLS - 1 - beyond : OUTER_CELLS + this.inner + beyond
  }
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

  add(
    cell: number,
    fold: number,
    row: number,
    weight: number,
    u: number,
    v: number,
    ownVariance: number
  ): void {
    const sums = this.sums
    const at = (cell * FOLDS + fold) * this.stride
    sums[at] += weight * u
    sums[at + 1] += weight * v
    sums[at + 2] += weight * (u * u + ownVariance)
    sums[at + 3] += weight * u * v
    sums[at + 4] += weight * v * v
    sums[at + MOMENTS + row] += weight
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
  const uOf = toU(frame)
  const vOf = toV(frame)
  const widthScale = frame.step > 0 ? 0 : frame.along[0] ** 2 / 12

  rows.forEach(({ x, y, weight, width, fold }, row) => {
    for (let i = 0; i < x.length; i++) {
      const q = y ? y[i] : 0
      const u = uOf(x[i], q)
      const v = vOf(x[i], q)
      const count = weight ? weight[i] : 1
      if (Math.abs(v) < AXIS_HALF_WIDTH) {
        axis.add(fine.cellOf(u), fold[i], row, count, u, v, width ? widthScale * width[i] ** 2 : 0)
      }
      plane?.add(coarse.cellOf(u) * transverse.size + transverse.cellOf(v), fold[i], row, count, u, v, 0)
    }
  })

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
