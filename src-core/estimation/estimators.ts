import { clamp } from '../numerics/arrays'
import type { Pair } from '../values'

export interface Estimators<T> {
  thresholdedAverage: T
  softAverage: T
  softDecoded: T
}
export type Estimator = keyof Estimators<unknown>
export const ESTIMATORS: readonly Estimator[] = ['thresholdedAverage', 'softAverage', 'softDecoded']

export function perEstimator<T>(make: (estimator: Estimator) => T): Estimators<T> {
  return {
    thresholdedAverage: make('thresholdedAverage'),
    softAverage: make('softAverage'),
    softDecoded: make('softDecoded')
  }
}

/** The s for which a quantity with these means in the two states has the observed mean: Eq. (S.35). */
export function biasCorrected(observedMean: number, stateMeans: Pair<number>): number {
  return (2 * observedMean - stateMeans.plus - stateMeans.minus) / (stateMeans.plus - stateMeans.minus)
}

/** s_TA, Eqs. (S.20) and (S.21). It is unconstrained and can leave [−1, 1]. */
export function thresholdedAverage(fractionReadPlus: number, errors: Pair<number>): number {
  return biasCorrected(fractionReadPlus, { minus: errors.minus, plus: 1 - errors.plus })
}

/** t = P(+|O) − P(−|O) at equal priors. A shot's likelihood is proportional to 1 + s·t. */
export function contrastOf(llr: number): number {
  return Math.tanh(clamp(llr, -34, 34) / 2)
}

/** ln L(s), up to a constant: N times Eq. (S.16). */
export function logLikelihood(contrasts: Float64Array, weights: Float64Array | null, s: number): number {
  let total = 0
  for (let i = 0; i < contrasts.length; i++)
    total += (weights ? weights[i] : 1) * Math.log1p(s * contrasts[i])
  return total
}

/** s_SD: the maximum of the concave likelihood on [−1, 1], by Newton steps kept inside a bracket. */
export function softDecodedEstimate(
  contrasts: Float64Array,
  weights: Float64Array | null,
  start = 0
): number {
  let low = -1
  let high = 1
  let s = clamp(start, -0.99, 0.99)
  for (let iteration = 0; iteration < 100; iteration++) {
    let slope = 0
    let curvature = 0
    for (let i = 0; i < contrasts.length; i++) {
      const score = contrasts[i] / (1 + s * contrasts[i])
      const weighted = weights ? weights[i] * score : score
      slope += weighted
      curvature += weighted * score
    }
    if (slope === 0) return s
    if (slope > 0) low = s
    else high = s
    const step = slope / curvature
    // Next to an end the curvature can be huge, so a short step proves nothing there.
    if (Math.abs(step) < 1e-4 * (1 - Math.abs(s))) return s + step
    if (high - low < 1e-9) return high === 1 ? 1 : low === -1 ? -1 : s
    const newton = s + step
    if (newton >= high && high === 1) s = 1 - (1 - s) / 100
    else if (newton <= low && low === -1) s = -1 + (1 + s) / 100
    else s = newton > low && newton < high ? newton : (low + high) / 2
  }
  return s
}
