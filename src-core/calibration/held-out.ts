import { clamp, normalised, sum } from '../numerics/arrays'
import { binomialInterval, meanInterval, normalInterval, spanning } from '../numerics/intervals'
import { softPlus } from '../numerics/elementary'
import { momentsOf } from '../numerics/moments'
import { mixtureOf, thresholdErrors, type Channel, type Distribution } from '../readout/channel'
import { designEffectFor } from '../tuned-factors'
import { otherState, perState, type Interval, type Pair } from '../values'
import { PSEUDO_COUNT } from './models/background'

export interface ScoredDistribution extends Distribution {
  /** Without labels: the weights that each other allowed solution gives to the same outcomes, in one order for both states. */
  rivals?: number[][]
}

/** How each state's shots score under fits that never saw them. The weights are numbers of shots. */
export type Scores = Pair<ScoredDistribution>

/** The scores as each rival solution has them. Labelled shots have none. */
export function rivalScores(scores: Scores): Scores[] {
  return (scores.minus.rivals ?? []).map((_, rival) =>
    perState((state) => {
      const { llr, bit, signal, weight, rivals } = scores[state]
      return { llr, bit, signal, weight: rivals?.[rival] ?? weight }
    })
  )
}

export function scoredShots(scores: Scores): Pair<number> {
  return perState((state) => sum(scores[state].weight))
}

/** The factor by which the variance of these scores exceeds that of independent shots. */
export function designEffect(scores: Scores): number {
  const { minus, plus } = scoredShots(scores)
  return designEffectFor(Math.min(minus, plus))
}

/** The scores as probabilities. A state that was never misread gets half a misread shot, never an error of zero. */
export function heldOutChannel({ scores }: { scores: Scores }): Channel {
  const misread = thresholdErrors(scores)
  const channel = perState((state) => ({ ...scores[state], weight: normalised(scores[state].weight) }))
  return perState((state) =>
    misread[state] > 0
      ? channel[state]
      : mixtureOf(channel[state], channel[otherState(state)], PSEUDO_COUNT / (scoredShots(scores)[state] + 1))
  )
}

export interface SingleShotErrors extends Pair<Interval> {
  mean: Interval
}

function errorsOfOneSolution(scores: Scores, effect: number): SingleShotErrors {
  const shots = scoredShots(scores)
  const misread = thresholdErrors(scores)
  const best = thresholdErrors(heldOutChannel({ scores }))
  const errors = perState((state) => {
    const effective = misread[state] > 0 ? 1 / effect : 1
    const { low, high } = binomialInterval(effective * misread[state], effective * shots[state])
    return { value: clamp(best[state], low, high), low, high }
  })
  const mean = meanInterval(errors)
  return { ...errors, mean: misread.minus + misread.plus > 0 ? mean : { ...mean, low: 0 } }
}

/** With `isRefitted`, each fold had a threshold of its own, so the intervals widen by the design effect. */
export function singleShotErrors(scores: Scores, isRefitted = false): SingleShotErrors {
  const effect = isRefitted ? designEffect(scores) : 1
  const [best, ...rivals] = [scores, ...rivalScores(scores)].map((each) => errorsOfOneSolution(each, effect))
  const spanned = (key: keyof SingleShotErrors): Interval =>
    spanning(
      best[key],
      rivals.map((rival) => rival[key])
    )
  return { ...perState(spanned), mean: spanned('mean') }
}

/** The mean of log₂(1 + e^(∓LLR)) with equal priors, in bits. Guessing scores 1. */
export function logLoss(scores: Scores): Interval {
  return spanning(lossOfOneSolution(scores), rivalScores(scores).map(lossOfOneSolution))
}

function lossOfOneSolution(scores: Scores): Interval {
  return meanInterval(
    perState((state) => {
      const { llr, weight } = scores[state]
      const losses = llr.map((value) => softPlus(state === 'plus' ? -value : value) / Math.LN2)
      const { mean, variance } = momentsOf(losses, normalised(weight))
      const interval = normalInterval(mean, Math.sqrt(variance / sum(weight)))
      return { ...interval, low: Math.max(0, interval.low) }
    })
  )
}
