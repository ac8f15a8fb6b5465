import * as z from 'zod/mini'
import { mappingChoicesSchema } from '../../importing/mapping-schema'
import { number, numbers, signal, warnings } from '../../schemas'

const { object, array, optional, nullable, string } = z
const label = z.enum(['minus', 'plus', 'third', 'unlabelled'])

/** A `DatasetSummary`, as a project stores it. */
export const schema = object({
  purpose: z.enum(['calibration', 'records', 'estimation']),
  sources: array(object({ name: string(), format: string(), bytes: number, sha256: string() })),
  mapping: mappingChoicesSchema,
  signal,
  sweepUnit: string(),
  omissions: object({ skipped: number, firstSkipped: array(string()), filtered: number }),
  counts: z.partialRecord(label, number),
  parts: number,
  qubits: optional(array(string())),
  outcomes: optional(array(string())),
  sketches: array(object({ label, x: numbers, y: numbers })),
  sketched: nullable(string()),
  traces: optional(
    object({
      positions: numbers,
      sampleTime: nullable(number),
      means: array(object({ label, channels: array(numbers) }))
    })
  ),
  warnings
})
