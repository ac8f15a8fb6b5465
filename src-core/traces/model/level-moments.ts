import { dot, sum, times } from '../../numerics/arrays'
import { solve } from '../../numerics/linear-system'

const LAGS = 4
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

  constructor(
    private readonly length: number,
    private readonly channels: number
  ) {
    this.high = new Float64Array(length)
    this.all = new Float64Array(length * channels)
    this.onHigh = times(LAGS + 1, () => new Float64Array(length * channels))
    this.products = times(LAGS + 1, () => new Float64Array(length))
  }

  add(mixed: Float64Array, offsets: Float64Array, high: Float64Array): void {
    const { length, all } = this
    const [h0, h1, h2, h3, h4] = this.onHigh
    const [p0, p1, p2, p3, p4] = this.products
    this.shots++
    for (let t = 0; t < length; t++) this.high[t] += high[t]
    for (let channel = 0; channel < this.channels; channel++) {
      const offset = offsets[channel]
      for (let t = 0, at = channel * length, y1 = 0, y2 = 0, y3 = 0, y4 = 0; t < length; t++, at++) {
        const y = mixed[at] - offset
        const chance = high[t]
        all[at] += y
        h0[at] += chance * y
        h1[at] += chance * y1
        h2[at] += chance * y2
        h3[at] += chance * y3
        h4[at] += chance * y4
        p0[t] += y * y
        p1[t] += y * y1
        p2[t] += y * y2
        p3[t] += y * y3
        p4[t] += y * y4
        y4 = y3
        y3 = y2
        y2 = y1
        y1 = y
      }
    }
  }

  /** The products at time `t` of the samples `j` and `k` steps back, about the means of their level. */
  private scatter(t: number, j: number, k: number): number {
    if (Math.max(j, k) > t) return 0
    const [high, low] = [this.high[t] + 1e-9, this.shots - this.high[t] + 1e-9]
    let total = this.products[Math.abs(j - k)][t - Math.min(j, k)]
    for (let at = t; at < this.all.length; at += this.length) {
      const [first, second] = [this.onHigh[j][at], this.onHigh[k][at]]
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
