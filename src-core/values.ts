import type { Hint } from './errors'

/** The paper's |−⟩ (0, ground, dark) and |+⟩ (1, excited, bright). */
export type State = 'minus' | 'plus'
export const STATES: readonly State[] = ['minus', 'plus']
export const STATE_SIGN: Pair<string> = { minus: '−', plus: '+' }

export interface Pair<T> {
  minus: T
  plus: T
}

/** A best value with its 95% interval. An exact number has all three equal. */
export interface Interval {
  value: number
  low: number
  high: number
}

export interface Warning {
  code: string
  message: string
  hint?: Hint
  /** Among a data set's warnings: the only qubit that it concerns. */
  qubit?: string
}

/** A number for each shot. One-dimensional shots have a `y` of 0. */
export type ShotFunction = (x: number, y: number) => number

export type ReportProgress = (fraction: number, label: string) => void

/** Reports the progress of one step as the range from `from` to `to` of the whole. */
export function progressBetween(report: ReportProgress, from: number, to: number): ReportProgress {
  return (fraction, label) => report(from + (to - from) * fraction, label)
}

export const DEFAULT_SEED = 1

export function perState<T>(make: (state: State, index: number) => T): Pair<T> {
  return { minus: make('minus', 0), plus: make('plus', 1) }
}

export function otherState(state: State): State {
  return state === 'minus' ? 'plus' : 'minus'
}

export function exactly(value: number): Interval {
  return { value, low: value, high: value }
}

/** The image of an interval under a monotonic function. */
export function mapInterval(interval: Interval, map: (value: number) => number): Interval {
  const ends = [map(interval.low), map(interval.high)]
  return { value: map(interval.value), low: Math.min(...ends), high: Math.max(...ends) }
}

export interface Decoders<T> {
  thresholded: T
  soft: T
}
export type Decoder = keyof Decoders<unknown>
export const DECODERS: readonly Decoder[] = ['thresholded', 'soft']

export function perDecoder<T>(make: (decoder: Decoder) => T): Decoders<T> {
  return { thresholded: make('thresholded'), soft: make('soft') }
}

/** "01" has the first qubit in 0. */
export function jointStates(qubits: number): string[] {
  return Array.from({ length: 2 ** qubits }, (_, state) => state.toString(2).padStart(qubits, '0'))
}
