import * as z from 'zod/mini'
import { decoders, interval, key, number, warnings } from '../../schemas'
import { DECODERS } from '../../values'

const { object, array, nullable, optional } = z

const setting = object({ name: z.string(), unit: z.string() })

const quality = object({
  /** Of one thresholded shot. */
  error: interval,
  chernoffInformation: decoders(interval)
})

/** How good the readout is at one setting. */
const point = object({
  key,
  /** With two settings: the value of each. */
  values: optional(array(key)),
  /** Its calibration's place among the inputs. */
  input: number,
  ...quality.shape,
  /** The mean error of the levels 0, 1 and 2, and the information of the two that are hardest to tell apart. */
  threeLevels: optional(quality),
  /** Of + shots; null where it cannot be measured. */
  leakage: nullable(interval),
  /** The states cannot be told apart. */
  isNoise: z.boolean()
})

const qubit = object({
  qubit: nullable(z.string()),
  setting,
  /** Each of two settings. `setting` then names the pair. */
  settings: optional(array(setting)),
  /** Where a third level was prepared: on how many levels the points are ranked. */
  levels: optional(z.literal([2, 3])),
  points: array(point),
  /** The least error of one thresholded shot, and the most soft information. Null where no setting tells the states apart. */
  best: nullable(decoders(key)),
  /** The settings that the shots cannot tell from the best. At 95%, the truly best is among them. */
  asGood: decoders(array(key)),
  /** The decoders whose best is not the leader by counts, but one as good whose fitted peaks overlap less. */
  chosenByFit: optional(array(z.enum(DECODERS)))
})

/** A calibration swept over a readout setting. */
export const schema = object({ qubits: array(qubit), warnings })

export type Tuning = z.infer<typeof schema>
export type QubitTuning = z.infer<typeof qubit>
export type Quality = z.infer<typeof quality>
export type TuningPoint = z.infer<typeof point>
