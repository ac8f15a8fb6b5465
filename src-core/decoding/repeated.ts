import type { Calibration } from '../calibration/calibration'
import { estimatedPreparationErrors, surestLlr, withoutPreparationError } from '../estimation/preparation'
import { encodedLlr, llrBeforeFlip } from '../readout/channel'
import { perState, type Pair } from '../values'
import { fitChain, type Flips } from './hidden-markov'

/** How consecutive readouts of one qubit bear on the state it was meant to be prepared in. */
export interface RepeatedModel {
  flips: Flips
  /** The part of the calibration's preparation error that all readouts of a record share. */
  sharedError: Pair<number>
  /** From a readout's LLR under the calibration to its LLR for the qubit's state at that moment. */
  toMoment(llr: number): number
  /** From the LLR of the state at the first readout to that of the intended state. */
  toIntended(llr: number): number
}

/**
 * A calibration's densities include its preparation error, but a record is prepared only once. Left in
 * every readout, that error would hide the flips and make agreeing readouts look far surer than they are.
 */
export function repeatedModel(
  outcomeLlr: Float64Array,
  width: number,
  calibration: Calibration,
  given: Flips | null,
  encodingError: number
): RepeatedModel {
  const estimated = estimatedPreparationErrors(calibration)
  const confusion = perState((state) => estimated?.[state].value ?? 0)
  const limit = surestLlr(calibration)
  const purified = (llr: number): number => (estimated ? withoutPreparationError(llr, confusion, limit) : llr)
  const { flips, anew } = fitChain(outcomeLlr.map(purified), width, confusion, given)
  const left = 1 - anew * (confusion.minus + confusion.plus)
  const sharedError = perState((state) => ((1 - anew) * confusion[state]) / left)
  return {
    flips,
    sharedError,
    toMoment: (llr) => llrBeforeFlip(purified(llr), anew * confusion.minus, anew * confusion.plus),
    toIntended: (llr) => encodedLlr(llrBeforeFlip(llr, sharedError.minus, sharedError.plus), encodingError)
  }
}
