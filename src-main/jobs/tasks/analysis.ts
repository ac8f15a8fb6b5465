import { calibrate } from '../../../src-core/calibration/calibrate'
import { isMadeOfTraces, type CalibrationData } from '../../../src-core/shots/calibration-data'
import type { Calibration, FitSettings } from '../../../src-core/calibration/calibration'
import type { CompareSettings, Comparison } from '../../../src-core/comparison/comparison'
import { compareHeldOut } from '../../../src-core/comparison/held-out'
import { heldOutChannel } from '../../../src-core/calibration/held-out'
import { overlayOf, type Overlay } from '../../../src-core/comparison/overlay'
import { recordsFor } from '../../../src-core/calibration/filtering'
import { calibrateHeralded, isHeralded } from '../../../src-core/calibration/from-heralded'
import { calibrateTraces } from '../../../src-core/calibration/from-traces'
import { summariseDecoding, type Decoding } from '../../../src-core/decoding/decoding'
import { readOutcomes } from '../../../src-core/decoding/outcomes'
import {
  decisionsOf,
  decodeRecords,
  requireMatch,
  type DecodedRecords
} from '../../../src-core/decoding/records'
import type { Outcomes, Records } from '../../../src-core/shots/records'
import type { DecodeSettings } from '../../../src-core/decoding/settings'
import type { Channel } from '../../../src-core/readout/channel'
import type { Decisions } from '../../../src-core/decoding/tally'
import type { Decoder, Decoders, ReportProgress } from '../../../src-core/values'
import { ownShares, type Shares } from '../shares'

export interface DecodeInput {
  records: Records
  calibrations: Calibration[]
  settings: DecodeSettings
}

export function fit(
  { data, settings }: { data: CalibrationData; settings: FitSettings },
  report: ReportProgress
): Calibration {
  return (isMadeOfTraces(data) ? calibrateTraces : isHeralded(data) ? calibrateHeralded : calibrate)(
    data,
    settings,
    report
  )
}

export function compare(
  { calibration, settings }: { calibration: Calibration; settings: CompareSettings },
  report: ReportProgress
): Comparison {
  return compareHeldOut(calibration, settings, report)
}

export function channel(calibration: Calibration): Channel {
  return heldOutChannel(calibration)
}

export function overlay({
  name,
  calibration,
  settings
}: {
  name: string
  calibration: Calibration
  settings: CompareSettings
}): Overlay {
  return overlayOf(name, calibration, settings)
}

/** The records as the calibrations expect them, which the tasks below take. */
export function convert(
  { records, unit, calibrations, settings }: DecodeInput & { unit: string },
  report: ReportProgress
): Records {
  const converted = recordsFor(calibrations, records, unit, report)
  requireMatch(converted, calibrations, settings)
  return converted
}

export function outcomes(input: DecodeInput & { room: Outcomes; shares: Shares }): void {
  readOutcomes(input.records, input.calibrations, input.room, ownShares(input.shares), input.shares.count)
}

export function tally(input: DecodeInput & { room: Outcomes; decoder: Decoder }): Decisions {
  return decisionsOf(input.decoder, input.records, input.calibrations, input.settings, input.room)
}

export function decide(
  input: DecodeInput & { room: Outcomes; decided?: Decoders<Decisions> }
): DecodedRecords {
  return decodeRecords(input.records, input.calibrations, input.settings, input.room, input.decided)
}

export function summarise({
  records,
  calibrations,
  settings,
  decoded
}: DecodeInput & { decoded: DecodedRecords }): Decoding {
  return summariseDecoding(records, calibrations, settings, decoded)
}
