import { clamp, times } from '../numerics/arrays'
import type { Channel } from '../readout/channel'
import { DECODERS, STATES, type Decoders, type Interval, type Pair, type State } from '../values'
import { wrongSumProbabilities, type Precision } from './convolution'
import { centringTilt, type Centred, type Votes } from './tilt'

/** With the thresholded decoder whose cut is placed for the code. Results that the first release stored lack it. */
export interface WithBestCut<T> extends Decoders<T> {
  bestCut?: T
}
export type AnyDecoder = keyof WithBestCut<unknown>

/** The decoders that a result has. */
export function decodersOf(result: WithBestCut<unknown>): AnyDecoder[] {
  return result.bestCut === undefined ? [...DECODERS] : ['thresholded', 'bestCut', 'soft']
}

export interface ErrorsAt extends WithBestCut<Interval> {
  qubits: number
}

function votesOf(channel: Channel, state: State): Votes {
  const { llr, weight } = channel[state]
  if (state === 'plus') return { value: llr, weight }
  const value = llr.slice()
  for (let i = 0; i < value.length; i++) value[i] = -value[i]
  return { value, weight }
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

const logFactorials = [0]

function logFactorial(n: number): number {
  while (logFactorials.length <= n)
    logFactorials.push(logFactorials[logFactorials.length - 1] + Math.log(logFactorials.length))
  return logFactorials[n]
}

function logOf(probability: number): number {
  return probability > 0 ? Math.log(probability) : -1e4
}

/** ln ε₋, ln(1 − ε₋), ln ε₊ and ln(1 − ε₊). */
function logsOf({ minus, plus }: Pair<number>): number[] {
  return [logOf(minus), logOf(1 - minus), logOf(plus), logOf(1 - plus)]
}

function votesFrom(logs: number[], qubits: number): number {
  const against = logs[1] - logs[2]
  return Math.floor((qubits * against) / (against + logs[3] - logs[0]) + 1e-9) + 1
}

/** The fewest bits out of `qubits` that must read + for the likelihood ratio of the bits to say +. */
export function votesNeeded(errors: Pair<number>, qubits: number): number {
  return votesFrom(logsOf(errors), qubits)
}

/** The chance of `from` to `to` hits in `trials`, summed outwards from the likeliest number until the rest is lost in rounding. */
function binomialBetween(trials: number, logHit: number, logMiss: number, from: number, to: number): number {
  if (from > to) return 0
  const odds = Math.exp(logHit - logMiss)
  const start = clamp(Math.floor((trials + 1) / (1 + 1 / odds)), from, to)
  let total = 1
  for (let hits = start, term = 1; hits < to && term > 1e-17; hits++)
    total += term *= ((trials - hits) * odds) / (hits + 1)
  for (let hits = start, term = 1; hits > from && term > 1e-17; hits--)
    total += term *= hits / ((trials - hits + 1) * odds)
  const orders = logFactorial(trials) - logFactorials[start] - logFactorials[trials - start]
  return total * Math.exp(orders + start * logHit + (trials - start) * logMiss)
}

/** The error of saying + from `votes` bits on. Without them, that of the likelihood ratio of the bits, Eq. (2). */
export function thresholdedError(errors: Pair<number>, qubits: number, votes?: number): number {
  // Bits that are mostly wrong say as much as their opposites.
  if (votes === undefined && errors.minus + errors.plus > 1)
    return thresholdedError({ minus: 1 - errors.minus, plus: 1 - errors.plus }, qubits)
  const logs = logsOf(errors)
  const wanted = votes ?? (votesFrom(logs, qubits) || 0)
  const least = wanted <= qubits ? Math.max(0, wanted) : qubits + 1
  return (
    (binomialBetween(qubits, logs[0], logs[1], least, qubits) +
      binomialBetween(qubits, logs[3], logs[2], 0, least - 1)) /
    2
  )
}

/** For N = 1…count. */
export function thresholdedErrors(errors: Pair<number>, count: number): number[] {
  return times(count, (n) => thresholdedError(errors, n + 1))
}

/** The fewest qubits whose error is at most `target`, from the errors for N = 1, 2, … */
export function qubitsToReach(errors: number[], target: number): number | null {
  return errors.findIndex((error) => error <= target) + 1 || null
}

/** How near to zero the tilted mean must be for a Chernoff rate, in standard deviations. */
const TOLERANCE = { fine: 1e-5, coarse: 0.01 }

/**
 * The rate C at which the error of summed LLRs falls, as e^(−N·C). For true densities it is the
 * Chernoff information; for imperfect LLRs, the slower of the two states' rates.
 */
export function chernoffInformation(channel: Channel): number {
  const states = isSymmetric(channel) ? (['plus'] as const) : STATES
  return slowestRate(
    states.map((state) => centringTilt([votesOf(channel, state)], TOLERANCE.fine)),
    'fine'
  )
}

function slowestRate(centred: Centred[], precision: Precision): number {
  const rates = centred.map(
    ({ tilted: [{ logMass, mean, variance }] }) =>
      // Near the best tilt, what is left to gain is that of a parabola.
      (mean * mean < TOLERANCE[precision] ** 2 * variance ? (mean * mean) / (2 * variance) : 0) - logMass
  )
  const slower = Math.min(...rates)
  // Anything smaller is rounding in the sum of the weights.
  return slower > 1e-13 ? slower : 0
}

/** `softErrors` and `chernoffInformation` of a bootstrap replicate, from one tilt. */
export function coarseSoftPerformance(
  channel: Channel,
  count: number
): { errors: number[]; chernoff: number } {
  const votes = STATES.map((state) => [votesOf(channel, state)])
  const centred = votes.map((own) => centringTilt(own, TOLERANCE.coarse))
  const [minus, plus] = votes.map((own, i) => wrongSumProbabilities(own, count, 'coarse', centred[i]))
  return { errors: minus.map((error, n) => (error + plus[n]) / 2), chernoff: slowestRate(centred, 'coarse') }
}
