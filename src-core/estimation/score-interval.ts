import { findRoot } from '../numerics/optimise'
import { normalCdf } from '../numerics/special'
import { perState, type Interval, type Pair } from '../values'
import { momentsOf, type Moments } from '../numerics/moments'
import { biasCorrected } from './estimators'

export interface SkewedMoments extends Moments {
  /** The third central moment. */
  third: number
}

export function skewedMomentsOf(values: number[], weights: number[]): SkewedMoments {
  const moments = momentsOf(values, weights)
  const third = values.reduce((total, value, i) => total + weights[i] * (value - moments.mean) ** 3, 0)
  return { ...moments, third }
}

/** The mean of some quantity in an experiment, and how that quantity behaved in the calibration. */
export interface MeanComparison {
  mean: number
  shots: number
  /** A floor on the quantity's variance in the experiment, for strays that the calibration never saw. */
  leastVariance: number
  states: Pair<SkewedMoments>
  calibrationShots: Pair<number>
}

/** The values that s may take, and any further standard error at each. */
export interface Constraint {
  min: number
  max: number
  extraError(s: number): number
}

const SIGNIFICANCE = 0.05
/** Where the search for an end gives up, since the calibration allows states of equal mean. */
const FARTHEST = 1000

/** A skewed quantity's variance moves with its mean, as p(1 − p) does with p. */
function shiftedVariance({ variance, third }: SkewedMoments, shift: number): number {
  if (!(variance > 0)) return 0
  const change = (third / variance) * shift
  return change >= 0 ? variance + change : (variance * variance) / (variance - change)
}

/**
 * The standard error of the estimate if the truth is `s`, as in Wilson's interval. The calibration's means are refitted
 * to that s and their variances follow, which matters when it saw few errors.
 */
function standardErrorAt(comparison: MeanComparison, s: number): number {
  const { mean, shots, leastVariance, states, calibrationShots } = comparison
  const prior = { minus: (1 - s) / 2, plus: (1 + s) / 2 }
  const gap = states.plus.mean - states.minus.mean
  const miss = mean - prior.minus * states.minus.mean - prior.plus * states.plus.mean
  let shift = { minus: 0, plus: 0 }
  let total = 0
  for (let round = 0; round < 6; round++) {
    const variance = perState((state) => shiftedVariance(states[state], shift[state]))
    const pull = perState((state) => (prior[state] * variance[state]) / calibrationShots[state])
    const ofOneShot =
      prior.minus * variance.minus + prior.plus * variance.plus + prior.minus * prior.plus * gap * gap
    total = Math.max(ofOneShot, leastVariance) / shots + prior.minus * pull.minus + prior.plus * pull.plus
    if (!(total > 0)) return 0
    shift = perState((state) => (miss * pull[state]) / total)
  }
  return (2 * Math.sqrt(total)) / Math.abs(gap)
}

/**
 * The p-value of Feldman and Cousins, in units of the standard error: the estimate misses by `miss`,
 * and the constraint leaves `below` and `above` of room. Without a constraint it is the two-sided one.
 */
function constrainedPValue(miss: number, below: number, above: number): number {
  const overshoot = Math.max(0, miss - above, -miss - below)
  const distance = Math.sqrt(miss * miss - overshoot * overshoot)
  const tail = (room: number): number =>
    normalCdf(distance <= room ? -distance : -(room * room + distance * distance) / (2 * room))
  return tail(below) + tail(above)
}

/** The bias-corrected mean, and every s that the experiment and the calibration together allow at 95%. */
export function scoreInterval(comparison: MeanComparison, { min, max, extraError }: Constraint): Interval {
  const free = biasCorrected(
    comparison.mean,
    perState((state) => comparison.states[state].mean)
  )
  const value = Math.min(max, Math.max(min, free))
  const errorAt = (s: number): number => Math.hypot(standardErrorAt(comparison, s), extraError(s), 1e-12)
  const margin = (s: number): number => {
    const error = errorAt(s)
    return constrainedPValue((free - s) / error, (s - min) / error, (max - s) / error) - SIGNIFICANCE
  }
  const towards = (limit: number): number => {
    let inside = value
    for (let step = Math.max(errorAt(value), 1e-9); step < FARTHEST && inside !== limit; step *= 2) {
      const next = limit > value ? Math.min(limit, value + step) : Math.max(limit, value - step)
      if (margin(next) < 0) return findRoot((s) => -margin(s), next, inside, 24)
      inside = next
    }
    return inside
  }
  return { value, low: towards(min), high: towards(max) }
}
