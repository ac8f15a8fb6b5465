import type { Interval, Pair } from '../values'
import { clamp, quantiles } from './arrays'
import { Z95 } from './elementary'

/** Wilson's score interval. With no hit, or no miss, the far end is the exact one. */
export function binomialInterval(hits: number, trials: number): Interval {
  const value = hits / trials
  if (hits === 0) return { value, low: 0, high: -Math.expm1(Math.log(0.025) / trials) }
  if (hits === trials) return { value, low: Math.exp(Math.log(0.025) / trials), high: 1 }
  const shrink = Z95 ** 2 / trials
  const centre = (value + shrink / 2) / (1 + shrink)
  const half = (Z95 * Math.sqrt((value * (1 - value) + shrink / 4) / trials)) / (1 + shrink)
  return { value, low: clamp(centre - half, 0, value), high: clamp(centre + half, value, 1) }
}

export function normalInterval(value: number, standardError: number): Interval {
  return { value, low: value - Z95 * standardError, high: value + Z95 * standardError }
}

/** The bootstrap replicates but for a `tail` at each end, widened if need be to hold the best value. */
export function percentileInterval(value: number, replicates: number[], tail = 0.025): Interval {
  const finite = replicates.filter(Number.isFinite)
  if (finite.length === 0) return { value, low: value, high: value }
  const [low, high] = quantiles(finite, null, [tail, 1 - tail])
  return { value, low: Math.min(low, value), high: Math.max(high, value) }
}

/** The mean of two independent numbers; the distances to each end add in quadrature. */
export function meanInterval({ minus, plus }: Pair<Interval>): Interval {
  const value = (minus.value + plus.value) / 2
  return {
    value,
    low: value - Math.hypot(minus.value - minus.low, plus.value - plus.low) / 2,
    high: value + Math.hypot(minus.high - minus.value, plus.high - plus.value) / 2
  }
}

export function clampedInterval({ value, low, high }: Interval, min: number, max: number): Interval {
  return { value: clamp(value, min, max), low: clamp(low, min, max), high: clamp(high, min, max) }
}

/** The best value, with ends that also hold every rival interval. */
export function spanning(best: Interval, rivals: Interval[]): Interval {
  return {
    value: best.value,
    low: Math.min(best.low, ...rivals.map(({ low }) => low)),
    high: Math.max(best.high, ...rivals.map(({ high }) => high))
  }
}

/** The second less the first, for independent numbers; the distances to each end add in quadrature. */
export function differenceInterval(first: Interval, second: Interval): Interval {
  const value = second.value - first.value
  return {
    value,
    low: value - Math.hypot(second.value - second.low, first.high - first.value),
    high: value + Math.hypot(second.high - second.value, first.value - first.low)
  }
}
