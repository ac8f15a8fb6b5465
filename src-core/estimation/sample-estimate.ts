import type { Calibration } from '../calibration/calibration'
import { designEffect, heldOutChannel, scoredShots } from '../calibration/held-out'
import { rivalCalibrations } from '../calibration/unlabelled/rival-states'
import { shotCount, valuesOf, type Sample } from '../shots/sample'
import { clamp, dot, sum } from '../numerics/arrays'
import { spanning } from '../numerics/intervals'
import type { Channel } from '../readout/channel'
import { projection, readsPlus } from '../readout/threshold'
import { mapInterval, perState, type Interval, type Pair } from '../values'
import { scaledMseOfAverage, scoresAt } from './asymptotic'
import type { VarianceInflation } from './binned'
import { contrastOf, softDecodedEstimate, type Estimators } from './estimators'
import { finalCutShift } from './final-cut'
import { likelihoodCurve, likelihoodInterval, pooled, type LikelihoodCurve } from './likelihood-interval'
import { preparationErrors, surestLlr, withoutPreparationError } from '../calibration/preparation'
import { preparationDoubt } from './preparation-doubt'
import { savingErrors } from './shot-saving'
import { scoreInterval, skewedMomentsOf, type SkewedMoments } from './score-interval'

/** Shots or bins with their LLRs. For shots, `fine` is the sample itself; see `resolveHistogram` for bins. */
export interface ScoredSample {
  llr: Float64Array
  counts: Float64Array | null
  fine: Sample
  /** The LLRs of `fine`, as the calibration's held-out shots would get them. */
  fineLlr: Float64Array
  /** Only for bins. */
  inflation?: VarianceInflation
}

export interface SampleEstimate {
  estimates: Estimators<Interval>
  shotsSaved: number
  savingErrors(): Pair<number>
  curve(): LikelihoodCurve
}

/** The score's variance diverges towards s = ±1, where the constraint takes over. */
const INTERIOR = 0.95

function momentsIn(channel: Channel, values: Pair<number[]>): Pair<SkewedMoments> {
  return perState((state) => skewedMomentsOf(values[state], channel[state].weight))
}

/** Estimates s = P(+) − P(−) from one sample at a time. */
export function sampleEstimator(
  calibration: Calibration,
  removePreparationError: boolean
): (sample: ScoredSample) => SampleEstimate {
  const { threshold } = calibration
  // Without labels, the calibration's own solution is followed by its rivals.
  const solutions = [calibration, ...rivalCalibrations(calibration)].map((solution, i) => {
    const channel = heldOutChannel(solution)
    const shift = i === 0 ? finalCutShift(calibration) : 0
    const bits = perState((state) => channel[state].bit.map((bit) => bit + shift))
    return {
      channel,
      bits: momentsIn(channel, bits),
      signal: solution.moments,
      shots: scoredShots(solution.scores)
    }
  })
  const [bits, signalMoments] = [solutions.map((each) => each.bits), solutions.map((each) => each.signal)]

  // Means are compared with the calibration's two states as they were prepared. `toTrue` maps that s to the qubit's.
  const preparation = removePreparationError ? preparationErrors(calibration) : null
  const wrong = perState((state) => preparation?.[state].value ?? 0)
  const doubt = preparationDoubt(preparation)
  const contrastLeft = 1 - wrong.minus - wrong.plus
  const toTrue = (s: number): number => s * contrastLeft + wrong.minus - wrong.plus
  const fromTrue = (s: number): number => (s - toTrue(0)) / contrastLeft
  const extraError = (s: number): number => doubt.standardError(s) / contrastLeft
  const surest = surestLlr(calibration)
  const contrastAt = (llr: number): number =>
    contrastOf(preparation ? withoutPreparationError(llr, wrong, surest) : llr)

  return ({ llr, counts, fine, fineLlr, inflation: ofBins }) => {
    const shots = shotCount(fine)
    const meanOf = (values: Float64Array): number =>
      (fine.weight ? dot(values, fine.weight) : sum(values)) / shots
    const signal = valuesOf(fine, projection(threshold))
    const readsAsPlus = signal.map((each) => Number(readsPlus(threshold, each)))
    const meanSignal = meanOf(signal)
    const leastVariance = meanOf(signal.map((each) => (each - meanSignal) ** 2))
    const [contrasts, weights] = pooled(llr.map(contrastAt), counts)
    const value = softDecodedEstimate(contrasts, weights)

    // The interval rests on the held-out scores, not on the densities, so a wrong model shows up as width.
    const interior = clamp(fromTrue(value), -INTERIOR, INTERIOR)
    const scores = solutions.map(({ channel }) => momentsIn(channel, scoresAt(channel, interior)))
    const shotScores = fineLlr.map(contrastOf).map((contrast) => contrast / (1 + interior * contrast))
    const inflationOf = (values: Float64Array): number => ofBins?.(interior, shotScores, values) ?? 1
    /** `states` has the moments of the `values` in the calibration's states, for each solution. */
    const intervalOf = (
      values: Float64Array,
      states: Pair<SkewedMoments>[],
      { leastVariance = 0, limit = Infinity } = {}
    ): Interval => {
      const inflation = Math.max(1, inflationOf(values))
      const observed = { mean: meanOf(values), shots: shots / inflation, leastVariance }
      const constraint = { min: fromTrue(-limit), max: fromTrue(limit), extraError }
      const [own, ...rivals] = solutions.map((solution, i) => {
        const calibrationShots = perState((state) => solution.shots[state] / inflation)
        return scoreInterval({ ...observed, states: states[i], calibrationShots }, constraint)
      })
      const relative = spanning(own, rivals)
      return doubt.widened(mapInterval(relative, toTrue), relative, limit)
    }
    const mseOf = (values: Float64Array, [states]: Pair<SkewedMoments>[]): number =>
      inflationOf(values) * scaledMseOfAverage(states, interior)
    const { low, high } = intervalOf(shotScores, scores, { limit: 1 })
    const snapped = (end: number): number => (Math.abs(end) > 1 - 1e-12 ? Math.sign(end) : end)
    return {
      estimates: {
        thresholdedAverage: intervalOf(readsAsPlus, bits),
        softAverage: intervalOf(signal, signalMoments, { leastVariance }),
        softDecoded: likelihoodInterval(contrasts, weights, {
          value,
          low: Math.min(value, snapped(low)),
          high: Math.max(value, snapped(high))
        })
      },
      shotsSaved: calibration.frame.binary
        ? 0
        : shots * (mseOf(readsAsPlus, bits) / mseOf(shotScores, scores) - 1),
      savingErrors: () => {
        const [{ channel, shots: counted }] = solutions
        const effective = perState((state) => counted[state] / designEffect(calibration.scores))
        return savingErrors(channel, scoresAt(channel, interior), interior, effective)
      },
      curve: () => likelihoodCurve(contrasts, weights)
    }
  }
}
