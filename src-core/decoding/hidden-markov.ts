import { minimise } from '../numerics/optimise'
import { logistic } from '../numerics/elementary'
import { perState, type Pair, type State } from '../values'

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

/** Records of `width` readouts each, one after another. */
export interface ChainData {
  /** With `confusion`, the calibration's chance of showing the other state, taken out. */
  llrs: Float64Array
  width: number
  confusion: Pair<number>
  /** The chance that each state flipped during a readout, given its signal, and the mean of that chance. */
  flipped: Pair<Float64Array>
  meanFlipped: Pair<number>
}

export interface Chain {
  /** In all, during a readout and after it. */
  flips: Flips
  /** How much of the calibration's flips during a readout last into the next, and the chance of a flip besides those. */
  lasting: Pair<number>
  between: Pair<number>
  /** The share of `confusion` that strikes each readout anew, not the preparation once, and the chances that it makes. */
  anew: number
  seems: Pair<number>
}

/** The chance that `state` has flipped by the next readout, after one with this likelihood ratio. */
export function flipAfter(
  { lasting, between, seems }: Chain,
  state: State,
  flipped: number,
  ratio: number
): number {
  // A signal that only seems to be the other state's tells of no flip.
  const isOwn =
    state === 'plus'
      ? ((1 - seems.plus) * ratio) / (seems.plus + (1 - seems.plus) * ratio)
      : (1 - seems.minus) / (1 - seems.minus + seems.minus * ratio)
  const during = lasting[state] * flipped * isOwn
  return during + (1 - during) * between[state]
}

function logLikelihood(
  { llrs, width, flipped }: ChainData,
  ratios: Float64Array,
  chain: Chain,
  initial: number
): number {
  const { minus: seemsPlus, plus: seemsMinus } = chain.seems
  const [lastingUp, lastingDown] = [
    chain.lasting.minus * (1 - seemsPlus),
    chain.lasting.plus * (1 - seemsMinus)
  ]
  const { minus: up, plus: down } = chain.between
  let total = 0
  // Logarithms dominate the cost, so one is taken only when the product nears the end of its range.
  let product = 1
  for (let start = 0; start < llrs.length; start += width) {
    let minus = 1 - initial
    let plus = initial
    for (let at = start; at < start + width; at++) {
      const asMinus = minus * (1 - seemsPlus + seemsPlus * ratios[at])
      const asPlus = plus * (seemsMinus + (1 - seemsMinus) * ratios[at])
      const likelihood = asMinus + asPlus
      product *= likelihood
      if (product > 1e100 || product < 1e-100) {
        total += Math.log(product)
        product = 1
      }
      // The same split as in `flipAfter`, without its divisions.
      const rose = minus * lastingUp * flipped.minus[at]
      const fell = plus * lastingDown * flipped.plus[at] * ratios[at]
      minus = (fell + (1 - up) * (asMinus - rose) + down * (asPlus - fell)) / likelihood
      plus = (rose + up * (asMinus - rose) + (1 - down) * (asPlus - fell)) / likelihood
    }
  }
  return total + Math.log(product)
}

/** Fits what is not given by maximum likelihood. No label enters, so the records stay fair for testing. */
export function fitChain(data: ChainData, given: Flips | null): Chain {
  const { width, confusion, meanFlipped } = data
  const known = given ?? (width === 1 ? { minus: 0, plus: 0 } : null)
  const start: Record<string, number> = {
    initial: 0,
    ...(!known && { minus: -2.5, plus: -2.5 }),
    // With two readouts, a confusion that strikes anew cannot be told from a flip.
    ...(confusion.minus + confusion.plus > 0 && width >= (given ? 2 : 3) && { anew: -1 }),
    ...(meanFlipped.minus + meanFlipped.plus > 0 && width >= 2 && { lasting: 0 })
  }
  const keys = Object.keys(start)
  const shareAt = (point: number[], key: string): number =>
    key in start ? logistic(point[keys.indexOf(key)]) : 0
  const chainAt = (point: number[]): Chain => {
    const anew = shareAt(point, 'anew')
    const seems = perState((state) => anew * confusion[state])
    const most = perState((state) => meanFlipped[state] * (1 - seems[state]))
    const lasting = perState((state) =>
      Math.min(shareAt(point, 'lasting'), known && most[state] > 0 ? known[state] / most[state] : 1)
    )
    const during = perState((state) => lasting[state] * most[state])
    const between = perState((state) =>
      known ? Math.max(0, known[state] - during[state]) / (1 - during[state]) : shareAt(point, state) / 2
    )
    const flips = known ?? perState((state) => during[state] + (1 - during[state]) * between[state])
    return { flips, lasting, between, anew, seems }
  }
  if (keys.length === 1) return chainAt([0])

  const ratios = data.llrs.map(Math.exp)
  const cost = (point: number[]): number => {
    // Half an imaginary event of each kind keeps a rate that was never seen off zero.
    const prior = keys.slice(1).reduce((product, key) => {
      const share = shareAt(point, key)
      return product * share * (key === 'minus' || key === 'plus' ? 1 : 1 - share)
    }, 1)
    return -0.5 * Math.log(prior) - logLikelihood(data, ratios, chainAt(point), shareAt(point, 'initial'))
  }
  const steps = keys.map(() => 1)
  return chainAt(minimise(cost, Object.values(start), steps, 1e-2).point)
}
