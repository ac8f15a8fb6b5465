import { times } from '../numerics/arrays'
import type { Channel } from '../readout/channel'
import type { Interval, Pair, State } from '../values'
import { wrongSumProbabilities, type Precision } from './convolution'
import { centringTilt, type Votes } from './tilt'

export interface Decoders<T> {
  thresholded: T
  soft: T
}
export type Decoder = keyof Decoders<unknown>
export const DECODERS: readonly Decoder[] = ['thresholded', 'soft']

export interface ErrorsAt extends Decoders<Interval> {
  qubits: number
}

export function perDecoder<T>(make: (decoder: Decoder) => T): Decoders<T> {
  return { thresholded: make('thresholded'), soft: make('soft') }
}

export function votesOf(channel: Channel, state: State): Votes {
  const { llr, weight } = channel[state]
  return { value: state === 'plus' ? llr : llr.map((value) => -value), weight }
}

/** Whether the two states are each other's mirror image, as for the Gaussian readout. Then one of them is enough. */
function isSymmetric({ minus, plus }: Channel): boolean {
  const last = plus.llr.length - 1
  const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(a)
  return (
    minus.llr.length === last + 1 &&
    minus.llr.every(
      (llr, i) => isClose(llr, -plus.llr[last - i]) && isClose(minus.weight[i], plus.weight[last - i])
    )
  )
}

/** The error of summing LLRs, Eq. (3), for N = 1…count. Give one channel for all qubits, or one for each. */
export function softErrors(channels: Channel[], count: number, precision: Precision = 'fine'): number[] {
  const given = (state: State): number[] =>
    wrongSumProbabilities(
      channels.map((channel) => votesOf(channel, state)),
      count,
      precision
    )
  const givenPlus = given('plus')
  if (channels.every(isSymmetric)) return givenPlus
  return given('minus').map((error, n) => (error + givenPlus[n]) / 2)
}

/** The error of the likelihood ratio of the bits, Eq. (2), for N = 1…count. */
export function thresholdedErrors(errors: Pair<number>, count: number): number[] {
  let logProduct = 0
  const logFactorial = times(count + 1, (n) => (logProduct += Math.log(Math.max(n, 1))))
  const [wrongMinus, rightMinus, wrongPlus, rightPlus] = [
    errors.minus,
    1 - errors.minus,
    errors.plus,
    1 - errors.plus
  ].map((probability) => (probability > 0 ? Math.log(probability) : -1e4))
  return times(count, (index) => {
    const qubits = index + 1
    let error = 0
    for (let plus = 0; plus <= qubits; plus++) {
      const minus = qubits - plus
      const lessLikely = Math.min(
        plus * wrongMinus + minus * rightMinus,
        plus * rightPlus + minus * wrongPlus
      )
      error += Math.exp(logFactorial[qubits] - logFactorial[plus] - logFactorial[minus] + lessLikely) / 2
    }
    return error
  })
}

/** The fewest qubits whose error is at most `target`, from the errors for N = 1, 2, … */
export function qubitsToReach(errors: number[], target: number): number | null {
  return errors.findIndex((error) => error <= target) + 1 || null
}

/**
 * The rate C at which the error of summed LLRs falls, as e^(−N·C). For true densities it is the
 * Chernoff information; for imperfect LLRs, the slower of the two states' rates.
 */
export function chernoffInformation(channel: Channel): number {
  const rate = (state: State): number => -centringTilt([votesOf(channel, state)], 1e-5).tilted[0].logMass
  const slower = isSymmetric(channel) ? rate('plus') : Math.min(rate('minus'), rate('plus'))
  // Anything smaller is rounding in the sum of the weights.
  return slower > 1e-13 ? slower : 0
}
