import type { Cut, Weights } from './readout'

/** What to enter in a control system, under its own names, and how it uses that. */
export interface Entries {
  values: Record<string, unknown>
  rule: string
  /** What the user must check, since the data does not say it. */
  notes: string[]
}

/** Either method throws an InputError for what the system cannot take, or is not known to take. */
export interface ControlSystem {
  /** Where its conventions were read. */
  sources: string[]
  cut(cut: Cut): Entries
  weights(weights: Weights): Entries
}
