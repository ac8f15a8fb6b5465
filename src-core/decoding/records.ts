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
import { measuredLengths } from './record-lengths'
import { repeatedModel, type RepeatedModel } from './repeated'
import { DECODERS, perDecoder, type Decoders } from './repetition'
import type { DecodeSettings } from './settings'

export interface DecodedRecords {
  /** Each outcome's LLR and bit; 0 and −1 where it is missing. */
  outcomeLlr: Float64Array
  outcomeBit: Int8Array
  /** Each record's LLR under each decoder. */
  llr: Decoders<Float64Array>
  /** Errors among the labelled records for each of the `measuredLengths`; a tie counts half. */
  errors: Decoders<number[]>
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

const TIE = 1e-9

/** 1 for a wrong decision, ½ for a tie. */
export function wrongness(llr: number, label: number): number {
  return Math.abs(llr) < TIE ? 0.5 : Number(llr > 0 !== (label === 1))
}

/** Decodes every record both ways: Eqs. (S.11) and (S.14), or the hidden Markov model on LLRs and on bits. */
export function decodeRecords(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings
): DecodedRecords {
  requireMatch(records, calibrations, settings)
  const { width, x, y, labels } = records
  const count = x.length / width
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
  const llr = perDecoder(() => sharedFloats(count))
  const lengths = measuredLengths(width)
  const errors = perDecoder(() => lengths.map(() => 0))
  const toIntended = repeated?.toIntended ?? ((each: number): number => each)
  const votes = new Float64Array(width)
  const running = new Float64Array(width)
  for (const decoder of DECODERS) {
    const [totals, wrong, isSoft] = [llr[decoder], errors[decoder], decoder === 'soft']
    const follow = repeated?.follower(isSoft ? null : outcomeBit)
    for (let record = 0; record < count; record++) {
      for (let n = 0, at = record * width, total = 0; n < width; n++, at++) {
        if (isSoft) votes[n] = encodedLlr(outcomeLlr[at], perQubitError)
        else votes[n] = outcomeBit[at] < 0 ? 0 : readers[n % readers.length].bitLlr[outcomeBit[at]]
        running[n] = total += votes[n]
      }
      follow?.(record, votes, running)
      const total = toIntended(running[width - 1])
      // Votes that cancel leave rounding, which must not pass for a decision.
      totals[record] = Math.abs(total) < TIE ? 0 : total
      if (labels && labels[record] >= 0)
        for (let i = 0; i < lengths.length; i++)
          wrong[i] += wrongness(toIntended(running[lengths[i] - 1]), labels[record])
    }
  }
  return {
    outcomeLlr,
    outcomeBit,
    llr,
    errors,
    repeated: repeated && {
      findings: repeated.findings,
      warnings: repeated.warnings,
      sharedError: repeated.sharedError
    }
  }
}
