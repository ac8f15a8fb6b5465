import type { Decoders, ErrorsAt } from '../decoding/repetition'
import type { Estimators } from '../estimation/estimators'
import type { FiniteError } from '../estimation/monte-carlo'
import { requireInRange } from '../limits'
import { DEFAULT_SEED, type Interval, type Warning } from '../values'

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

export interface RepetitionRow extends ErrorsAt {
  /** Soft over thresholded, with its own paired interval. */
  ratio: Interval
  /** Whether the rate rests on a handful of tail shots. */
  extrapolated: Decoders<boolean>
}

export interface MseAt extends Estimators<Interval> {
  s0: number
}

export interface FiniteMse extends Estimators<FiniteError> {
  s0: number
  shotsPerRecord: number
}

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
  qubitsNeeded: Decoders<number | null>
  /** From the two edges of the error's 95% band. */
  qubitsNeededRange: Decoders<{ low: number | null; high: number | null }>
  /** N·ζ at the chosen s₀. */
  scaledMse: Estimators<Interval>
  mseCurve: MseAt[]
  /** 1 − ζ_SD/ζ_TA: the share of shots that soft decoding saves at equal precision. */
  shotSaving: Interval
  chernoffInformation: Decoders<Interval>
  /** Soft over thresholded: the factor in qubits that soft decoding saves for large N. */
  chernoffRatio: Interval
  /** The soft error under each other fitted model, for N = 1… */
  otherModels: { model: string; soft: number[] }[]
  verdict: string
  warnings: Warning[]
}
