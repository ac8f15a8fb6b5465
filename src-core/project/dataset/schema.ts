import * as z from 'zod/mini'
import { mappingChoicesSchema } from '../../importing/mapping-schema'
import { number, numbers, signal, warnings } from '../../schemas'
import { AXIS_ROLES } from '../../shots/axes'
import { VIEWS } from '../../shots/payload'

const { object, array, optional, nullable, string } = z
const label = z.enum(['minus', 'plus', 'third', 'unlabelled'])

const keys = array(z.union([string(), number]))

/** A `DatasetSummary`, as a project stores it. */
export const schema = object({
  axes: array(object({ role: z.enum(AXIS_ROLES), name: string(), unit: string(), size: number, keys })),
  view: z.enum(VIEWS),
  isFixed: optional(z.literal(true)),
  isPacked: optional(z.literal(true)),
  sources: array(object({ name: string(), format: string(), bytes: number, sha256: string() })),
  date: optional(string()),
  mapping: mappingChoicesSchema,
  reading: optional(object({ layout: string(), choices: mappingChoicesSchema })),
  signal,
  sweepUnit: string(),
  omissions: object({ skipped: number, firstSkipped: array(string()), filtered: number }),
  counts: z.partialRecord(label, number),
  parts: number,
  qubits: optional(array(string())),
  outcomes: optional(array(string())),
  sketches: array(object({ label, x: numbers, y: numbers })),
  sketched: nullable(string()),
  curve: optional(
    object({
      name: string(),
      unit: string(),
      series: array(object({ label: string(), x: keys, y: numbers }))
    })
  ),
  traces: optional(
    object({
      positions: numbers,
      sampleTime: nullable(number),
      means: array(object({ label, channels: array(numbers) }))
    })
  ),
  warnings
})
