import type { Fitted } from '../filter'
import { transitionsOf } from './chain'
import type { TraceModel } from './model'
import { odds } from './odds'
import { offsetLoads, Whitener, type GaussianLevels } from './whitening'

// Each state of the chain carries its own running estimate of the shot's offset, as a Kalman filter would.
// Paths that meet in a state share their mean estimate, so one pass does what a grid of offsets would.

/** The running log-likelihood ratio of + to −. `isFinalOnly` spares the work for all but its last value. */
export function followerWithOffset(
  { chain, starts }: TraceModel,
  levels: GaussianLevels,
  isFinalOnly = false
): Fitted['follow'] {
  const whitener = new Whitener(levels)
  const [loads, { gap }] = [offsetLoads(levels), whitener]
  const { length } = loads
  const [sharpness, gains] = [new Float64Array(length), new Float64Array(length)]
  loads.reduce((variance, load, t) => {
    const spread = 1 + load ** 2 * variance
    sharpness[t] = 0.5 / spread
    gains[t] = (variance * load) / spread
    return variance / spread
  }, levels.offsetVariance)
  const step = Float64Array.from(transitionsOf(chain))
  const hasQ = gap.length > length
  const totals = new Float64Array(length)

  /** The first pass leaves its likelihoods in `outputs` and `totals`, and the second divides by them. */
  const pass = (white: Float64Array, start: number, outputs: Float64Array, isFirst: boolean): void => {
    const s00 = step[0]
    const s01 = step[1]
    const s10 = step[3]
    const s11 = step[4]
    const s20 = step[6]
    const s21 = step[7]
    const s22 = step[8]
    let p0 = Number(start === 0)
    let p1 = Number(start === 1)
    let p2 = Number(start === 2)
    let i0 = 0
    let i1 = 0
    let i2 = 0
    let q0 = 0
    let q1 = 0
    let q2 = 0
    let logs = 0
    let product = 1
    for (let t = 0; t < length; t++) {
      const load = loads[t]
      const gain = gains[t]
      const i = white[t]
      const q = hasQ ? white[length + t] : 0
      const ri0 = i - load * i0
      const ri1 = i - load * i1 - gap[t]
      const ri2 = i - load * i2
      const rq0 = q - load * q0
      const rq1 = hasQ ? q - load * q1 - gap[length + t] : 0
      const rq2 = q - load * q2
      const misfit = ri0 * ri0 + rq0 * rq0
      p1 *= odds(sharpness[t] * (misfit - ri1 * ri1 - rq1 * rq1))
      if (p2 > 0) p2 *= odds(sharpness[t] * (misfit - ri2 * ri2 - rq2 * rq2))
      const total = p0 + p1 + p2
      logs -= sharpness[t] * misfit
      if (isFirst) {
        outputs[t] = logs
        totals[t] = total
      } else {
        product *= total / totals[t]
        if (!isFinalOnly || t === length - 1) outputs[t] = logs - outputs[t] + Math.log(product)
      }
      if (product > 1e100 || product < 1e-100) {
        logs += Math.log(product)
        product = 1
      }

      const ni0 = i0 + gain * ri0
      const ni1 = i1 + gain * ri1
      const nq0 = q0 + gain * rq0
      const nq1 = q1 + gain * rq1
      i2 += gain * ri2
      q2 += gain * rq2
      const a0 = p0 * s00
      const a1 = p1 * s10
      const a2 = p2 * s20
      const b0 = p0 * s01
      const b1 = p1 * s11
      const b2 = p2 * s21
      const toRest = a0 + a1 + a2
      const toHigh = b0 + b1 + b2
      i0 = (a0 * ni0 + a1 * ni1 + a2 * i2) / toRest
      i1 = (b0 * ni0 + b1 * ni1 + b2 * i2) / toHigh
      if (hasQ) {
        q0 = (a0 * nq0 + a1 * nq1 + a2 * q2) / toRest
        q1 = (b0 * nq0 + b1 * nq1 + b2 * q2) / toHigh
      }
      p0 = toRest / total
      p1 = toHigh / total
      p2 = p2 < 1e-100 ? 0 : (p2 * s22) / total
    }
  }
  return (trace, outputs) => {
    const white = whitener.of(trace)
    pass(white, starts.minus, outputs, true)
    pass(white, starts.plus, outputs, false)
  }
}
