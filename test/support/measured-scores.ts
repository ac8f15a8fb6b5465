import { sum } from '../../src-core/numerics/arrays'
import { logLossOf, repetitionErrorOf } from './llr-scores'

/** Each figure of `summaryOf` must stay below its entry here. */
export const TARGETS = { worstErrorRatio: 1, meanErrorRatio: 0.42, meanLossRatio: 0.99, worstLossRatio: 1.03 }

/** The scores of the LLRs of a measured set's test shots, and their ratios to those of other methods. */
export function scoreOn({ thresholdedError5, bestOtherLogLoss }, llrs) {
  const [error5, logLoss] = [repetitionErrorOf(llrs, 5), logLossOf(llrs)]
  return { error5, logLoss, errorRatio: error5 / thresholdedError5, lossRatio: logLoss / bestOtherLogLoss }
}

export function summaryOf(scores) {
  const [errors, losses] = ['errorRatio', 'lossRatio'].map((key) => scores.map((score) => score[key]))
  return {
    worstErrorRatio: Math.max(...errors),
    meanErrorRatio: Math.exp(sum(errors.map(Math.log)) / errors.length),
    meanLossRatio: sum(losses) / losses.length,
    worstLossRatio: Math.max(...losses)
  }
}
