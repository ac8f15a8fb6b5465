import { basename } from 'node:path'
import type { Calibration } from '../../../src-core/calibration/calibration'
import type { ReportProgress } from '../../../src-core/values'
import { numberCsvPieces } from '../../export/number-csv'
import { chunksOf, contentOf, isNumberTable, type ResultFile } from '../../export/result-file'
import { writeInTurns } from '../../export/shared-writing'
import { writeChunks } from '../../export/write-file'
import { readSmallText } from '../../small-text'

export async function readCalibrations(path: string): Promise<Calibration[]> {
  const { calibrationsFromJson } = await import('../../../src-core/calibration/chip-file')
  return calibrationsFromJson(readSmallText(path, 'a calibration'), basename(path))
}

/** Fills a file, and returns any remark on it. Threads that are given the same `turns` fill a table of numbers together. */
export async function write(
  { path, turns, ...file }: ResultFile & { path: string; turns?: BigInt64Array },
  report: ReportProgress
): Promise<string | undefined> {
  const { body, remark } = await contentOf(file)
  if (turns && isNumberTable(body))
    writeInTurns(path, numberCsvPieces(body), turns, (fraction) => report(fraction, 'Writing the file'))
  else await writeChunks(path, await chunksOf(body, file.source.extension))
  return remark
}
