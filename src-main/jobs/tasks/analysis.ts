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
import { decodeRecords, type DecodedRecords } from '../../../src-core/decoding/records'
import type { Records } from '../../../src-core/shots/records'
import type { DecodeSettings } from '../../../src-core/decoding/settings'
import type { Channel } from '../../../src-core/readout/channel'
import type { ReportProgress } from '../../../src-core/values'

export interface DecodeInput {
  records: Records
  /** That of the records' signal. */
  unit: string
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

export function decide({ records, unit, calibrations, settings }: DecodeInput): DecodedRecords {
  return decodeRecords(recordsFor(calibrations, records, unit), calibrations, settings)
}

export function decode(
  { records, unit, calibrations, settings }: DecodeInput,
  report: ReportProgress
): { decoding: Decoding; decoded: DecodedRecords } {
  const converted = recordsFor(calibrations, records, unit, (fraction, label) =>
    report(0.3 * fraction, label)
  )
  report(0.3, 'Decoding')
  const decoded = decodeRecords(converted, calibrations, settings)
  report(0.5, 'Comparing the decoders')
  return { decoded, decoding: summariseDecoding(converted, calibrations, settings, decoded) }
}
