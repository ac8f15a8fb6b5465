import * as z from 'zod/mini'
import { decoders, errorsAt, interval, number, numbers, pair, threshold, warnings } from '../../schemas'

const { object, array, optional, nullable } = z

/** A record that the decoders decide differently, counted from 1, with the LLR of each. */
const disagreement = z.extend(decoders(number), { record: number, label: nullable(number) })

export const schema = object({
  settings: object({
    encodingError: number,
    repeated: z.boolean(),
    flips: nullable(pair(number)),
    seed: number
  }),
  records: number,
  qubits: number,
  missingOutcomes: number,
  /** For repeated readouts, as given or fitted; null for a rate that the records do not determine. */
  flips: nullable(pair(nullable(number))),
  /** Null as a whole when the flips were given. */
  flipIntervals: optional(nullable(pair(nullable(interval)))),
  /** The share of records that are in + as the first readout begins. */
  initialPlusShare: optional(nullable(interval)),
  qnd: optional(object({ fidelity: nullable(interval), definition: z.string() })),
  /** The chance for each readout of a lasting leak from each state. Null if none is seen, and absent if none was looked for. */
  leakage: optional(nullable(pair(interval))),
  decidedPlus: decoders(number),
  disagreements: number,
  firstDisagreements: array(disagreement),
  llrHistogram: object({ edges: numbers, agree: numbers, disagree: numbers }),
  /** Only with known labels. */
  measured: nullable(array(errorsAt)),
  predicted: nullable(array(errorsAt)),
  paired: nullable(object({ onlyThresholdedWrong: number, onlySoftWrong: number, pValue: number })),
  /** Soft decoding against the cuts placed for the whole record. Results that the first release stored lack both. */
  pairedWithBestCut: optional(
    nullable(object({ onlyBestCutWrong: number, onlySoftWrong: number, pValue: number }))
  ),
  /** Those cuts, one for each calibration. */
  bestCutThresholds: optional(nullable(array(threshold))),
  /** Measured with labels; otherwise what the posteriors claim. */
  postSelection: decoders(array(object({ kept: number, error: interval }))),
  warnings
})

export type Decoding = z.infer<typeof schema>
export type Disagreement = z.infer<typeof disagreement>
