import * as z from 'zod/mini'
import { estimators, number, numbers, pair, withBestCut } from '../../schemas'
import { schema as comparison } from '../compare/result'

const { object, array, optional, nullable } = z

const densityCurves = z.extend(pair(numbers), { signal: numbers, threshold: number })

/** A calibration's best values, to lay over one of the paper's readouts. */
const overlay = object({
  name: z.string(),
  errors: withBestCut(numbers),
  mseCurve: array(z.extend(estimators(number), { s0: number }))
})

const study = object({
  ideal: object({
    kind: z.enum(['gaussian', 'peak']),
    snr: number,
    pulseRatio: number,
    fractionalBins: z.boolean(),
    binning: optional(object({ binTime: number, bins: number }))
  }),
  peak: nullable(
    object({ snr: number, pulseRatio: number, binTime: number, bins: number, threshold: number })
  ),
  singleShotError: pair(number),
  fisherInformation: number,
  overlapIntegral: number,
  densities: densityCurves,
  /** Only for the Gaussian readout. */
  closedForms: optional(
    object({
      tolerableEncodingError: number,
      rows: array(
        object({
          qubits: number,
          thresholded: number,
          thresholdedAtLargeSnr: number,
          soft: number,
          softAtLargeSnr: number,
          matchingSoftQubits: number
        })
      )
    })
  ),
  comparison
})

/** One of the paper's readouts, computed exactly. */
export const schema = z.extend(study, { overlay: nullable(overlay) })

export type ModelRun = z.infer<typeof schema>
export type ModelStudy = z.infer<typeof study>
export type Overlay = z.infer<typeof overlay>
export type DensityCurves = z.infer<typeof densityCurves>
