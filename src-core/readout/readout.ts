import type { ShotFunction } from '../values'
import type { Channel } from './channel'
import type { Threshold } from './threshold'

/** Writes ln P(O|−) and ln P(O|+) into `out`. One-dimensional readouts ignore `y`. */
export type LogDensities = (x: number, y: number, out: Float64Array) => void

/** A readout with known densities. Decoders and estimators see only the `Channel` that it gives. */
export interface Readout {
  threshold: Threshold
  logDensities: LogDensities
  discretise(): Channel
}

/** No shot is surer than this, so that a sum of LLRs stays finite under any model. */
export const MAX_LLR = 100

/** ln P(O|+)/P(O|−): one factor of Eq. (3). */
export function logLikelihoodRatio(logDensities: LogDensities): ShotFunction {
  const out = new Float64Array(2)
  return (x, y) => {
    logDensities(x, y, out)
    return Math.max(-MAX_LLR, Math.min(MAX_LLR, out[1] - out[0])) || 0
  }
}
