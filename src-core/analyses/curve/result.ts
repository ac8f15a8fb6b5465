import * as z from 'zod/mini'
import { BASES } from '../../curves/result'
import { interval, number, numbers, warnings } from '../../schemas'

const { object, array, optional, nullable, string, boolean } = z

const parameter = object({
  label: string(),
  /** As text, such as "us" or "1/us". Frequencies are in cycles. */
  unit: string(),
  /** Whether that is the sweep's unit, its inverse, that of the points, or none. */
  dimension: z.enum(['x', '1/x', 'y', '']),
  isMain: boolean(),
  isFixed: optional(boolean()),
  /** Null where the data does not determine it. `bound` then has the one end of the soft interval that it does. */
  soft: nullable(interval),
  thresholded: nullable(interval),
  bound: optional(z.union([object({ atLeast: z.number() }), object({ atMost: z.number() })]))
})

/** A curve fitted to the single shots of one qubit's sweep. `CurveFit` says what its parts mean. */
export const schema = object({
  settings: object({
    model: string(),
    formula: optional(string()),
    fixed: optional(z.record(string(), number)),
    range: optional(object({ from: optional(number), to: optional(number) })),
    seed: number
  }),
  sweep: object({ name: string(), unit: string() }),
  model: string(),
  formula: string(),
  parameters: z.record(string(), parameter),
  shotSaving: nullable(interval),
  goodness: object({ pValue: number, chiSquare: number, degreesOfFreedom: number }),
  scatter: number,
  aliasing: optional(object({ nyquist: number, aliases: numbers })),
  basis: z.enum(BASES),
  shots: number,
  heraldedOut: optional(number),
  points: array(
    object({
      x: number,
      shots: number,
      isInterleaved: optional(boolean()),
      soft: interval,
      thresholded: interval,
      fitted: number,
      residual: number
    })
  ),
  band: array(
    object({ isInterleaved: optional(boolean()), x: numbers, value: numbers, low: numbers, high: numbers })
  ),
  warnings
})

export type Curve = z.infer<typeof schema>
export type Parameter = z.infer<typeof parameter>
