import { clamp, quantiles, sum } from '../numerics/arrays'
import type { Sample } from '../shots/sample'
import { channelsOf } from './parts'

const SHOTS_TO_JUDGE = 10_000
const SHOTS_FOR_BOUNDS = 200

interface Spread {
  count: number
  mean: number
  variance: number
}

/** Stray values are pulled in, so that one of them does not hide a difference. */
function spreadOf(values: Float64Array, weights: Float64Array | null): Spread {
  const step = weights ? 1 : Math.ceil(values.length / SHOTS_TO_JUDGE)
  const few = new Float64Array(SHOTS_FOR_BOUNDS)
  for (let i = 0; i < few.length; i++) few[i] = values[Math.floor((i * values.length) / few.length)]
  const [low, high] = quantiles(few, null, [0.02, 0.98])
  const reach = weights ? Infinity : high - low || Infinity
  let [count, total, squares] = [0, 0, 0]
  for (let i = 0; i < values.length; i += step) {
    const offset = clamp(values[i], low - reach, high + reach) - low
    const weight = weights?.[i] ?? 1
    count += weight
    total += weight * offset
    squares += weight * offset * offset
  }
  return { count, mean: low + total / count, variance: Math.max(0, squares / count - (total / count) ** 2) }
}

export interface Contrast {
  /** Between the means, in standard deviations. */
  distance: number
  /** Whether the means or the widths differ beyond chance. */
  isSignificant: boolean
}

/** How two sets of shots, or two histograms, differ. */
export function contrastOf(first: Sample, second: Sample): Contrast {
  const others = channelsOf(second)
  const pairs = channelsOf(first).map((values, i) => [
    spreadOf(values, first.weight),
    spreadOf(others[i], second.weight)
  ])
  const squared = (scale: (a: Spread, b: Spread) => number): number =>
    sum(pairs.map(([a, b]) => (a.mean - b.mean) ** 2 / scale(a, b) || 0))
  const widthsDiffer = pairs.some(
    ([a, b]) => Math.abs(Math.log(a.variance / b.variance)) > 0.3 + 8 * Math.sqrt(1 / a.count + 1 / b.count)
  )
  return {
    distance: Math.sqrt(squared((a, b) => (a.variance + b.variance) / 2)),
    isSignificant: widthsDiffer || squared((a, b) => a.variance / a.count + b.variance / b.count) > 20
  }
}
