import type { Scores } from '../calibration/held-out'
import { clamp, countAtOrBelow, sum, times } from '../numerics/arrays'
import type { Channel } from '../readout/channel'
import { perState, type Pair } from '../values'

/** The share of the weight in the first none, one, two… of the atoms in `order`. */
function running(weights: number[], order: number[]): number[] {
  const total = sum(weights)
  const shares = new Array<number>(order.length + 1).fill(0)
  for (let i = 0, share = 0; i < order.length; i++) shares[i + 1] = share += weights[order[i]] / total
  return shares
}

/**
 * A cut's ε₋ and ε₊ in a bootstrap replicate of the scores. Its misread shots are taken to be those with the
 * most misleading LLRs, which pairs it with the soft decoder. The imaginary shot in the unseen tail is misread too.
 */
export function errorsInReplicate(
  scores: Scores
): (replicate: Channel) => (errors: Pair<number>) => Pair<number> {
  const orders = perState((state, row) => {
    const { llr } = scores[state]
    return times(llr.length, Number).sort((a, b) => (2 * row - 1) * (llr[a] - llr[b]))
  })
  const observed = perState((state) => running(scores[state].weight, orders[state]))
  const leastSeen = perState((state) => 0.75 / sum(scores[state].weight))
  return (replicate) => {
    const drawn = perState((state) => running(replicate[state].weight, orders[state]))
    return (errors) =>
      perState((state) => {
        const from = observed[state]
        const to = drawn[state]
        const seen = errors[state] < leastSeen[state] ? 0 : errors[state]
        const at = clamp(countAtOrBelow(from, seen), 1, from.length - 1)
        const share = (seen - from[at - 1]) / (from[at] - from[at - 1]) || 0
        return to[at - 1] + share * (to[at] - to[at - 1]) + (1 - to[to.length - 1])
      })
  }
}
