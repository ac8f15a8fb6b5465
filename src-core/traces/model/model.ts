import type { Pair } from '../../values'
import type { Chain } from './chain'
import type { GaussianLevels } from './whitening'

/** The mean number of photons in each time bin, on each level. */
export interface CountLevels {
  noise: 'poisson'
  low: number[]
  high: number[]
}

export type Levels = GaussianLevels | CountLevels

/** A hidden Markov model of a trace. The signal has a low and a high level, and either may be the larger number. */
export interface TraceModel {
  chain: Chain
  levels: Levels
  /** The chain's state at the first sample. */
  starts: Pair<number>
  /** The chance of starting as + does, for shots labelled − and +. Without labels both are the share of +. */
  plusChance: Pair<number>
  /** The real and imaginary part of the factor by which the signal follows a decay in each sample. */
  ringDown?: number[]
}

/** One side of expectation maximisation: the levels, given when each shot was on the high one. */
export interface LevelsFit {
  levels: Levels
  /** Fills in each sample's log-likelihood ratio of high to low. Returns the log-likelihood of staying low. */
  weigh(shot: number, evidence: Float64Array): number
  /** Takes in the shot that was just weighed, with each sample's chance of being high. */
  absorb(shot: number, high: Float64Array): void
  /** With `isSteady`, the gap between the levels is the same at all times. */
  update(isSteady: boolean): void
  /** For the shot that was just absorbed: how its log-likelihood moves with the levels. */
  slopes(shot: number, high: Float64Array): number[]
}
