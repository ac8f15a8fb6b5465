import { times } from '../../numerics/arrays'
import type { Fitted } from '../filter'
import { transitionsOf, type Chain } from './chain'
import type { TraceModel } from './model'
import { odds } from './odds'
import { offsetLoads, Whitener, type GaussianLevels } from './whitening'

// Each state of the chain carries its own running estimate of the shot's offset, as a Kalman filter would.
// Paths that meet in a state share their mean estimate, so one pass does what a grid of offsets would.

/** What the filter knows before it sees a trace, for each time. */
interface Course {
  step: Float64Array
  gap: Float64Array
  loads: Float64Array
  sharpness: Float64Array
  gains: Float64Array
}

function courseOf(chain: Chain, levels: GaussianLevels, gap: Float64Array): Course {
  const loads = offsetLoads(levels)
  const [sharpness, gains] = [new Float64Array(loads.length), new Float64Array(loads.length)]
  loads.reduce((variance, load, t) => {
    const spread = 1 + load ** 2 * variance
    sharpness[t] = 0.5 / spread
    gains[t] = (variance * load) / spread
    return variance / spread
  }, levels.offsetVariance)
  return { step: Float64Array.from(transitionsOf(chain)), gap, loads, sharpness, gains }
}

/** Fills in the log-likelihood, up to a constant, of the samples so far: `logs[t]` + ln `totals[t]`. */
function pass(
  { step, gap, loads, sharpness, gains }: Course,
  white: Float64Array,
  start: number,
  logs: Float64Array,
  totals: Float64Array
): void {
  const oddsOf = odds
  const { length } = loads
  const hasQ = gap.length > length
  const s00 = step[0]
  const s01 = step[1]
  const s10 = step[3]
  const s11 = step[4]
  const s20 = step[6]
  const s21 = step[7]
  const s22 = step[8]
  let p0 = start === 0 ? 1 : 0
  let p1 = start === 1 ? 1 : 0
  let p2 = start === 2 ? 1 : 0
  let i0 = 0
  let i1 = 0
  let i2 = 0
  let q0 = 0
  let q1 = 0
  let q2 = 0
  let log = 0
  for (let t = 0; t < length; t++) {
    const load = loads[t]
    const gain = gains[t]
    const sharp = sharpness[t]
    const i = white[t]
    const ri0 = i - load * i0
    const ri1 = i - gap[t] - load * i1
    let misfit0 = ri0 * ri0
    let misfit1 = ri1 * ri1
    i0 += gain * ri0
    i1 += gain * ri1
    if (hasQ) {
      const q = white[length + t]
      const rq0 = q - load * q0
      const rq1 = q - gap[length + t] - load * q1
      misfit0 += rq0 * rq0
      misfit1 += rq1 * rq1
      q0 += gain * rq0
      q1 += gain * rq1
    }
    p1 *= oddsOf(sharp * (misfit0 - misfit1))
    if (p2 > 0) {
      const ri2 = i - load * i2
      const rq2 = hasQ ? white[length + t] - load * q2 : 0
      p2 *= oddsOf(sharp * (misfit0 - ri2 * ri2 - rq2 * rq2))
      i2 += gain * ri2
      q2 += gain * rq2
    }
    const total = p0 + p1 + p2
    logs[t] = log -= sharp * misfit0
    totals[t] = total

    const a0 = p0 * s00
    const a1 = p1 * s10
    const a2 = p2 * s20
    const b0 = p0 * s01
    const b1 = p1 * s11
    const b2 = p2 * s21
    p0 = a0 + a1 + a2
    p1 = b0 + b1 + b2
    p2 = p2 < 1e-100 * total ? 0 : p2 * s22
    const restingI = (a0 * i0 + a1 * i1 + a2 * i2) / p0
    i1 = (b0 * i0 + b1 * i1 + b2 * i2) / p1
    i0 = restingI
    if (hasQ) {
      const restingQ = (a0 * q0 + a1 * q1 + a2 * q2) / p0
      q1 = (b0 * q0 + b1 * q1 + b2 * q2) / p1
      q0 = restingQ
    }
    if (!(total < 1e50 && total > 1e-50)) {
      log += Math.log(total)
      p0 /= total
      p1 /= total
      p2 /= total
    }
  }
}

/** The running log-likelihood ratio of + to −. `isFinalOnly` spares the work for all but its last value. */
export function followerWithOffset(
  { chain, starts }: TraceModel,
  levels: GaussianLevels,
  isFinalOnly = false
): Fitted['follow'] {
  const whitener = new Whitener(levels)
  const course = courseOf(chain, levels, whitener.gap)
  const { length } = course.loads
  const [minusLogs, minusTotals, plusLogs, plusTotals] = times(4, () => new Float64Array(length))
  return (trace, outputs) => {
    const white = whitener.of(trace)
    pass(course, white, starts.minus, minusLogs, minusTotals)
    pass(course, white, starts.plus, plusLogs, plusTotals)
    for (let t = isFinalOnly ? length - 1 : 0; t < length; t++)
      outputs[t] = plusLogs[t] - minusLogs[t] + Math.log(plusTotals[t] / minusTotals[t])
  }
}
