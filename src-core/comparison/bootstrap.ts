import { PSEUDO_COUNT } from '../calibration/models/background'
import type { Scores } from '../calibration/held-out'
import { normalised } from '../numerics/arrays'
import { indexSampler, type Random } from '../numerics/random'
import type { Channel } from '../readout/channel'
import { otherState, perState } from '../values'

export const REPLICATES = 300

/**
 * Draws channels that the held-out shots allow, by the Bayesian bootstrap. Both decoders are scored on
 * the same draw, so their ratio gets its own interval. Each state also gets half a shot that looks like
 * the other state, last in its law, which stands for the tail that was never observed.
 */
export function channelSampler(scores: Scores): (random: Random) => Channel {
  const drawAtom = perState((state) => indexSampler(scores[state].weight))
  return (random) =>
    perState((state) => {
      const own = scores[state]
      const other = scores[otherState(state)]
      const atom = drawAtom[otherState(state)](random)
      return {
        llr: own.llr.concat(other.llr[atom]),
        weight: normalised(own.weight.concat(PSEUDO_COUNT).map((count) => random.gamma(count))),
        bit: own.bit.concat(other.bit[atom]),
        signal: own.signal.concat(other.signal[atom])
      }
    })
}
