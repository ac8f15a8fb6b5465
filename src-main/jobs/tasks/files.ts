import type { Calibration } from '../../../src-core/calibration/calibration'
import { calibrationFromJson } from '../../../src-core/calibration/calibration-file'
import type { DecodedRecords } from '../../../src-core/decoding/records'
import type { Records } from '../../../src-core/shots/records'
import { CALIBRATION_WRITERS, type CalibrationFile } from '../../export/calibration-files'
import type { TableFormat } from '../../export/columns'
import { recordChunks, type RecordFile } from '../../export/record-files'
import { writeChunks } from '../../export/write-file'
import { readSmallText } from '../../small-text'

export function readCalibration({ path, name }: { path: string; name: string }): Calibration {
  return calibrationFromJson(readSmallText(path, 'a calibration'), name)
}

export function calibrationText({
  calibration,
  kind
}: {
  calibration: Calibration
  kind: CalibrationFile
}): string {
  return CALIBRATION_WRITERS[kind](calibration)
}

export function writeRecords(input: {
  path: string
  records: Records
  decoded: DecodedRecords
  kind: RecordFile
  format: TableFormat
}): void {
  writeChunks(input.path, recordChunks(input.records, input.decoded, input.kind, input.format))
}
