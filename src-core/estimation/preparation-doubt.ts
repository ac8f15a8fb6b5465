import { Z95 } from '../numerics/elementary'
import { perState, type Interval, type Pair } from '../values'

/** How the uncertainty of the calibration's preparation errors enters an estimate from which they are removed. */
export interface PreparationDoubt {
  /** From the errors whose intervals exclude zero, at this s relative to the prepared states. */
  standardError(relative: number): number
  /** An error with only an upper bound may be exactly zero, and then biases s one way. So its range adds linearly. */
  widened(removed: Interval, relative: Interval, limit: number): Interval
}

export function preparationDoubt(errors: Pair<Interval> | null): PreparationDoubt {
  if (!errors) return { standardError: () => 0, widened: (removed) => removed }
  const noise = perState((state) => {
    const { value, low, high } = errors[state]
    return low > 0 ? Math.max(high - value, value - low) / Z95 : 0
  })
  const room = perState((state) => {
    const { value, low, high } = errors[state]
    return low > 0 ? { below: 0, above: 0 } : { below: value, above: high - value }
  })
  // s grows with the error of − in proportion to the fraction of −, and falls with that of + likewise.
  const reach = (s: number, minus: number, plus: number): number =>
    Math.max(0, 1 - s) * minus + Math.max(0, 1 + s) * plus
  return {
    standardError: (s) => Math.hypot((1 - s) * noise.minus, (1 + s) * noise.plus),
    widened: ({ value, low, high }, relative, limit) => ({
      value,
      low: Math.max(-limit, low - reach(relative.low, room.minus.below, room.plus.above)),
      high: Math.min(limit, high + reach(relative.high, room.minus.above, room.plus.below))
    })
  }
}
