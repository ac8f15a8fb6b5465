import * as z from 'zod/mini'
import { decoders, interval, key, number, warnings } from '../../schemas'

const { object, array, nullable } = z

/** How good the readout is at one setting. */
const point = object({
  key,
  /** Its calibration's place among the inputs. */
  input: number,
  /** Of one thresholded shot. */
  error: interval,
  chernoffInformation: decoders(interval),
  /** Of + shots; null where it cannot be measured. */
  leakage: nullable(interval),
  /** The states cannot be told apart. */
  isNoise: z.boolean()
})

const qubit = object({
  qubit: nullable(z.string()),
  setting: object({ name: z.string(), unit: z.string() }),
  points: array(point),
  /** The least error of one thresholded shot, and the most soft information. Null where no setting tells the states apart. */
  best: nullable(decoders(key)),
  /** The settings that the shots cannot tell from the best. At 95%, the truly best is among them. */
  asGood: decoders(array(key))
})

/** A calibration swept over a readout setting. */
export const schema = object({ qubits: array(qubit), warnings })

export type Tuning = z.infer<typeof schema>
export type QubitTuning = z.infer<typeof qubit>
export type TuningPoint = z.infer<typeof point>
