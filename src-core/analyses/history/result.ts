import * as z from 'zod/mini'
import { interval, number, warnings } from '../../schemas'

const { object, array, nullable, optional, string, boolean } = z

export const CAUSES = [
  'rotation',
  'gain',
  'separation',
  'offset',
  'decay',
  'preparation',
  'leakage',
  'other'
] as const

const change = object({
  cause: z.enum(CAUSES),
  /** For preparation and leakage: the prepared state. */
  state: optional(z.enum(['minus', 'plus'])),
  /**
   * A rotation is in radians. Gain, separation and offset are relative. The others are differences: of the
   * integration time over T₁, of a share of the shots, or for `other` of the error.
   */
  size: interval
})

const step = object({
  /** Its place among the history's runs. */
  run: number,
  name: string(),
  date: nullable(string()),
  error: interval,
  /** Null at the first step, and for traces, whose filter is fitted anew in each run. */
  errorWithPreviousCut: nullable(interval),
  /** That error was counted on the shots, and not taken from the fitted densities. */
  isCounted: boolean(),
  angle: number,
  threshold: number,
  plusAbove: boolean(),
  snr: nullable(interval),
  changed: boolean(),
  changes: array(change),
  needsNewCut: boolean()
})

const qubit = object({
  qubit: nullable(string()),
  unit: string(),
  /** Its shots have I and Q, so that its cut has an angle. */
  hasAngle: boolean(),
  steps: array(step).check(z.minLength(1)),
  /** The last step against the first, which shows a drift too slow for any one step. */
  sinceFirst: array(change)
})

export const schema = object({
  settings: object({ seed: number }),
  runs: array(object({ name: string(), date: nullable(string()) })),
  qubits: array(qubit),
  skipped: array(object({ name: string(), qubit: nullable(string()), problem: string() })),
  warnings
})

export type History = z.infer<typeof schema>
export type QubitHistory = z.infer<typeof qubit>
export type Step = z.infer<typeof step>
export type Change = z.infer<typeof change>
export type Skipped = History['skipped'][number]
