import type { Batch } from './batch'
import type { TraceModel } from './model/model'

export const FILTER_NAMES = ['boxcar', 'matched', 'peak', 'optimal'] as const
export type FilterName = (typeof FILTER_NAMES)[number]

/** The samples from the first up to, but without, the second. */
export type Window = [number, number]

/** O is the sum of each sample times its weight. The weights of Q follow those of I. */
export interface LinearFilter {
  name: 'boxcar' | 'matched'
  window: Window
  weights: number[]
}

/** O is `sign` times the largest mean of `bin` samples in a row along `direction`. */
export interface PeakFilter {
  name: 'peak'
  window: Window
  bin: number
  direction: number[]
  sign: number
}

/** O is the log-likelihood ratio of the whole trace. */
export interface OptimalFilter {
  name: 'optimal'
  window: Window
  model: TraceModel
}

/** What turns a trace into O, with + above. Plain data, which a calibration file holds. */
export type TraceFilter = LinearFilter | PeakFilter | OptimalFilter

export type Reducer = (trace: Float64Array) => number

export interface Fitted<F extends TraceFilter = TraceFilter> {
  filter: F
  /** Fills in what the filter would give if the readout ended after each sample. */
  follow(trace: Float64Array, outputs: Float64Array): void
}

export interface FilterKind<F extends TraceFilter> {
  fit(batch: Batch): Fitted<F>
  reducer(filter: F): Reducer
}
