import { sum } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { findRoot, minimise } from '../numerics/optimise'
import { RISE_95 } from '../numerics/profile-likelihood'
import type { Decoders, Interval } from '../values'

// From counts of logical failures to errors per round, their ratio, Λ and the distance that a target needs.

export interface Failures extends Decoders<number> {
  both: number
}

/** One decoder's failures in one run. */
export interface Count {
  distance: number
  rounds: number
  shots: number
  failures: number
}

/** The chance of a flip in each round that gives this chance of an odd number of flips in all. */
export function perRound(logicalError: number, rounds: number): number {
  return logicalError >= 0.5 ? 0.5 : -Math.expm1(Math.log1p(-2 * logicalError) / rounds) / 2
}

function overRounds(errorPerRound: number, rounds: number): number {
  return errorPerRound >= 0.5 ? 0.5 : -Math.expm1(rounds * Math.log1p(-2 * errorPerRound)) / 2
}

/** Soft over thresholded failures on the same shots, with the score interval of Tang, Tang and Chan (2003). */
export function pairedRatio({ thresholded, soft, both }: Failures): Interval | null {
  if (thresholded === 0) return null
  const only = thresholded - both
  const either = soft + only
  const score = (ratio: number): number => {
    const linear = thresholded * ratio ** 2 - soft - 2 * only
    const root = Math.sqrt(Math.max(0, linear ** 2 - 4 * (1 - ratio ** 2) * only * either))
    const variance = (root - linear) / 2 + either * (ratio - 1)
    return (soft - ratio * thresholded) / Math.sqrt(Math.max(variance, 1e-300))
  }
  const value = soft / thresholded
  return {
    value,
    low: soft === 0 ? 0 : findRoot((ratio) => score(ratio) - Z95, 0, value),
    high: findRoot((ratio) => score(ratio) + Z95, 20 * (value + 1), value)
  }
}

/** Half the binomial deviance of some runs, given the logarithm of each one's error per round. */
function misfit(counts: Count[], logErrorAt: (distance: number) => number): number {
  const term = (seen: number, expected: number): number => (seen > 0 ? seen * Math.log(seen / expected) : 0)
  return sum(
    counts.map(({ distance, rounds, shots, failures }) => {
      const expected = shots * overRounds(Math.exp(Math.max(logErrorAt(distance), -600)), rounds)
      return term(failures, expected) + term(shots - failures, shots - expected)
    })
  )
}

/** The error per round that best explains runs of different lengths, with its likelihood interval. */
export function pooledPerRound(counts: Count[]): Interval {
  const [least, most] = [-60, Math.log(0.5)]
  const cost = (logError: number): number => misfit(counts, () => logError)
  const isSeen = counts.some(({ failures }) => failures > 0)
  const best = isSeen ? findRoot((at) => cost(at - 1e-6) - cost(at), least, most) : least
  const allowed = cost(best) + RISE_95 * Math.max(1, (2 * cost(best)) / Math.max(1, counts.length - 1))
  const end = (bound: number): number => Math.exp(findRoot((at) => cost(at) - allowed, best, bound))
  return { value: isSeen ? Math.exp(best) : 0, low: isSeen ? end(least) : 0, high: end(most) }
}

export interface Suppression {
  lambda: Interval
  /** The distance, not rounded, at which the error per round is the target. Null unless Λ is surely above 1. */
  distanceFor(target: number): Interval | null
}

/**
 * Fits an error per round that falls by Λ as the distance grows by 2. The intervals are profile likelihoods, widened
 * where the runs scatter about that law by more than chance. Null unless failures were seen at two distances.
 */
export function suppression(counts: Count[]): Suppression | null {
  const failed = counts.filter(({ failures }) => failures > 0)
  const [first, last] = [failed[0], failed.findLast(({ distance }) => distance !== failed[0].distance)]
  if (!last) return null
  const logErrorOf = ({ failures, shots, rounds }: Count): number =>
    Math.log(perRound(failures / shots, rounds))
  const cost = (logError: number, at: number, logLambda: number): number =>
    misfit(counts, (distance) => logError - (logLambda * (distance - at)) / 2)
  const best = minimise(
    ([logError, logLambda]) => cost(logError, first.distance, logLambda),
    [logErrorOf(first), (2 * (logErrorOf(first) - logErrorOf(last))) / (last.distance - first.distance)],
    [0.1, 0.1],
    1e-7
  )
  const [level, slope] = best.point
  const scatter = counts.length > 2 ? (2 * best.value) / (counts.length - 2) : 1
  const excess = (profiled: (free: number) => number, start: number, step: number): number =>
    minimise(([free]) => profiled(free), [start], [step]).value - best.value - RISE_95 * Math.max(1, scatter)
  const lambdaAt = (bound: number): number =>
    Math.exp(
      findRoot((fixed) => excess((free) => cost(free, first.distance, fixed), level, 0.1), slope, bound, 30)
    )
  const lambda = { value: Math.exp(slope), low: lambdaAt(slope - 8), high: lambdaAt(slope + 8) }
  return {
    lambda,
    distanceFor(target) {
      if (!(lambda.low > 1)) return null
      const fall = level - Math.log(target)
      const value = first.distance + (2 * fall) / slope
      const excessAt = (distance: number): number => {
        const start = distance > first.distance + 2 ? (2 * fall) / (distance - first.distance) : slope
        return excess((free) => cost(Math.log(target), distance, free), start, Math.abs(start) / 20 + 1e-9)
      }
      const reach = last.distance + (4 * (Math.abs(fall) + 5)) / Math.log(lambda.low)
      return {
        value,
        low: value > 1 ? findRoot(excessAt, value, 1, 30) : value,
        high: findRoot(excessAt, value, value + reach, 40)
      }
    }
  }
}
