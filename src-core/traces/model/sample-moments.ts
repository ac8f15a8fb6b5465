import { times } from '../../numerics/arrays'

export const LAGS = 4

/** Sums over shots of the samples, and of their products with earlier ones. No round of a fit changes them. */
export class SampleMoments {
  readonly shots: number
  readonly totals: Float64Array
  /** For each lag and time, over both channels. */
  readonly products: Float64Array[]

  constructor(
    traces: Float64Array[],
    private readonly length: number
  ) {
    this.shots = traces.length
    this.totals = new Float64Array(traces[0].length)
    this.products = times(LAGS + 1, () => new Float64Array(length))
    for (const trace of traces)
      for (let start = 0; start < trace.length; start += length) this.add(trace, start)
  }

  private add(trace: Float64Array, start: number): void {
    const { length, totals, products } = this
    const p0 = products[0]
    const p1 = products[1]
    const p2 = products[2]
    const p3 = products[3]
    const p4 = products[4]
    for (let t = 0, y1 = 0, y2 = 0, y3 = 0, y4 = 0; t < length; t++) {
      const y = trace[start + t]
      totals[start + t] += y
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
