import { times } from '../../numerics/arrays'
import { transitionsOf, type Chain } from './chain'
import { odds } from './odds'

/** What one trace says of the chain's path, by the backward and forward recursions. */
export class Paths {
  /** Each sample's chance of being on the high level. */
  readonly high: Float64Array
  /** The chance of each first state. */
  readonly first = new Float64Array(3)
  /** The expected number of steps that begin in each state, and of those that leave it. */
  readonly visits = new Float64Array(3)
  readonly departures = new Float64Array(3)
  readonly step: Float64Array
  /** For each time and state: the likelihood of the samples from then on, up to a factor. */
  private readonly ahead: Float64Array[]

  constructor(chain: Chain, length: number) {
    this.step = Float64Array.from(transitionsOf(chain))
    this.high = new Float64Array(length)
    this.ahead = times(3, () => new Float64Array(length))
  }

  /** Returns the log-likelihood over that of staying on the low level. */
  trace(evidence: Float64Array, prior: number[]): number {
    const s00 = this.step[0]
    const s01 = this.step[1]
    const s10 = this.step[3]
    const s11 = this.step[4]
    const s20 = this.step[6]
    const s21 = this.step[7]
    const s22 = this.step[8]
    const [a0, a1, a2] = this.ahead
    const { high, first, visits, departures } = this
    let b0 = 1
    let b1 = 1
    let b2 = 1
    let scale = 1
    let logScale = 0
    for (let t = evidence.length - 1; t >= 0; t--) {
      b1 *= odds(evidence[t])
      const total = b0 + b1 + b2
      const shrink = 1 / total
      const n0 = (a0[t] = b0 * shrink)
      const n1 = (a1[t] = b1 * shrink)
      const n2 = (a2[t] = b2 * shrink)
      scale *= total
      if (scale > 1e200 || scale < 1e-200) {
        logScale += Math.log(scale)
        scale = 1
      }
      b0 = s00 * n0 + s01 * n1
      b1 = s10 * n0 + s11 * n1
      b2 = s20 * n0 + s21 * n1 + s22 * n2
    }

    const whole = prior[0] * a0[0] + prior[1] * a1[0] + prior[2] * a2[0]
    first.set(prior.map((chance, state) => (chance * this.ahead[state][0]) / whole))
    let p0 = first[0]
    let p1 = first[1]
    let p2 = first[2]
    let v0 = 0
    let v1 = 0
    let v2 = 0
    let d0 = 0
    let d1 = 0
    let d2 = 0
    high[0] = p1
    for (let t = 1; t < evidence.length; t++) {
      const n0 = a0[t]
      const n1 = a1[t]
      const n2 = a2[t]
      const from0 = p0 / (s00 * n0 + s01 * n1)
      const from1 = p1 / (s10 * n0 + s11 * n1)
      const from2 = p2 / (s20 * n0 + s21 * n1 + s22 * n2)
      v0 += p0
      v1 += p1
      v2 += p2
      d0 += from0 * s01 * n1
      d1 += from1 * s10 * n0
      d2 += from2 * (s20 * n0 + s21 * n1)
      p0 = n0 * (from0 * s00 + from1 * s10 + from2 * s20)
      high[t] = p1 = n1 * (from0 * s01 + from1 * s11 + from2 * s21)
      // Numbers too small to matter would slow the processor.
      p2 = p2 < 1e-100 ? 0 : n2 * from2 * s22
    }
    visits.set([v0, v1, v2])
    departures.set([d0, d1, d2])
    return logScale + Math.log(scale * whole)
  }
}
