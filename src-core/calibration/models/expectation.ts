import { times } from '../../numerics/arrays'
import { logRatio } from '../../numerics/quick'
import type { Cells } from '../cells'
import type { Kernel } from './components'

/** A component's shots, and the sums of 1, u, v, u², uv and v² over them, each weighted by its pull. */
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
  /** For each cell: the means of u², uv and v². */
  private readonly squares: Float64Array[]
  /** For each row and cell: the mixture's density, that of the step before, and the count over the density. */
  private readonly totals: Float64Array[]
  private readonly before: Float64Array[]
  private readonly scales: Float64Array[]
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
    this.squares = [
      uu.map((own, i) => own + u[i] * u[i]),
      uv.map((own, i) => own + u[i] * v[i]),
      vv.map((own, i) => own + v[i] * v[i])
    ]
    this.totals = counts.map(forCells)
    this.before = counts.map(() => forCells().fill(1))
    this.scales = times(3, forCells)
    this.pulls = forCells().fill(1)
  }

  /** `weights` are laid out as `shares` are. Returns the log-likelihood. */
  run(kernels: Kernel[], weights: Float64Array): number {
    const { cells, densities, size } = this
    for (let k = 0; k < size; k++) kernels[k].densitiesAt(cells.u, cells.v, densities[k])
    for (let row = 0; row < cells.counts.length; row++) this.weighRow(row, weights)
    for (let k = 0; k < size; k++) {
      if (kernels[k].tail > 0) kernels[k].pullsAt(cells.u, cells.v, this.pulls)
      this.gather(k, weights)
    }
    return this.logLikelihood
  }

  private weighRow(row: number, weights: Float64Array): void {
    const { densities, size } = this
    const counts = this.cells.counts[row]
    const totals = this.totals[row]
    const before = this.before[row]
    const scales = this.scales[row]
    const background = densities[size]
    const at = row * (size + 1)
    const stray = weights[at + size]
    for (let i = 0; i < totals.length; i++) totals[i] = stray * background[i]
    let k = 0
    for (; k + 3 <= size; k += 3) {
      const first = densities[k]
      const second = densities[k + 1]
      const third = densities[k + 2]
      const a = weights[at + k]
      const b = weights[at + k + 1]
      const c = weights[at + k + 2]
      for (let i = 0; i < totals.length; i++) totals[i] += a * first[i] + b * second[i] + c * third[i]
    }
    for (; k < size; k++) {
      const density = densities[k]
      const weight = weights[at + k]
      for (let i = 0; i < totals.length; i++) totals[i] += weight * density[i]
    }
    let gain = 0
    let strays = 0
    for (let i = 0; i < totals.length; i++) {
      const count = counts[i]
      if (count === 0) continue
      const total = totals[i]
      gain += count * logRatio(total, before[i])
      before[i] = total
      strays += (scales[i] = count / total) * background[i]
    }
    this.logLikelihood += gain
    this.shares[at + size] = stray * strays
  }

  private gather(k: number, weights: Float64Array): void {
    const { cells, squares, scales, pulls, sums, shares } = this
    const { u, v } = cells
    const [rows, width] = [cells.counts.length, this.size + 1]
    const density = this.densities[k]
    const uu = squares[0]
    const uv = squares[1]
    const vv = squares[2]
    const scale0 = scales[0]
    const scale1 = scales[1]
    const scale2 = scales[2]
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
      const in0 = own * weight0 * scale0[i]
      const in1 = own * weight1 * scale1[i]
      let shots = in0 + in1
      share0 += in0
      share1 += in1
      if (rows > 2) {
        const in2 = own * weight2 * scale2[i]
        share2 += in2
        shots += in2
      }
      shots *= pulls[i]
      pulled += shots
      su += shots * u[i]
      sv += shots * v[i]
      suu += shots * uu[i]
      suv += shots * uv[i]
      svv += shots * vv[i]
    }
    shares[k] = share0
    if (rows > 1) shares[width + k] = share1
    if (rows > 2) shares[2 * width + k] = share2
    const at = k * STATISTICS
    sums[at] = share0 + share1 + share2
    sums[at + 1] = pulled
    sums[at + 2] = su
    sums[at + 3] = sv
    sums[at + 4] = suu
    sums[at + 5] = suv
    sums[at + 6] = svv
  }
}
