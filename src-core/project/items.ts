import type { Calibration } from '../calibration/calibration'
import type { Crosstalk } from '../calibration/crosstalk'
import type { Comparison } from '../comparison/comparison'
import type { ModelStudy } from '../comparison/model-study'
import type { Overlay } from '../comparison/overlay'
import type { SideBySide } from '../comparison/side-by-side'
import type { Tuning } from '../comparison/tuning'
import type { DatasetSummary } from '../importing/summary'
import type { Decoding } from '../decoding/decoding'
import type { Estimation } from '../estimation/estimate'
import type { Populations } from '../estimation/populations/result'

export interface ModelRun extends ModelStudy {
  overlay: Overlay | null
}

export interface EstimationRun extends Estimation {
  /** Of the swept column. */
  unit: string
}

export interface PopulationsRun extends Populations {
  /** That of each qubit. */
  calibrations?: { name: string }[]
  /** Of the swept column. */
  unit: string
}

export interface Values {
  dataset: DatasetSummary
  calibration: Calibration
  comparison: Comparison
  decoding: Decoding
  estimation: EstimationRun
  model: ModelRun
  tuning: Tuning
  crosstalk: Crosstalk
  populations: PopulationsRun
  sideBySide: SideBySide
}

export type Kind = keyof Values

export const KIND_NAMES: Record<Kind, string> = {
  dataset: 'Data set',
  calibration: 'Calibration',
  comparison: 'Comparison',
  decoding: 'Decoded records',
  estimation: 'Estimate',
  model: 'Model run',
  tuning: 'Best setting',
  crosstalk: 'Crosstalk',
  populations: 'Populations',
  sideBySide: 'Side by side'
}

/** These sum up several calibrations. */
export const SUMMARY_KINDS: readonly Kind[] = ['tuning', 'crosstalk', 'sideBySide']

/** What a list shows of a result. */
export interface Glance {
  figure: string
  warnings: string[]
  /** A calibration's single-shot error. */
  error?: number
}

/** One step of a project, without its result. */
export interface Entry {
  id: number
  kind: Kind
  name: string
  notes: string
  /** What it was computed from: any data set first, then any calibrations. */
  inputs: number[]
  /** Which of a data set's qubits it describes, if there are several. */
  qubit: string | null
  createdAt: string
  appVersion: string
  /** Only in the window's list. It is not stored. */
  glance?: Glance
}

export type Item<K extends Kind = Kind> = { [Each in K]: Entry & { kind: Each; value: Values[Each] } }[K]

export interface NewItem<K extends Kind = Kind> extends Pick<Entry, 'name' | 'inputs' | 'qubit'> {
  kind: K
  value: Values[K]
}

export function ofKind<K extends Kind>(items: Item[], kind: K): Item<K>[] {
  return items.filter((item) => item.kind === kind) as Item<K>[]
}

/** The entry, and all that was computed from it. Inputs always come before what uses them. */
export function withDependents(entries: Entry[], id: number): number[] {
  const found = new Set([id])
  for (const entry of entries) if (entry.inputs.some((input) => found.has(input))) found.add(entry.id)
  return [...found]
}

/** The entry, and all that it was computed from. */
export function withInputs(entries: Entry[], id: number): number[] {
  const found = new Set([id])
  for (const entry of entries.toReversed())
    if (found.has(entry.id)) for (const input of entry.inputs) found.add(input)
  return [...found]
}
