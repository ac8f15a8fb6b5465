import * as z from 'zod/mini'
import { decoders, interval, numbers, pair, warnings } from '../../schemas'

const { object, array, nullable } = z

export const MEASURES = [
  'error',
  'errorMinus',
  'errorPlus',
  'snr',
  'leakage',
  'thresholdedInformation',
  'softInformation',
  'shotSaving'
] as const

/** What is needed of one calibration to set it beside others. */
const side = object({
  name: z.string(),
  /** Null where the calibration does not determine it. */
  measures: z.record(z.enum(MEASURES), nullable(interval)),
  /** Each state's histogram as a density. */
  histogram: object({ centres: numbers, density: pair(numbers) }),
  /** The logical error for N = 1, 2, … */
  code: array(decoders(interval))
})

/** Calibrations side by side. The first is the reference. */
export const schema = object({
  sides: array(side).check(z.minLength(2)),
  /** The histograms' unit; null if they are in noise widths from each threshold. */
  unit: nullable(z.string()),
  warnings
})

export type SideBySide = z.infer<typeof schema>
export type Side = z.infer<typeof side>
export type Measure = (typeof MEASURES)[number]
