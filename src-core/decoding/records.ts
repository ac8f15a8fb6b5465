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
import { perDecoder, type Decoder, type Decoders } from '../values'
import type { DecodeSettings } from './settings'
import { tallyDecisions, type Decisions, type Voter } from './tally'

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

// Both voters take whole records, so a block of votes matches consecutive outcomes.

function softVoter({ outcomeLlr }: Outcomes, width: number, encodingError: number): Voter {
  return (first, _, votes) => {
    votes.set(outcomeLlr.subarray(first * width, first * width + votes.length))
    if (encodingError > 0)
      for (let i = 0; i < votes.length; i++) votes[i] = encodedLlr(votes[i], encodingError)
  }
}

function bitVoter(
  { outcomeBit }: Outcomes,
  width: number,
  encodingError: number,
  calibrations: Calibration[]
): Voter {
  const ofBits = Float64Array.from(
    calibrations.flatMap((calibration) => {
      const { minus, plus } = bitLlrs(
        thresholdErrors(withEncodingError(heldOutChannel(calibration), encodingError))
      )
      // Bits that held-out shots show to be worthless still decide by the threshold, as it is exported.
      return plus > minus ? [0, minus, plus] : [0, -1e-6, 1e-6]
    })
  )
  return (first, _, votes) => {
    const bits = outcomeBit.subarray(first * width)
    for (let n = 0; n < calibrations.length; n++)
      for (let i = n; i < votes.length; i += calibrations.length) votes[i] = ofBits[3 * n + 1 + bits[i]]
  }
}

/** Eqs. (S.11) and (S.14), or with `repeated`, the hidden Markov model on LLRs or on bits. */
export function decisionsOf(
  decoder: Decoder,
  records: Records,
  calibrations: Calibration[],
  { encodingError }: DecodeSettings,
  outcomes: Outcomes,
  repeated: RepeatedModel | null = null
): Decisions {
  const { width } = records
  const voter = decoder === 'soft' ? softVoter : bitVoter
  return tallyDecisions(
    records,
    measuredLengths(width),
    voter(outcomes, width, repeated ? 0 : encodingError, calibrations),
    repeated?.follower(decoder === 'soft' ? null : outcomes.outcomeBit),
    repeated?.toIntended
  )
}

/** Decodes every record both ways. What other threads have worked out can be given. */
export function decodeRecords(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings,
  read?: Outcomes,
  decided?: Decoders<Decisions>
): DecodedRecords {
  requireMatch(records, calibrations, settings)
  const { labels } = records
  const outcomes = read ?? readOutcomes(records, calibrations)
  const { outcomeLlr, outcomeBit } = outcomes
  const repeated = settings.repeated ? repeatedModel(records, calibrations, settings) : null
  const decisions =
    decided ??
    perDecoder((decoder) => decisionsOf(decoder, records, calibrations, settings, outcomes, repeated))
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
