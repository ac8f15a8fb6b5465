import * as z from 'zod/mini'
import { estimators, interval, key, number, numbers, warnings } from '../../schemas'

const { object, array, optional, nullable } = z

const group = z.extend(estimators(interval), {
  key: nullable(key),
  shots: number,
  /** P(+) by each estimator, whatever the sign convention of s. */
  plusProbability: estimators(interval),
  /** How many more shots thresholding would need for the soft-decoded precision. */
  shotsSaved: number,
  /** The soft-decoded estimate with the calibration's preparation error removed, where it has a known one. */
  preparationRemoved: optional(object({ softDecoded: interval, plusProbability: interval })),
  /** How far the soft-decoded s moves if the signal has drifted by `driftOffset` since the calibration. */
  driftShift: optional(number)
})

/** What an estimate of ⟨σz⟩ and one of populations both hold. */
export const common = {
  settings: object({
    removePreparationError: z.boolean(),
    flipSign: z.boolean(),
    levels: optional(z.literal(3)),
    correlators: optional(array(numbers))
  }),
  /** The name of the swept column, if any, and its unit. */
  by: nullable(z.string()),
  unit: z.string(),
  convention: z.string(),
  shots: optional(object({ heraldedOut: number })),
  warnings
}

export const schema = object({
  ...common,
  groups: array(group).check(z.minLength(1)),
  /** The share of shots that soft decoding saves, over all groups. */
  shotSaving: optional(interval),
  /** Set if each value is a mean of several shots. Only the soft average holds then. */
  isAveraged: optional(z.boolean()),
  /** What s = ±1 stands for: the calibration's states as they were prepared, or pure ones. */
  relativeTo: optional(z.enum(['prepared-states', 'pure-states'])),
  /** A tenth of the noise's width, along O and in its units. */
  driftOffset: optional(number),
  /** ln L(s) − ln L(ŝ), only for a single group. */
  likelihood: nullable(object({ s: numbers, logLikelihood: numbers }))
})

export type Estimation = z.infer<typeof schema>
export type GroupEstimate = z.infer<typeof group>
