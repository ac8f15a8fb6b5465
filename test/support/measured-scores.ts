import { PSEUDO_COUNT } from '../../src-core/calibration/models/background'
import { cutsForCodes, heldOutPicker } from '../../src-core/decoding/best-cut'
import { thresholdedError, votesNeeded } from '../../src-core/decoding/repetition'
import { sum } from '../../src-core/numerics/arrays'
import { perState } from '../../src-core/values'
import { logLossOf, repetitionErrorOf } from './llr-scores'
import { misreadShare } from './simulate'

/** Each figure of `summaryOf` must stay below its entry here. */
export const TARGETS = { worstErrorRatio: 1, meanErrorRatio: 0.42, meanLossRatio: 0.99, worstLossRatio: 1.03 }

/** The scores of the LLRs of a measured set's test shots, and their ratios to those of other methods. */
export function scoreOn({ thresholdedError5, bestOtherLogLoss }, llrs) {
  const [error5, logLoss] = [repetitionErrorOf(llrs, 5), logLossOf(llrs)]
  return { error5, logLoss, errorRatio: error5 / thresholdedError5, lossRatio: logLoss / bestOtherLogLoss }
}

/** The cut and the votes come from the calibration alone. A tail without a test shot gets the soft decoder's guard. */
export function bestCutErrorOf(calibration, test, qubits) {
  const { threshold, errors } = cutsForCodes(heldOutPicker(calibration), 0)(qubits)
  const misread = perState(
    (state) => misreadShare(threshold, test, state) || PSEUDO_COUNT / (test[state].x.length + 1)
  )
  return thresholdedError(misread, qubits, votesNeeded(errors, qubits))
}

export function geometricMean(values) {
  return Math.exp(sum(values.map(Math.log)) / values.length)
}

export function summaryOf(scores) {
  const [errors, losses] = ['errorRatio', 'lossRatio'].map((key) => scores.map((score) => score[key]))
  return {
    worstErrorRatio: Math.max(...errors),
    meanErrorRatio: geometricMean(errors),
    meanLossRatio: sum(losses) / losses.length,
    worstLossRatio: Math.max(...losses)
  }
}
