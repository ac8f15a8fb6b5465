import { minimise } from '../numerics/optimise'
import { logistic } from '../numerics/elementary'
import type { Pair } from '../values'

/** The chance that each state flips between one readout and the next. */
export type Flips = Pair<number>

const MOST_OUTCOMES_TO_FIT = 200_000

/**
 * The LLR of the initial state after each of one qubit's consecutive readouts, by a forward pass
 * of the two-state hidden Markov model from both starting states.
 */
export function initialStateLlrs(llrs: Float64Array, flips: Flips, out: Float64Array): void {
  // For each starting state, the chances of being − and + now, given the readouts so far. Both are kept,
  // since one minus the other would lose a small chance that a later readout can make decisive.
  let [minusToMinus, minusToPlus, plusToMinus, plusToPlus] = [1, 0, 0, 1]
  const [up, down] = [flips.minus, flips.plus]
  let total = 0
  for (let n = 0; n < llrs.length; n++) {
    const ratio = Math.exp(llrs[n])
    minusToPlus *= ratio
    plusToPlus *= ratio
    const givenMinus = minusToMinus + minusToPlus
    const givenPlus = plusToMinus + plusToPlus
    out[n] = total += Math.log(givenPlus / givenMinus)
    const backToMinus = ((1 - up) * minusToMinus + down * minusToPlus) / givenMinus
    minusToPlus = (up * minusToMinus + (1 - down) * minusToPlus) / givenMinus
    minusToMinus = backToMinus
    const backToPlus = (up * plusToMinus + (1 - down) * plusToPlus) / givenPlus
    plusToMinus = ((1 - up) * plusToMinus + down * plusToPlus) / givenPlus
    plusToPlus = backToPlus
  }
}

export interface ChainFit {
  flips: Flips
  /** The share of `confusion` that strikes each readout anew, not the preparation once. */
  anew: number
}

/**
 * Fits what is not given by maximum likelihood. No label enters, so the records stay fair for testing.
 * `llrs` have had `confusion`, the calibration's chance of showing the other state, taken out.
 */
export function fitChain(
  llrs: Float64Array,
  readouts: number,
  confusion: Pair<number>,
  given: Flips | null
): ChainFit {
  // With two readouts, a confusion that strikes anew cannot be told from a flip.
  const fitsAnew = confusion.minus + confusion.plus > 0 && readouts >= (given ? 2 : 3)
  const known = given ?? (readouts === 1 ? { minus: 0, plus: 0 } : null)
  const chainAt = (point: number[]): ChainFit => ({
    flips: known ?? { minus: logistic(point[1]) / 2, plus: logistic(point[2]) / 2 },
    anew: fitsAnew ? logistic(point[point.length - 1]) : 0
  })
  const start = [0, ...(known ? [] : [-2.5, -2.5]), ...(fitsAnew ? [-1] : [])]
  if (start.length === 1) return chainAt(start)

  const records = llrs.length / readouts
  const stride = Math.ceil(llrs.length / MOST_OUTCOMES_TO_FIT)
  const ratios = llrs.map(Math.exp)
  const cost = (point: number[]): number => {
    const { flips, anew } = chainAt(point)
    const [up, down, initial] = [flips.minus, flips.plus, logistic(point[0])]
    const [seemsPlus, seemsMinus] = [anew * confusion.minus, anew * confusion.plus]
    // Half an imaginary event of each kind keeps a rate that was never seen off zero.
    let logLikelihood = 0.5 * Math.log((known ? 1 : up * down) * (fitsAnew ? anew * (1 - anew) : 1))
    // Logarithms dominate the cost, so one is taken only when the product nears the end of its range.
    let product = 1
    for (let record = 0; record < records; record += stride) {
      let minus = 1 - initial
      let plus = initial
      for (let at = record * readouts; at < (record + 1) * readouts; at++) {
        const asMinus = minus * (1 - seemsPlus + seemsPlus * ratios[at])
        const asPlus = plus * (seemsMinus + (1 - seemsMinus) * ratios[at])
        const likelihood = asMinus + asPlus
        product *= likelihood
        if (product > 1e100 || product < 1e-100) {
          logLikelihood += Math.log(product)
          product = 1
        }
        minus = ((1 - up) * asMinus + down * asPlus) / likelihood
        plus = (up * asMinus + (1 - down) * asPlus) / likelihood
      }
    }
    return -logLikelihood - Math.log(product)
  }
  return chainAt(
    minimise(
      cost,
      start,
      start.map(() => 1),
      1e-2
    ).point
  )
}
