import { RIVAL_BOOTSTRAP } from '../tuned-factors'
import { PSEUDO_COUNT } from './models/background'
import { designEffect, rivalScores, type Scores } from './held-out'
import { indexSampler, type Random } from '../numerics/random'
import type { Channel } from '../readout/channel'
import { otherState, perState } from '../values'

export const REPLICATES = 300

export function dirichlet(shapes: number[], random: Random): number[] {
  const probabilities = shapes.slice()
  let total = 0
  for (let i = 0; i < shapes.length; i++) total += probabilities[i] = random.gamma(shapes[i])
  for (let i = 0; i < probabilities.length; i++) probabilities[i] /= total
  return probabilities
}

/**
 * Draws channels that the held-out shots allow, by the Bayesian bootstrap. Both decoders are scored on
 * the same draw, so their ratio gets its own interval. Each state also gets half a shot that looks like
 * the other state, as its last outcome, which stands for the tail that was never observed.
 */
function solutionSampler(scores: Scores, unseen: number): (random: Random) => Channel {
  const drawOutcome = perState((state) => indexSampler(scores[state].weight))
  const effect = designEffect(scores)
  const shapes = perState((state) => [...scores[state].weight, unseen].map((count) => count / effect))
  return (random) =>
    perState((state) => {
      const own = scores[state]
      const other = scores[otherState(state)]
      const outcome = drawOutcome[otherState(state)](random)
      return {
        llr: own.llr.concat([other.llr[outcome]]),
        weight: dirichlet(shapes[state], random),
        bit: own.bit.concat([other.bit[outcome]]),
        signal: own.signal.concat([other.signal[outcome]])
      }
    })
}

/** Without labels, each draw is about one of the rival solutions, so that percentiles span them all. */
export function channelSampler(scores: Scores): (random: Random) => Channel {
  const rivals = rivalScores(scores)
  if (rivals.length === 0) return solutionSampler(scores, PSEUDO_COUNT)
  const samplers = [scores, ...rivals].map((each) =>
    solutionSampler(each, RIVAL_BOOTSTRAP.unseenShot * PSEUDO_COUNT)
  )
  return (random) => samplers[random.below(samplers.length)](random)
}

/** The fraction of draws beyond each end of a 95% interval. */
export function tailShare(scores: Scores): number {
  return scores.minus.rivals?.length ? RIVAL_BOOTSTRAP.tail : 0.025
}
