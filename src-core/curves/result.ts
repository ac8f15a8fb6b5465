import type { Interval, Warning } from '../values'

/** What turns a shot into evidence: a calibration, two clouds found in the sweep itself, or only its signal. */
export const BASES = ['calibration', 'own-clouds', 'mean-signal'] as const
export type Basis = (typeof BASES)[number]

export interface FittedParameter {
  label: string
  /** That of the sweep, its inverse in cycles, that of the points, or none. */
  unit: 'x' | '1/x' | 'y' | ''
  isMain: boolean
  /** The user gave its value, so its intervals have no width. */
  isFixed?: boolean
  /** With a 95% interval, or null where the data does not determine it. */
  soft: Interval | null
  thresholded: Interval | null
  /** The one end of the soft interval that the data does determine. */
  bound?: { atLeast: number } | { atMost: number }
}

/** The shots at one swept value, of all its sequences and repeats. */
export interface CurvePoint {
  x: number
  shots: number
  isInterleaved?: boolean
  /** P(1) with a calibration, and otherwise the signal. It is never clipped to [0, 1]. */
  soft: Interval
  /** The same from the thresholded bits. */
  thresholded: Interval
  fitted: number
  /** The soft value less the fitted one, in standard errors. */
  residual: number
}

export interface Band {
  isInterleaved?: boolean
  x: number[]
  value: number[]
  low: number[]
  high: number[]
}

export interface CurveFit {
  model: string
  formula: string
  parameters: Record<string, FittedParameter>
  /** The share of the thresholded fit's shots that the soft fit does without, for the first main parameter that is determined. */
  shotSaving: Interval | null
  goodness: {
    /** The chance of residuals as systematic as these if the model is right. Mere scatter does not lower it. */
    pValue: number
    /** Against shot noise alone. */
    chiSquare: number
    degreesOfFreedom: number
  }
  /** The points' standard deviation over that of shot noise, which the intervals include. It is 1 if there is no more than that. */
  scatter: number
  /** For a fringe on evenly spaced points: the lowest other frequencies that fit exactly as well. No fit tells its sign. */
  aliasing?: { nyquist: number; aliases: number[] }
  basis: Basis
  shots: number
  points: CurvePoint[]
  /** The fitted curve with its 95% band, for each series. */
  band: Band[]
  warnings: Warning[]
}
