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
  /** The transitions in units of the chance of resting, whose likelihood then never falls. */
  private readonly relative: Float64Array
  /** For each time and state: the likelihood of the samples from then on, up to a factor. */
  private readonly ahead: Float64Array[]
  /** Each sample's odds, and the factor by which the likelihoods were shrunk there. */
  private readonly ratios: Float64Array
  private readonly shrinks: Float64Array

  constructor(chain: Chain, length: number) {
    this.step = Float64Array.from(transitionsOf(chain))
    this.relative = this.step.map((chance) => chance / this.step[0])
    this.high = new Float64Array(length)
    this.ahead = times(3, () => new Float64Array(length))
    this.ratios = new Float64Array(length)
    this.shrinks = new Float64Array(length)
  }

  /** Returns the log-likelihood over that of staying on the low level. */
  trace(evidence: Float64Array, prior: number[]): number {
    const { ahead, first, step } = this
    const logScale = this.backward(evidence)
    const whole = prior[0] * ahead[0][0] + prior[1] * ahead[1][0] + prior[2] * ahead[2][0]
    for (let state = 0; state < 3; state++) first[state] = (prior[state] * ahead[state][0]) / whole
    this.forward(prior[0] / whole, prior[1] / whole, prior[2] / whole)
    return logScale + Math.log(whole) + (evidence.length - 1) * Math.log(step[0])
  }

  /** Returns the logarithm of the factor that `ahead` lacks at the first sample. */
  private backward(evidence: Float64Array): number {
    const { relative, ahead, ratios, shrinks } = this
    const oddsOf = odds
    const s01 = relative[1]
    const s10 = relative[3]
    const s11 = relative[4]
    const s20 = relative[6]
    const s21 = relative[7]
    const s22 = relative[8]
    const a0 = ahead[0]
    const a1 = ahead[1]
    const a2 = ahead[2]
    let b0 = 1
    let b1 = 1
    let b2 = 1
    let logScale = 0
    shrinks.fill(1)
    for (let t = evidence.length - 1; t >= 0; t--) {
      if (b0 > 1e100) {
        shrinks[t] = 1 / b0
        logScale += Math.log(b0)
        b1 /= b0
        b2 /= b0
        b0 = 1
      }
      const high = b1 * (ratios[t] = oddsOf(evidence[t]))
      a0[t] = b0
      a1[t] = high
      a2[t] = b2
      b2 = s20 * b0 + s21 * high + s22 * b2
      b1 = s10 * b0 + s11 * high
      b0 += s01 * high
    }
    return logScale
  }

  /** Each state's weight, times what lies ahead of it, is its chance given the whole trace. */
  private forward(first0: number, first1: number, first2: number): void {
    const { relative, ahead, ratios, shrinks, high, visits, departures } = this
    const s01 = relative[1]
    const s10 = relative[3]
    const s11 = relative[4]
    const s20 = relative[6]
    const s21 = relative[7]
    const s22 = relative[8]
    const a0 = ahead[0]
    const a1 = ahead[1]
    const a2 = ahead[2]
    const last = high.length - 1
    let f0 = +first0
    let f1 = +first1
    let f2 = +first2
    let v0 = 0
    let v1 = 0
    let v2 = 0
    let d0 = 0
    let d1 = 0
    for (let t = 0; t < last; t++) {
      v0 += f0 * a0[t]
      v1 += high[t] = f1 * a1[t]
      const shrink = shrinks[t]
      const resting = f0 * shrink
      const raised = f1 * (ratios[t] * shrink)
      d0 += resting * a1[t + 1]
      d1 += raised * a0[t + 1]
      f0 = resting + s10 * raised
      f1 = s01 * resting + s11 * raised
      if (f2 === 0) continue
      v2 += f2 * a2[t]
      const waiting = f2 * shrink
      f0 += s20 * waiting
      f1 += s21 * waiting
      // Numbers too small to matter would slow the processor.
      f2 = waiting < 1e-200 ? 0 : s22 * waiting
    }
    high[last] = f1 * a1[last]
    visits[0] = v0
    visits[1] = v1
    visits[2] = v2
    departures[0] = s01 * d0
    departures[1] = s10 * d1
    // No path comes back to waiting.
    departures[2] = Math.max(0, first2 * a2[0] - f2 * a2[last])
  }
}
