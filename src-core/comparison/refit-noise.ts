import type { Scores } from '../calibration/held-out'
import { thresholdErrors } from '../readout/channel'
import type { Interval } from '../values'

/**
 * The bootstrap takes the folds' LLRs as given. The saved fit is another one, and with few misread shots to shape its
 * tails it gains or loses against them by more than paired replicates show. `npm run coverage` checks these sizes.
 */
export interface RefitNoise {
  /** For an error of the soft decoder over another, with this many qubits. */
  ofRatio(ratio: Interval, qubits: number): Interval
  /** For any positive quantity that grows in proportion to the errors. */
  ofExcess(excess: Interval): Interval
  ofSaving(saving: Interval, excess: number): Interval
}

const STRETCH = 1.12
/** Below this, a ratio differs from 1 by rounding and by the pooling of LLRs. */
const ROUNDING = 0.002

/** Adds `extra` in quadrature to the distance to each end. */
function widened({ value, low, high }: Interval, extra: number, stretch = STRETCH): Interval {
  return {
    value,
    low: value - Math.hypot(stretch * (value - low), extra),
    high: value + Math.hypot(stretch * (high - value), extra)
  }
}

function widenedInLog(interval: Interval, extra: number, stretch = STRETCH): Interval {
  if (!(interval.low > 0)) return interval
  const { low, high } = widened(
    { value: Math.log(interval.value), low: Math.log(interval.low), high: Math.log(interval.high) },
    extra,
    stretch
  )
  return { value: interval.value, low: Math.exp(low), high: Math.min(Math.exp(high), Number.MAX_VALUE) }
}

export function refitNoise(scores: Scores): RefitNoise {
  const { minus, plus } = thresholdErrors(scores)
  const noise = 2 / (1 + minus + plus)
  return {
    ofRatio: (ratio, qubits) => widenedInLog(ratio, Math.hypot(qubits * noise, ROUNDING)),
    ofExcess: (excess) => (minus + plus < 1 ? { ...excess, low: 0 } : widenedInLog(excess, noise, 1)),
    ofSaving(saving, excess) {
      const wider = widened(saving, Math.min(1, excess) * Math.hypot(2 * noise, ROUNDING))
      return { ...wider, high: Math.min(1, wider.high) }
    }
  }
}
