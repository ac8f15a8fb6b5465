import * as z from 'zod/mini'
import { interval, number, warnings } from '../../schemas'

const { object, array, nullable, string } = z

/** What a neighbour's prepared state does to a qubit in one state. */
const influence = object({
  qubit: string(),
  state: z.enum(['minus', 'plus']),
  neighbour: string(),
  /** The move of its peak towards +, and in the IQ plane at right angles to that, over its states' distance. */
  along: interval,
  across: nullable(interval),
  /** The change in its corrected P(+). */
  bias: interval
})

const sharedError = object({
  qubits: z.tuple([string(), string()]),
  prepared: z.enum(['alike', 'unlike']),
  /** What errors that strike both qubits in one shot add to their corrected ⟨ZZ⟩. */
  bias: interval
})

export const schema = object({
  qubits: array(string()),
  shots: number,
  /** A row for each prepared state, such as "01", with the share of its held-out shots that read as each state. */
  matrix: nullable(
    object({
      states: array(string()),
      rows: array(object({ prepared: string(), shots: number, assigned: array(interval) }))
    })
  ),
  influences: array(influence),
  sharedErrors: array(sharedError),
  warnings
})

export type Crosstalk = z.infer<typeof schema>
export type Influence = z.infer<typeof influence>
export type SharedError = z.infer<typeof sharedError>
