import * as z from 'zod/mini'
import { decoders, interval, number, numbers, warnings } from '../../schemas'

const { object, array, optional, nullable } = z

const state = object({
  /** Rows and columns run through 00, 01, 10 and 11, with the first qubit on the left. */
  density: object({ real: array(numbers), imaginary: array(numbers) }),
  /** ⟨ψ|ρ|ψ⟩; null without a target. */
  fidelity: nullable(interval),
  purity: interval,
  /** Null but for two qubits. */
  concurrence: nullable(interval),
  /** Of every Pauli product but the identity. */
  expectations: array(z.extend(interval, { pauli: z.string() }))
})

export const schema = z.extend(decoders(state), {
  settings: object({ target: nullable(z.string()), bases: optional(array(array(z.string()))), seed: number }),
  qubits: array(z.string()).check(z.minLength(1)),
  /** That of each qubit. */
  calibrations: optional(array(object({ name: z.string() }))),
  /** What each label or point of the data was taken for. */
  bases: array(object({ label: z.string(), basis: z.string(), shots: number })),
  /** Whether one physical state explains the shots of all bases. */
  goodness: object({ pValue: number }),
  /** The soft figures if the calibrations' preparation errors are taken out; null where they have none. */
  preparationRemoved: nullable(object({ fidelity: nullable(number), purity: number })),
  shots: optional(object({ heraldedOut: number })),
  warnings
})

export type Tomography = z.infer<typeof schema>
export type StateEstimate = z.infer<typeof state>
