import type { ErrorsAt, WithBestCut } from '../decoding/repetition'
import type { Estimators } from '../estimation/estimators'
import type { FiniteError } from '../estimation/monte-carlo'
import { requireInRange } from '../limits'
import type { Threshold } from '../readout/threshold'
import { DEFAULT_SEED, type Decoders, type Interval, type Warning } from '../values'

export interface CompareSettings {
  maxQubits: number
  /** η */
  encodingError: number
  target: number
  s0: number
  seed: number
}

export const DEFAULT_COMPARE: CompareSettings = {
  maxQubits: 9,
  encodingError: 0,
  target: 1e-3,
  s0: 0,
  seed: DEFAULT_SEED
}

export function requireValidSettings(settings: CompareSettings): void {
  for (const setting of ['maxQubits', 'encodingError', 'target', 's0', 'seed'] as const)
    requireInRange(setting, settings[setting])
}

/** The threshold placed for a code, which says + when at least `votes` of its bits do. */
export interface CodeCut extends Threshold {
  votes: number
}

/** The thresholded average with its cut placed for ⟨σz⟩ at s₀. */
export interface EstimateCut {
  cut: Threshold
  scaledMse: Interval
  /** The share of shots that soft decoding still saves against it. */
  shotSaving: Interval
}

export interface RepetitionRow extends ErrorsAt {
  /** Soft over thresholded, with its own paired interval. */
  ratio: Interval
  /** Whether the rate rests on a handful of tail shots. */
  extrapolated: WithBestCut<boolean>
  /** Soft over the best cut: what soft decoding adds to a moved threshold. */
  ratioToBestCut?: Interval
  cut?: CodeCut
}

export interface MseAt extends Estimators<Interval> {
  s0: number
}

export interface FiniteMse extends Estimators<FiniteError> {
  s0: number
  shotsPerRecord: number
}

/** The error on the prepared state against the number of readouts of one qubit. */
export interface RepeatPrediction {
  errors: (Decoders<Interval> & { repeats: number })[]
  /** The readouts that reach the target. Null where the best curve never does, and `high` where the band's edge does not. */
  needed: Decoders<{ value: number; low: number; high: number | null } | null>
  assumption: string
}

/** A prediction, or why there is none. */
export type Repeats = RepeatPrediction | { problem: string }

/** Soft decoding against thresholding for one readout. */
export interface Comparison {
  settings: CompareSettings
  /** `model` means that nothing was held out: the shots had no labels. */
  basis: 'exact' | 'held-out' | 'model'
  repetition: RepetitionRow[]
  simulated?: ErrorsAt[]
  trials?: number
  /** The estimators' bias and N·ζ on short simulated records. */
  finiteMse?: FiniteMse
  qubitsNeeded: WithBestCut<number | null>
  /** From the two edges of the error's 95% band. */
  qubitsNeededRange: WithBestCut<{ low: number | null; high: number | null }>
  /** N·ζ at the chosen s₀. */
  scaledMse: Estimators<Interval>
  mseCurve: MseAt[]
  /** 1 − ζ_SD/ζ_TA: the share of shots that soft decoding saves at equal precision. */
  shotSaving: Interval
  /** The cut behind `qubitsNeeded.bestCut`. */
  bestCut?: CodeCut & { qubits: number }
  bestCutForEstimate?: EstimateCut
  /** The qubits needed with one state between two cuts, where that does much better than one cut; null beyond 500. */
  twoCuts?: { qubitsNeeded: number | null }
  chernoffInformation: Decoders<Interval>
  /** Soft over thresholded: the factor in qubits that soft decoding saves for large N. */
  chernoffRatio: Interval
  /** The soft error under each other fitted model, for N = 1… */
  otherModels: { model: string; soft: number[] }[]
  /** Only for a calibration. Results that earlier releases stored lack it. */
  repeats?: Repeats
  verdict: string
  warnings: Warning[]
}

export const NEAR_BOUNDARY: Warning = {
  code: 'near-boundary',
  message:
    'Near s₀ = ±1 the large-N formulas for the MSE hold poorly, since the estimate is constrained there.'
}
