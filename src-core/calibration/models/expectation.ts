import { times } from '../../numerics/arrays'
import { logRatio } from '../../numerics/quick'
import type { Kernel } from './kernel'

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

/** A component's shots, and the sums of 1, u, v, u², uv and v² over them, each weighted by its pull (see `Kernel.pullsAt`). */
export const STATISTICS = 7

/**
 * The E step of a mixture whose components are shared by up to three rows of counts. It is most of a calibration's
 * time, so it takes one component at a time, whose sums then stay in registers.
 */
export class Expectation {
  /** `STATISTICS` for each component. */
  readonly sums: Float64Array
  /** For each row: the shots of each component and, last, of the outliers. */
  readonly shares: Float64Array
  private readonly densities: Float64Array[]
  /** Eight for each cell: the means of u, v, u², uv and v², and each row's count over its mixture's density. */
  private readonly table: Float64Array
  /** For each row: the cells that hold any of its shots, and the mixture's density there a step before. */
  private readonly filled: Int32Array[]
  private readonly before: Float64Array[]
  private readonly totals: Float64Array
  private readonly pulls: Float64Array
  private logLikelihood = 0

  constructor(
    private readonly cells: Cells,
    background: Float64Array,
    private readonly size: number
  ) {
    const { u, v, uu, uv, vv, counts } = cells
    const forCells = (): Float64Array => new Float64Array(u.length)
    this.sums = new Float64Array(size * STATISTICS)
    this.shares = new Float64Array(counts.length * (size + 1))
    this.densities = [...times(size, forCells), background]
    this.table = new Float64Array(8 * u.length)
    for (let i = 0; i < u.length; i++)
      this.table.set([u[i], v[i], uu[i] + u[i] * u[i], uv[i] + u[i] * v[i], vv[i] + v[i] * v[i]], 8 * i)
    this.filled = counts.map((row) => new Int32Array(times(u.length, Number).filter((i) => row[i] !== 0)))
    this.before = counts.map(() => forCells().fill(1))
    this.totals = forCells()
    this.pulls = forCells().fill(1)
  }

  /** `weights` are laid out as `shares` are. Returns the log-likelihood. */
  run(kernels: Kernel[], weights: Float64Array): number {
    const { cells, densities, size } = this
    for (let k = 0; k < size; k++) kernels[k].densitiesAt(cells.u, cells.v, densities[k])
    for (let row = 0; row < cells.counts.length; row++) this.weighRow(row, weights)
    for (let k = 0; k < size; k++) {
      if (kernels[k].tail > 0) kernels[k].pullsAt(cells.u, cells.v, this.pulls)
      this.gather(k, weights, kernels[k].tail > 0)
    }
    return this.logLikelihood
  }

  private weighRow(row: number, weights: Float64Array): void {
    const { densities, size, totals, table } = this
    const counts = this.cells.counts[row]
    const filled = this.filled[row]
    const before = this.before[row]
    const background = densities[size]
    const at = row * (size + 1)
    const stray = weights[at + size]
    totals.fill(0)
    for (let k = 0; k < size; k += 3) {
      const first = densities[k]
      const second = densities[Math.min(k + 1, size)]
      const third = densities[Math.min(k + 2, size)]
      const a = weights[at + k]
      const b = k + 1 < size ? weights[at + k + 1] : 0
      const c = k + 2 < size ? weights[at + k + 2] : 0
      for (let i = 0; i < filled.length; i++) {
        const cell = filled[i]
        totals[i] += a * first[cell] + b * second[cell] + c * third[cell]
      }
    }
    const log = logRatio
    let gain = 0
    let strays = 0
    for (let i = 0; i < filled.length; i++) {
      const cell = filled[i]
      const total = totals[i] + stray * background[cell]
      gain += counts[cell] * log(total, before[i])
      before[i] = total
      strays += (table[8 * cell + 5 + row] = counts[cell] / total) * background[cell]
    }
    this.logLikelihood += gain
    this.shares[at + size] = stray * strays
  }

  private gather(k: number, weights: Float64Array, isPulled: boolean): void {
    const { table, pulls, sums, shares } = this
    const rows = this.filled.length
    const width = this.size + 1
    const density = this.densities[k]
    const weight0 = weights[k]
    const weight1 = rows > 1 ? weights[width + k] : 0
    const weight2 = rows > 2 ? weights[2 * width + k] : 0
    let share0 = 0
    let share1 = 0
    let share2 = 0
    let pulled = 0
    let su = 0
    let sv = 0
    let suu = 0
    let suv = 0
    let svv = 0
    for (let i = 0; i < density.length; i++) {
      const own = density[i]
      const at = i << 3
      const in0 = own * weight0 * table[at | 5]
      const in1 = own * weight1 * table[at | 6]
      let shots = in0 + in1
      share0 += in0
      share1 += in1
      if (rows > 2) {
        const in2 = own * weight2 * table[at | 7]
        share2 += in2
        shots += in2
      }
      if (isPulled) pulled += shots *= pulls[i]
      su += shots * table[at]
      sv += shots * table[at | 1]
      suu += shots * table[at | 2]
      suv += shots * table[at | 3]
      svv += shots * table[at | 4]
    }
    shares[k] = share0
    if (rows > 1) shares[width + k] = share1
    if (rows > 2) shares[2 * width + k] = share2
    const at = k * STATISTICS
    sums[at] = share0 + share1 + share2
    sums[at + 1] = isPulled ? pulled : sums[at]
    sums[at + 2] = su
    sums[at + 3] = sv
    sums[at + 4] = suu
    sums[at + 5] = suv
    sums[at + 6] = svv
  }
}
