import { calibrate, type CalibrationData } from '../../../src-core/calibration/calibrate'
import type { Calibration, FitSettings } from '../../../src-core/calibration/calibration'
import type { CompareSettings, Comparison } from '../../../src-core/comparison/comparison'
import { compareHeldOut, heldOutChannel } from '../../../src-core/comparison/held-out'
import { overlayOf, type Overlay } from '../../../src-core/comparison/overlay'
import { summariseDecoding, type Decoding } from '../../../src-core/decoding/decoding'
import { decodeRecords, type DecodedRecords, type Records } from '../../../src-core/decoding/records'
import type { DecodeSettings } from '../../../src-core/decoding/settings'
import {
  estimate as estimateGroups,
  type Estimation,
  type Group
} from '../../../src-core/estimation/estimate'
import type { EstimateSettings } from '../../../src-core/estimation/settings'
import type { Channel } from '../../../src-core/readout/channel'
import type { ReportProgress } from '../../../src-core/values'

export interface DecodeInput {
  records: Records
  calibrations: Calibration[]
  settings: DecodeSettings
}

export function fit(
  { data, settings }: { data: CalibrationData; settings: FitSettings },
  report: ReportProgress
): Calibration {
  return calibrate(data, settings, report)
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

export function decide({ records, calibrations, settings }: DecodeInput): DecodedRecords {
  return decodeRecords(records, calibrations, settings)
}

export function decode(
  input: DecodeInput,
  report: ReportProgress
): { decoding: Decoding; decoded: DecodedRecords } {
  report(0.05, 'Decoding')
  const decoded = decide(input)
  report(0.5, 'Comparing the decoders')
  return { decoded, decoding: summariseDecoding(input.records, input.calibrations, input.settings, decoded) }
}

export function estimate(
  input: { groups: Group[]; by: string | null; calibration: Calibration; settings: EstimateSettings },
  report: ReportProgress
): Estimation {
  report(0.1, 'Estimating')
  return estimateGroups(input.groups, input.by, input.calibration, input.settings)
}
