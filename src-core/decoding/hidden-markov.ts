import type { Pair } from '../values'

/** The chance that each state flips between one readout and the next. */
export type Flips = Pair<number>

/**
 * The LLR of the initial state after each of one qubit's consecutive readouts, by a forward pass
 * of the two-state hidden Markov model from both starting states. `flips` has the chances after each readout.
 */
export function initialStateLlrs(llrs: Float64Array, flips: Pair<Float64Array>, out: Float64Array): void {
  // For each starting state, the chances of being − and + now, given the readouts so far. Both are kept,
  // since one minus the other would lose a small chance that a later readout can make decisive.
  let [minusToMinus, minusToPlus, plusToMinus, plusToPlus] = [1, 0, 0, 1]
  let total = 0
  for (let n = 0; n < llrs.length; n++) {
    const ratio = Math.exp(llrs[n])
    minusToPlus *= ratio
    plusToPlus *= ratio
    const givenMinus = minusToMinus + minusToPlus
    const givenPlus = plusToMinus + plusToPlus
    out[n] = total += Math.log(givenPlus / givenMinus)
    const up = flips.minus[n]
    const down = flips.plus[n]
    const backToMinus = ((1 - up) * minusToMinus + down * minusToPlus) / givenMinus
    minusToPlus = (up * minusToMinus + (1 - down) * minusToPlus) / givenMinus
    minusToMinus = backToMinus
    const backToPlus = (up * plusToMinus + (1 - down) * plusToPlus) / givenPlus
    plusToMinus = ((1 - up) * plusToMinus + down * plusToPlus) / givenPlus
    plusToPlus = backToPlus
  }
}
