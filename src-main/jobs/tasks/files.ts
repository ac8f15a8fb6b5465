import type { Calibration } from '../../../src-core/calibration/calibration'
import { calibrationFromJson } from '../../../src-core/calibration/calibration-file'
import type { DecodedRecords } from '../../../src-core/decoding/records'
import type { Records } from '../../../src-core/shots/records'
import type { ReportProgress } from '../../../src-core/values'
import { CALIBRATION_WRITERS, type CalibrationFile } from '../../export/calibration-files'
import type { TableFormat } from '../../export/columns'
import { numberCsvPieces } from '../../export/number-csv'
import { recordChunks, recordTable, type RecordFile } from '../../export/record-files'
import { writeInTurns } from '../../export/shared-writing'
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

interface RecordsToWrite {
  path: string
  records: Records
  decoded: DecodedRecords
  kind: RecordFile
}

export function writeCsvShare(
  { path, records, decoded, kind, turns }: RecordsToWrite & { turns: BigInt64Array },
  report: ReportProgress
): void {
  writeInTurns(path, numberCsvPieces(recordTable(records, decoded, kind)), turns, (fraction) =>
    report(fraction, 'Writing the records')
  )
}

export function writeRecords(input: RecordsToWrite & { format: TableFormat }): void {
  writeChunks(input.path, recordChunks(input.records, input.decoded, input.kind, input.format))
}
