import type { Fitted } from '../filter'
import { transitionsOf } from './chain'
import type { TraceModel } from './model'
import { odds } from './odds'
import { offsetLoads, Whitener, type GaussianLevels } from './whitening'

// Each state of the chain carries its own running estimate of the shot's offset, as a Kalman filter would.
// Paths that meet in a state share their mean estimate, so one pass does what a grid of offsets would.

/** The running log-likelihood ratio of + to −. */
export function followerWithOffset({ chain, starts }: TraceModel, levels: GaussianLevels): Fitted['follow'] {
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
  const ratios = new Float64Array(length)

  /** Multiplies or divides `ratios` by each sample's likelihood. Returns nothing of use beyond that. */
  const pass = (white: Float64Array, start: number, outputs: Float64Array, isFirst: boolean): void => {
    const [s00, s01, , s10, s11, , s20, s21, s22] = step
    let [p0, p1, p2] = [Number(start === 0), Number(start === 1), Number(start === 2)]
    let [i0, i1, i2, q0, q1, q2, logs, product] = [0, 0, 0, 0, 0, 0, 0, 1]
    for (let t = 0; t < length; t++) {
      const [load, gain, i, q] = [loads[t], gains[t], white[t], hasQ ? white[length + t] : 0]
      const [ri0, ri1, ri2] = [i - load * i0, i - load * i1 - gap[t], i - load * i2]
      const [rq0, rq1, rq2] = [q - load * q0, hasQ ? q - load * q1 - gap[length + t] : 0, q - load * q2]
      const misfit = ri0 * ri0 + rq0 * rq0
      p1 *= odds(sharpness[t] * (misfit - ri1 * ri1 - rq1 * rq1))
      if (p2 > 0) p2 *= odds(sharpness[t] * (misfit - ri2 * ri2 - rq2 * rq2))
      const total = p0 + p1 + p2
      logs -= sharpness[t] * misfit
      if (isFirst) [outputs[t], ratios[t]] = [logs, total]
      else outputs[t] = logs - outputs[t] + Math.log((product *= total / ratios[t]))
      if (product > 1e100 || product < 1e-100) [logs, product] = [logs + Math.log(product), 1]

      const [ni0, ni1, nq0, nq1] = [i0 + gain * ri0, i1 + gain * ri1, q0 + gain * rq0, q1 + gain * rq1]
      i2 += gain * ri2
      q2 += gain * rq2
      const [a0, a1, a2, b0, b1, b2] = [p0 * s00, p1 * s10, p2 * s20, p0 * s01, p1 * s11, p2 * s21]
      const [toRest, toHigh] = [a0 + a1 + a2, b0 + b1 + b2]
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
