import { shotLlr } from '../../../calibration/calibrated-readout'
import type { Calibration } from '../../../calibration/calibration'
import { heldOutChannel, scoredShots } from '../../../calibration/held-out'
import { rivalCalibrations } from '../../../calibration/unlabelled/rival-states'
import { clamp, dot, sum } from '../../../numerics/arrays'
import { Z95 } from '../../../numerics/elementary'
import { momentsOf } from '../../../numerics/moments'
import { thresholdErrors, type Channel, type Distribution } from '../../../readout/channel'
import { projection, readsPlus } from '../../../readout/threshold'
import { valuesOf, type Sample } from '../../../shots/sample'
import { perState, type Decoders, type Pair } from '../../../values'
import { toCalibrationCentre } from '../../../estimation/binned'
import { contrastOf } from '../../../estimation/estimators'
import { finalCutShift } from '../../../estimation/final-cut'
import { UNSEEN_ERRORS } from '../levels/interval'

/** One qubit's part in a joint estimate, by one decoder. */
export interface QubitScores {
  /** For each shot, a number that averages −1 in − and 1 in +. With independent readouts, products of them are unbiased. */
  scores: Float64Array
  /** Its variance in each state. */
  noise: Pair<number>
  /** The variance of its mean in each state, as far as the calibration knows it. */
  meanVariance: Pair<number>
  /** Each shot's P(O|+) over P(O|−) + P(O|+). */
  plus: Float64Array
  /** Qubits with the same calibration share its errors. */
  calibration: Calibration
}

/** The soft score is tuned to the qubit's s, but not beyond this, where it would rest on few of the calibration's shots. */
const MOST_TUNED = 0.9

/** Turns one qubit's shots into scores. The soft one is the most precise at the qubit's own s, or at 0 if `mostTuned` is 0. */
export function qubitScorer(
  calibration: Calibration,
  shots: number,
  mostTuned = MOST_TUNED
): (sample: Sample) => Decoders<QubitScores> {
  const { threshold, scores, frame } = calibration
  const channel = heldOutChannel(calibration)
  const rivals = rivalCalibrations(calibration).map(heldOutChannel)
  const counts = scoredShots(scores)
  const [llrOf, toCentre] = [shotLlr(calibration, shots), toCalibrationCentre(calibration)]
  const [signalOf, cutShift] = [projection(threshold), finalCutShift(calibration)]
  const errors = thresholdErrors(channel)

  const unbiased = (
    values: Float64Array,
    plus: Float64Array,
    valuesIn: (outcomes: Distribution) => number[]
  ): QubitScores => {
    const moments = perState((state) => momentsOf(valuesIn(channel[state]), channel[state].weight))
    const half = (moments.plus.mean - moments.minus.mean) / 2
    const noise = perState((state) => moments[state].variance / half ** 2)
    const meanVariance = perState((state) => {
      const miss = (rival: Channel): number =>
        Math.abs(dot(valuesIn(rival[state]), rival[state].weight) - moments[state].mean) / half
      const counting = (noise[state] + (4 * UNSEEN_ERRORS) / counts[state]) / counts[state]
      return (Math.sqrt(counting) + Math.max(0, ...rivals.map(miss)) / Z95) ** 2
    })
    return {
      scores: values.map((value) => (value - moments.minus.mean) / half - 1),
      noise,
      meanVariance,
      plus,
      calibration
    }
  }

  return (sample) => {
    const bits = valuesOf(sample, (x, y) => Number(readsPlus(threshold, signalOf(x, y))))
    const givenBit = [
      errors.plus / (errors.plus + 1 - errors.minus),
      (1 - errors.plus) / (1 - errors.plus + errors.minus)
    ]
    const thresholded = unbiased(
      bits,
      bits.map((bit) => givenBit[bit]),
      (outcomes) => outcomes.bit.map((bit) => bit + cutShift)
    )
    if (frame.binary) return { thresholded, soft: thresholded }
    const contrasts = valuesOf(sample, (x, y) => contrastOf(llrOf(toCentre ? toCentre(x) : x, y)))
    // A tuning that followed the noise of a few shots would bias their products.
    const s = clamp(sum(thresholded.scores) / (bits.length + 100), -mostTuned, mostTuned)
    const tuned = (contrast: number): number => contrast / (1 + s * contrast)
    const soft = unbiased(
      contrasts.map(tuned),
      contrasts.map((contrast) => (1 + contrast) / 2),
      (outcomes) => outcomes.llr.map((llr) => tuned(contrastOf(llr)))
    )
    return { thresholded, soft }
  }
}

/** The variance that the calibrations give an estimate, from its slope against each qubit's mean score in each state. */
export function calibrationVariance(qubits: QubitScores[], slopes: Pair<number>[]): number {
  const moves = new Map<Calibration, Pair<number>>()
  qubits.forEach(({ calibration, meanVariance }, i) => {
    const { minus, plus } = moves.get(calibration) ?? { minus: 0, plus: 0 }
    moves.set(calibration, {
      minus: minus + slopes[i].minus * Math.sqrt(meanVariance.minus),
      plus: plus + slopes[i].plus * Math.sqrt(meanVariance.plus)
    })
  })
  return sum([...moves.values()].map(({ minus, plus }) => minus ** 2 + plus ** 2))
}
