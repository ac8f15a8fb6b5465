import type { Calibration } from '../calibration/calibration'
import { heldOutChannel } from '../calibration/held-out'
import { InputError, UsageError } from '../errors'
import { requireInRange } from '../limits'
import { bitLlrs, encodedLlr, thresholdErrors, withEncodingError } from '../readout/channel'
import { requireCalibrationCount, type Outcomes, type Records } from '../shots/records'
import { requireDimensions } from '../shots/signal'
import { decideWithBestCuts, type BestCutDecisions } from './best-cut-records'
import { readOutcomes } from './outcomes'
import { measuredLengths } from './record-lengths'
import { repeatedModel, type RepeatedModel } from './repeated'
import { perDecoder, type Decoders } from '../values'
import type { DecodeSettings } from './settings'
import { tallyDecisions, type Voter } from './tally'

export interface DecodedRecords extends Outcomes {
  /** Each record's LLR under each decoder. */
  llr: Decoders<Float64Array>
  /** Errors among the labelled records for each of the `measuredLengths`; a tie counts half. */
  errors: Decoders<number[]>
  /** Only with known labels. */
  bestCut: BestCutDecisions | null
  repeated: Pick<RepeatedModel, 'findings' | 'warnings' | 'sharedError'> | null
}

export function requireMatch(records: Records, calibrations: Calibration[], settings: DecodeSettings): void {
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
  settings: DecodeSettings,
  outcomes?: Outcomes
): DecodedRecords {
  requireMatch(records, calibrations, settings)
  const { width, labels } = records
  const perQubitError = settings.repeated ? 0 : settings.encodingError
  const { outcomeLlr, outcomeBit } = outcomes ?? readOutcomes(records, calibrations)
  const ofBits = Float64Array.from(
    calibrations.flatMap((calibration) => {
      const { minus, plus } = bitLlrs(
        thresholdErrors(withEncodingError(heldOutChannel(calibration), perQubitError))
      )
      // Bits that held-out shots show to be worthless still decide by the threshold, as it is exported.
      return plus > minus ? [0, minus, plus] : [0, -1e-6, 1e-6]
    })
  )

  const repeated = settings.repeated ? repeatedModel(records, calibrations, settings) : null
  // Both take whole records, so a block of votes is a stretch of the outcomes.
  const voters: Decoders<Voter> = {
    soft(first, _, votes) {
      votes.set(outcomeLlr.subarray(first * width, first * width + votes.length))
      if (perQubitError > 0)
        for (let i = 0; i < votes.length; i++) votes[i] = encodedLlr(votes[i], perQubitError)
    },
    thresholded(first, _, votes) {
      const bits = outcomeBit.subarray(first * width)
      for (let n = 0; n < calibrations.length; n++)
        for (let i = n; i < votes.length; i += calibrations.length) votes[i] = ofBits[3 * n + 1 + bits[i]]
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
