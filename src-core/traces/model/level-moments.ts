import { dot, sum, times } from '../../numerics/arrays'
import { solve } from '../../numerics/linear-algebra'
import { LAGS, type SampleMoments } from './sample-moments'

/** A sample with less chance than this of being on the high level adds nothing to it. */
const LEAST_CHANCE = 1e-7
/** A memory weaker than this is left out, however many samples show it. */
const FAINTEST_MEMORY = 0.025

/** Sums over shots, for each time and level, of the samples and of their products with earlier ones. */
export class LevelMoments {
  shots = 0
  /** How many shots are on the high level at each time. */
  readonly high: Float64Array
  private readonly all: Float64Array
  private readonly onHigh: Float64Array[]
  private readonly products: Float64Array[]
  /** Sums over shots: of each channel's offset, of their squares, and of their products with each sample. */
  private readonly offsets: Float64Array
  private offsetSquares = 0
  private readonly withOffsets: Float64Array

  constructor(
    private readonly length: number,
    private readonly channels: number
  ) {
    this.high = new Float64Array(length)
    this.all = new Float64Array(length * channels)
    this.onHigh = times(LAGS + 1, () => new Float64Array(length * channels))
    this.products = times(LAGS + 1, () => new Float64Array(length))
    this.offsets = new Float64Array(channels)
    this.withOffsets = new Float64Array(length)
  }

  add(mixed: Float64Array, offsets: Float64Array, high: Float64Array): void {
    this.shots++
    for (let channel = 0; channel < this.channels; channel++) {
      this.addHigh(mixed, channel, offsets[channel], high)
      if (offsets[channel] !== 0) this.addOffset(mixed, channel, offsets[channel])
    }
  }

  private addHigh(mixed: Float64Array, channel: number, offset: number, high: Float64Array): void {
    const { length, onHigh, high: counts } = this
    const h0 = onHigh[0]
    const h1 = onHigh[1]
    const h2 = onHigh[2]
    const h3 = onHigh[3]
    const h4 = onHigh[4]
    const least = +LEAST_CHANCE
    for (let t = 0, at = channel * length, y1 = 0, y2 = 0, y3 = 0, y4 = 0; t < length; t++, at++) {
      const y = mixed[at] - offset
      const chance = high[t]
      if (chance > least) {
        if (channel === 0) counts[t] += chance
        h0[at] += chance * y
        h1[at] += chance * y1
        h2[at] += chance * y2
        h3[at] += chance * y3
        h4[at] += chance * y4
      }
      y4 = y3
      y3 = y2
      y2 = y1
      y1 = y
    }
  }

  private addOffset(mixed: Float64Array, channel: number, offset: number): void {
    const { length, withOffsets } = this
    this.offsets[channel] += offset
    this.offsetSquares += offset * offset
    for (let t = 0, at = channel * length; t < length; t++, at++) withOffsets[t] += offset * mixed[at]
  }

  /** Completes the sums, once all shots are added, from those of the same shots with their offsets left in. */
  complete({ totals, products }: SampleMoments): void {
    const { length, offsets, offsetSquares, withOffsets } = this
    totals.forEach((total, at) => (this.all[at] = total - offsets[Math.floor(at / length)]))
    this.products.forEach((own, lag) => {
      for (let t = lag; t < length; t++)
        own[t] = products[lag][t] - withOffsets[t] - withOffsets[t - lag] + offsetSquares
    })
  }

  /** The products at time `t` of the samples `j` and `k` steps back, about the means of their level. */
  private scatter(t: number, j: number, k: number): number {
    if (Math.max(j, k) > t) return 0
    const high = this.high[t] + 1e-9
    const low = this.shots - this.high[t] + 1e-9
    let total = this.products[Math.abs(j - k)][t - Math.min(j, k)]
    for (let at = t; at < this.all.length; at += this.length) {
      const first = this.onHigh[j][at]
      const second = this.onHigh[k][at]
      total -= (first * second) / high + ((this.all[at - j] - first) * (this.all[at - k] - second)) / low
    }
    return total
  }

  /** The regression of a sample on as many earlier ones as matter. */
  memory(): number[] {
    const most = Math.min(LAGS, Math.floor(this.length / 6))
    const later = times(this.length - most, (t) => t + most)
    const matrix = times(most + 1, (j) =>
      times(most + 1, (k) => sum(later.map((t) => this.scatter(t, j, k))))
    )
    const faint = Math.max(FAINTEST_MEMORY, 4 / Math.sqrt(this.shots * later.length))
    for (let order = most; order > 0; order--) {
      const rows = matrix.slice(1, order + 1)
      const shares = solve(
        rows.map((row) => row.slice(1, order + 1)),
        rows.map(([first]) => first)
      )
      if (Math.abs(shares[order - 1]) > faint && shares.every(Number.isFinite)) return shares
    }
    return []
  }

  /** Of what the memory leaves. The first samples lack earlier ones, and each has a variance of its own. */
  variances(memory: number[]): number[] {
    const taps = [1, ...memory.map((share) => -share)]
    const each = times(this.length, (t) => {
      const images = taps.map((_, j) => sum(taps.map((tap, k) => tap * this.scatter(t, j, k))))
      return Math.max(1e-12, dot(taps, images) / (this.channels * (this.shots - 2)))
    })
    const steady = sum(each.slice(memory.length)) / (this.length - memory.length)
    return each.map((own, t) => (t < memory.length ? Math.max(own, steady / 4) : steady))
  }

  /** The totals of what the memory leaves: over all shots, and over those on the high level. */
  totals(memory: number[]): { all: Float64Array; high: Float64Array } {
    const less = (at: number, earlier: (back: number) => number): number =>
      earlier(0) - sum(memory.slice(0, at % this.length).map((share, k) => share * earlier(k + 1)))
    return {
      all: this.all.map((_, at) => less(at, (back) => this.all[at - back])),
      high: this.all.map((_, at) => less(at, (back) => this.onHigh[back][at]))
    }
  }
}
