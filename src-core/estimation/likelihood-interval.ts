import { clamp, linearSpace } from '../numerics/arrays'
import { pool } from '../numerics/bins'
import { profileEnd, RISE_95 } from '../numerics/profile-likelihood'
import { exactly, type Interval } from '../values'
import { logLikelihood, softDecodedEstimate } from './estimators'

export interface LikelihoodCurve {
  s: number[]
  /** ln L(s) − ln L(ŝ) */
  logLikelihood: number[]
}

const POOL_FROM = 20_000
const POOL_LEVELS = 8192

/** Pools many shots by their contrast, finely near ±1, so that the searches below cost little. */
export function pooled(
  contrasts: Float64Array,
  weights: Float64Array | null
): [Float64Array, Float64Array | null] {
  if (contrasts.length < POOL_FROM) return [contrasts, weights]
  const levelOf = (t: number): number => Math.sign(t) * (1 - Math.sqrt(Math.sqrt(1 - Math.abs(t))))
  const bins = pool(
    contrasts.length,
    (i) => Math.round(((levelOf(contrasts[i]) + 1) / 2) * POOL_LEVELS),
    weights
  )
  const means = bins.means(contrasts).map((mean) => clamp(mean, -1 + 1e-15, 1 - 1e-15))
  return [new Float64Array(means), new Float64Array(bins.weights)]
}

/**
 * The constrained estimate, and every s whose likelihood is within the 95% limit of it, which behaves at s = ±1. An
 * interval `about` the estimate is only widened: a normal approximation is too sure when few shots come from one state.
 */
export function likelihoodInterval(
  contrasts: Float64Array,
  weights: Float64Array | null,
  about = exactly(softDecodedEstimate(contrasts, weights))
): Interval {
  const { value } = about
  const peak = logLikelihood(contrasts, weights, value)
  const riseAt = (s: number): number => peak - logLikelihood(contrasts, weights, clamp(s, -1, 1))
  const towards = (from: number, end: number): number => {
    if (from === end || !(riseAt(from) < RISE_95)) return from
    const furthest = Math.abs(end - value)
    const { distance } = profileEnd({
      start: { fit: null, rise: 0 },
      refit: (distance) => ({ fit: null, distance, rise: riseAt(value + end * distance) }),
      firstStep: Math.abs(from - value) || 0.01,
      furthest,
      tolerance: 1e-6,
      mostFits: 100
    })
    return distance === furthest ? end : value + end * distance
  }
  return { value, low: towards(about.low, -1), high: towards(about.high, 1) }
}

export function likelihoodCurve(contrasts: Float64Array, weights: Float64Array | null): LikelihoodCurve {
  const { value, low, high } = likelihoodInterval(contrasts, weights)
  const peak = logLikelihood(contrasts, weights, value)
  const s = linearSpace(
    Math.max(-1, value - 1.8 * (value - low)),
    Math.min(1, value + 1.8 * (high - value)),
    61
  )
  return { s, logLikelihood: s.map((each) => logLikelihood(contrasts, weights, each) - peak) }
}
