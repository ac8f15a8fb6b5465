import type { Calibration } from '../../calibration/calibration'
import { recordsFor } from '../../calibration/filtering'
import { summariseDecoding } from './summary'
import { readOutcomes } from '../../decoding/outcomes'
import { decisionsOf, decodeRecords, requireMatch, type DecodedRecords } from '../../decoding/records'
import type { DecodeSettings } from '../../decoding/settings'
import type { Decisions } from '../../decoding/tally'
import { takeFrom, type WorkQueue } from '../../jobs/work-queue'
import type { Outcomes, Records } from '../../shots/records'
import type { Decoder, Decoders, ReportProgress } from '../../values'
import type { Decoding } from './result'

interface Input {
  records: Records
  calibrations: Calibration[]
  settings: DecodeSettings
}

/** The records as the calibrations expect them, which the tasks below take. */
export function convert(input: Input & { unit: string }, report: ReportProgress): Records {
  const converted = recordsFor(input.calibrations, input.records, input.unit, report)
  requireMatch(converted, input.calibrations, input.settings)
  return converted
}

export function outcomes(input: Input & { room: Outcomes; blocks: WorkQueue }): void {
  readOutcomes(input.records, input.calibrations, input.room, takeFrom(input.blocks), input.blocks.count)
}

export function tally(input: Input & { room: Outcomes; decoder: Decoder }): Decisions {
  return decisionsOf(input.decoder, input.records, input.calibrations, input.settings, input.room)
}

export function decide(input: Input & { room: Outcomes; decided?: Decoders<Decisions> }): DecodedRecords {
  return decodeRecords(input.records, input.calibrations, input.settings, input.room, input.decided)
}

export function summarise(input: Input & { decoded: DecodedRecords }): Decoding {
  return summariseDecoding(input.records, input.calibrations, input.settings, input.decoded)
}
