import { clamp, dot } from '../numerics/arrays'
import { momentsOf, type Moments } from '../numerics/moments'
import { thresholdErrors, type Channel } from '../readout/channel'
import { perState, type Pair } from '../values'
import type { Estimators } from './estimators'

/** N·ζ for the bias-corrected average of any quantity with these moments, Eqs. (S.24) and (S.37). */
export function scaledMseOfAverage({ minus, plus }: Pair<Moments>, s0: number): number {
  const within = ((1 + s0) * plus.variance + (1 - s0) * minus.variance) / 2
  const scaled = within / ((plus.mean - minus.mean) / 2) ** 2 + (1 - s0 * s0)
  return Number.isNaN(scaled) ? UNMEASURABLE : Math.min(scaled, UNMEASURABLE)
}

/** Stands for an infinite MSE or Fisher information, which JSON cannot hold. */
export const UNMEASURABLE = 1e12

export function bitMoments(errors: Pair<number>): Pair<Moments> {
  return perState((state) => ({
    mean: state === 'plus' ? 1 - errors.plus : errors.minus,
    variance: errors[state] * (1 - errors[state])
  }))
}

/** ∂ ln P(O|s)/∂s for each outcome of each state. */
export function scoresAt(channel: Channel, s: number): Pair<number[]> {
  const scoresOf = (llrs: number[]): number[] => {
    const scores = llrs.slice()
    for (let i = 0; i < scores.length; i++) {
      const ratio = Math.exp(clamp(llrs[i], -100, 100))
      scores[i] = (ratio - 1) / ((1 + s) * ratio + (1 - s))
    }
    return scores
  }
  const minus = scoresOf(channel.minus.llr)
  return { minus, plus: channel.plus.llr === channel.minus.llr ? minus.slice() : scoresOf(channel.plus.llr) }
}

export function scoreMoments(channel: Channel, scores: Pair<number[]>): Pair<Moments> {
  return perState((state) => momentsOf(scores[state], channel[state].weight))
}

/** F(s₀), Eq. (S.28), for a channel whose LLRs are the true ones. */
export function fisherInformation(channel: Channel, s0: number): number {
  const { minus, plus } = scoreMoments(channel, scoresAt(channel, s0))
  return Math.min((plus.mean - minus.mean) / 2, UNMEASURABLE)
}

/** I of Eq. (8), for a channel whose LLRs are the true ones. */
export function overlapIntegral(channel: Channel, s0: number): number {
  // Averaging over the rarer state keeps the integrand bounded, also at s₀ = ±1.
  const { llr, weight } = s0 > 0 ? channel.minus : channel.plus
  const [sign, s] = [s0 > 0 ? -1 : 1, Math.abs(s0)]
  return dot(
    weight,
    llr.map((value) => 2 / (1 + s + (1 - s) * Math.exp(Math.min(sign * value, 700))))
  )
}

/**
 * N·ζ of the three estimators for large N. The soft-decoded one is the variance of the score over
 * its squared slope: 1/F, Eq. (7), for true LLRs, and honestly larger for imperfect ones.
 */
export function asymptoticScaledMse(channel: Channel, s0: number): Estimators<number> {
  const softDecoded = scaledMseOfAverage(scoreMoments(channel, scoresAt(channel, s0)), s0)
  return {
    thresholdedAverage: scaledMseOfAverage(bitMoments(thresholdErrors(channel)), s0),
    softAverage: scaledMseOfAverage(
      perState((state) => momentsOf(channel[state].signal, channel[state].weight)),
      s0
    ),
    // At s₀ = ±1 a value this small rests on tails beyond the channel's grid.
    softDecoded: softDecoded < 1 / UNMEASURABLE ? 0 : softDecoded
  }
}
