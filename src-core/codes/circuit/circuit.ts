import type { ErrorModel, Symptom } from '../error-model'

/** In `qubitOf`: the measurement of a product of several qubits' Pauli operators. */
export const PRODUCT = -1
/** In `qubitOf`: a fixed bit that MPAD puts into the record. Nothing is read out for it. */
export const PADDING = -2

/** A Pauli operator on one qubit. The low bit is its X part and the high bit its Z part. */
export const PAULI = { I: 0, X: 1, Z: 2, Y: 3 } as const

export interface Fault {
  probability: number
  /** For the channel's qubits in order. Any further ones are left alone. */
  paulis: number[]
}

/** Noise, as faults that exclude each other. */
export interface NoiseStep {
  kind: 'noise'
  qubits: number[]
  faults: Fault[]
  /** Depolarising and Pauli channels act on one qubit or two. A chain of correlated errors acts on any number. */
  channel: 'flip' | 'depolarising' | 'pauli' | 'correlated'
}

export interface MeasureStep {
  kind: 'measure'
  /** The qubit whose Z is measured, or PADDING. */
  qubit: number
  /** The file's own number of the qubit, or PRODUCT or PADDING. */
  label: number
  /** The same for measurements of the same qubits. */
  site: string
  /** The Pauli operator that the file measures. The steps around this one turn it into Z. */
  basis: number
  isInverted: boolean
  /** The p of M(p). */
  misread: number | null
}

/**
 * Every instruction is reduced to these. Qubits are numbered in order of appearance, and `lookback` counts
 * from the end of the record, where 1 is the latest measurement.
 */
export type Step =
  | { kind: 'H' | 'S' | 'X' | 'Z'; qubit: number; isChangeOfBasis?: boolean }
  | { kind: 'reset'; qubit: number }
  | { kind: 'CX'; control: number; qubit: number }
  | { kind: 'feedback'; lookback: number; qubit: number; line: number }
  | { kind: 'sweep'; bit: number; qubit: number }
  | MeasureStep
  | NoiseStep
  | { kind: 'detector'; lookbacks: number[]; coordinates: number[]; line: number }
  | { kind: 'observable'; lookbacks: number[]; index: number; line: number }
  | { kind: 'shift'; coordinates: number[] }

export interface Circuit {
  fileName: string
  qubits: number
  measurements: number
  detectors: number
  observables: number
  sweepBits: number
  /** With every REPEAT block written out. */
  steps: Step[]
}

export interface NoiseFound {
  /** The number of measurements that have it. */
  count: number
  /** Its mean probability over those, or 0. */
  mean: number
}

/** The misreading that a circuit states itself. */
export interface ReadoutNoise {
  /** Whether `inMeasurements` and `beforeMeasurements` were taken out of the model and the steps. */
  isRemoved: boolean
  /** M(p). */
  inMeasurements: NoiseFound
  /** A flip directly before a measurement that has no p. */
  beforeMeasurements: NoiseFound
  /** A flip directly before M(p), or alone between a reset and a measurement. It is a real flip, and always stays. */
  keptFlips: NoiseFound
  /** For each measurement, the probability of the first two kinds. */
  rates: number[]
}

export interface CompileOptions {
  readoutNoise: 'keep' | 'remove'
  /** Whether to split errors into parts of at most two detectors, and to refuse a circuit where that fails. */
  decompose: boolean
}

/** Plain data, so that it can cross threads. */
export interface CompiledCircuit extends Circuit {
  /** The most times that one qubit, or one product, is measured. */
  rounds: number
  /** For each measurement: the file's own number of its qubit, or PRODUCT or PADDING. */
  qubitOf: number[]
  /** For each measurement: whether the record holds the opposite of the qubit's state, as after `M !3`. */
  isInverted: boolean[]
  /** For each detector, from 0. Those of the data qubits' final readout have the round `rounds`, unless there is only one. */
  roundOf: number[]
  model: ErrorModel
  /** For each measurement: what misreading it flips, with the feedback that acts on it. */
  misreads: Symptom[]
  /** For each measurement: what a real flip of its qubit just before it flips. For a product, that is its first qubit. */
  flipsBefore: Symptom[]
  /** For each measurement: the detectors and observables whose lines name it. */
  memberships: Symptom[]
  /** A record without noise or sweep bits, in which every random outcome is the state 0. */
  reference: Uint8Array
  /** For each sweep bit: the parities of the noiseless record that it flips. */
  sweepEffects: Symptom[]
  readoutNoise: ReadoutNoise
}
