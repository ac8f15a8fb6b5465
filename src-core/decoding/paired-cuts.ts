import type { Calibration } from '../calibration/calibration'
import { clamp, countAtOrBelow, sum, times } from '../numerics/arrays'
import { cumulative } from '../numerics/bins'
import { thresholdErrors, type Channel } from '../readout/channel'
import { perState, type Pair } from '../values'
import type { BitReadout } from './best-cut'

/** The cumulative distribution of the outcomes, taken in this order. */
function running(weights: number[], order: number[]): number[] {
  const total = sum(weights)
  return cumulative(order.map((outcome) => weights[outcome] / total))
}

/**
 * A cut's ε₋ and ε₊ in a bootstrap replicate of the scores. The scores hold the bits of the single-shot threshold only. Another
 * cut is taken to misread the shots with the most misleading LLRs, which pairs it with the soft decoder, and also the
 * imaginary shot that the bootstrap adds for the unobserved tail.
 */
export function errorsInReplicate({
  scores,
  threshold
}: Calibration): (replicate: Channel) => (cut: BitReadout) => Pair<number> {
  const orders = perState((state, row) => {
    const { llr } = scores[state]
    return times(llr.length, Number).sort((a, b) => (2 * row - 1) * (llr[a] - llr[b]))
  })
  const observed = perState((state) => running(scores[state].weight, orders[state]))
  const leastSeen = perState((state) => 0.75 / sum(scores[state].weight))
  return (replicate) => {
    const drawn = perState((state) => running(replicate[state].weight, orders[state]))
    const usual = thresholdErrors(replicate)
    return ({ threshold: own, errors }) =>
      own === threshold
        ? usual
        : perState((state) => {
            const from = observed[state]
            const to = drawn[state]
            const seen = errors[state] < leastSeen[state] ? 0 : errors[state]
            const at = clamp(countAtOrBelow(from, seen), 1, from.length - 1)
            const fraction = (seen - from[at - 1]) / (from[at] - from[at - 1]) || 0
            return to[at - 1] + fraction * (to[at] - to[at - 1]) + (1 - to[to.length - 1])
          })
  }
}
