import { shotLlr } from '../calibration/calibrated-readout'
import type { Calibration } from '../calibration/calibration'
import { heldOutChannel } from '../calibration/held-out'
import { InputError, UsageError } from '../errors'
import { requireInRange } from '../limits'
import { sharedFloats } from '../numerics/arrays'
import { bitLlrs, encodedLlr, thresholdErrors, withEncodingError } from '../readout/channel'
import { projection, readsPlus } from '../readout/threshold'
import { requireCalibrationCount, type Records } from '../shots/records'
import { requireDimensions } from '../shots/signal'
import { decideWithBestCuts, type BestCutDecisions } from './best-cut-records'
import { measuredLengths } from './record-lengths'
import { repeatedModel, type RepeatedModel } from './repeated'
import { perDecoder, type Decoders } from './repetition'
import type { DecodeSettings } from './settings'
import { tallyDecisions, type Voter } from './tally'

export interface DecodedRecords {
  /** Each outcome's LLR and bit; 0 and −1 where it is missing. */
  outcomeLlr: Float64Array
  outcomeBit: Int8Array
  /** Each record's LLR under each decoder. */
  llr: Decoders<Float64Array>
  /** Errors among the labelled records for each of the `measuredLengths`; a tie counts half. */
  errors: Decoders<number[]>
  /** Only with known labels. */
  bestCut: BestCutDecisions | null
  repeated: Pick<RepeatedModel, 'findings' | 'warnings' | 'sharedError'> | null
}

function requireMatch(records: Records, calibrations: Calibration[], settings: DecodeSettings): void {
  requireInRange('encodingError', settings.encodingError)
  for (const flip of Object.values(settings.flips ?? {})) requireInRange('flipProbability', flip)
  if (settings.flips && !settings.repeated)
    throw new UsageError('Flip probabilities apply only to repeated readouts.', { hint: { repeated: null } })
  if (records.x.length === 0)
    throw new InputError('There are no records to decode. Check the signal columns and any filter.')
  requireCalibrationCount(calibrations.length, records.width)
  for (const { signal } of calibrations)
    requireDimensions(signal.names.length, records.y ? 2 : 1, 'the records hold')
}

/** Decodes every record both ways: Eqs. (S.11) and (S.14), or the hidden Markov model on LLRs and on bits. */
export function decodeRecords(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings
): DecodedRecords {
  requireMatch(records, calibrations, settings)
  const { width, x, y, labels } = records
  const perQubitError = settings.repeated ? 0 : settings.encodingError
  const readers = calibrations.map((calibration) => {
    const { minus, plus } = bitLlrs(
      thresholdErrors(withEncodingError(heldOutChannel(calibration), perQubitError))
    )
    const { threshold } = calibration
    // Bits that held-out shots show to be worthless still decide by the threshold, as it is exported.
    const bitLlr = plus > minus ? [minus, plus] : [-1e-6, 1e-6]
    return {
      threshold,
      project: projection(threshold),
      llr: shotLlr(calibration, x.length / calibrations.length),
      bitLlr
    }
  })

  const outcomeLlr = sharedFloats(x.length)
  const outcomeBit = new Int8Array(new SharedArrayBuffer(x.length)).fill(-1)
  for (let i = 0; i < x.length; i++) {
    const q = y ? y[i] : 0
    if (!Number.isFinite(x[i] + q)) continue
    const reader = readers[i % readers.length]
    outcomeLlr[i] = reader.llr(x[i], q)
    outcomeBit[i] = readsPlus(reader.threshold, reader.project(x[i], q)) ? 1 : 0
  }

  const repeated = settings.repeated ? repeatedModel(records, calibrations, settings) : null
  const voters: Decoders<Voter> = {
    soft(start, votes) {
      for (let n = 0; n < width; n++) votes[n] = encodedLlr(outcomeLlr[start + n], perQubitError)
    },
    thresholded(start, votes) {
      for (let n = 0; n < width; n++) {
        const bit = outcomeBit[start + n]
        votes[n] = bit < 0 ? 0 : readers[n % readers.length].bitLlr[bit]
      }
    }
  }
  const decisions = perDecoder((decoder) => {
    const follow = repeated?.follower(decoder === 'soft' ? null : outcomeBit)
    return tallyDecisions(records, measuredLengths(width), voters[decoder], follow, repeated?.toIntended)
  })
  return {
    outcomeLlr,
    outcomeBit,
    llr: perDecoder((decoder) => decisions[decoder].llr),
    errors: perDecoder((decoder) => decisions[decoder].errors),
    bestCut: labels?.some((label) => label >= 0)
      ? decideWithBestCuts(records, calibrations, settings, repeated, decisions.thresholded)
      : null,
    repeated: repeated && {
      findings: repeated.findings,
      warnings: repeated.warnings,
      sharedError: repeated.sharedError
    }
  }
}
