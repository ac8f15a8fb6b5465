import { minimise } from '../numerics/optimise'
import { logistic } from '../numerics/special'
import type { Pair } from '../values'

/** The chance that each state flips between one readout and the next. */
export type Flips = Pair<number>

const MOST_OUTCOMES_TO_FIT = 200_000

/**
 * The LLR of the initial state after each of one qubit's consecutive readouts, by a forward pass
 * of the two-state hidden Markov model from both starting states.
 */
export function initialStateLlrs(llrs: Float64Array, flips: Flips, out: Float64Array): void {
  // For each starting state: the chance of being + now, given the readouts so far.
  let fromMinus = 0
  let fromPlus = 1
  let total = 0
  for (let n = 0; n < llrs.length; n++) {
    const ratio = Math.exp(llrs[n])
    const givenMinus = 1 - fromMinus + fromMinus * ratio
    const givenPlus = 1 - fromPlus + fromPlus * ratio
    out[n] = total += Math.log(givenPlus / givenMinus)
    const stay = 1 - flips.minus - flips.plus
    fromMinus = flips.minus + (stay * fromMinus * ratio) / givenMinus
    fromPlus = flips.plus + (stay * fromPlus * ratio) / givenPlus
  }
}

/** Maximum-likelihood flip probabilities. No label enters, so the records stay fair for testing. */
export function fitFlips(llrs: Float64Array, readouts: number): Flips {
  const records = llrs.length / readouts
  const stride = Math.ceil(llrs.length / MOST_OUTCOMES_TO_FIT)
  const ratios = llrs.map(Math.exp)
  const cost = (logits: number[]): number => {
    const [initial, up, down] = [logistic(logits[0]), logistic(logits[1]) / 2, logistic(logits[2]) / 2]
    // Half an imaginary flip each way keeps a rate that was never seen off zero.
    let logLikelihood = 0.5 * Math.log(up * down)
    for (let record = 0; record < records; record += stride) {
      let plus = initial
      for (let at = record * readouts; at < (record + 1) * readouts; at++) {
        const likelihood = 1 - plus + plus * ratios[at]
        logLikelihood += Math.log(likelihood)
        plus = up + ((1 - up - down) * plus * ratios[at]) / likelihood
      }
    }
    return -logLikelihood
  }
  const { point } = minimise(cost, [0, -2.5, -2.5], [1, 1, 1], 1e-3)
  return { minus: logistic(point[1]) / 2, plus: logistic(point[2]) / 2 }
}
