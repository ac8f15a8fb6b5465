import type { DecodedRecords } from '../../src-core/decoding/records'
import type { Records } from '../../src-core/shots/records'
import { times } from '../../src-core/numerics/arrays'
import { logistic } from '../../src-core/numerics/elementary'
import { npyHeader } from './npy'

export const RECORD_FILES = ['decisions', 'flipProbabilities', 'softBits'] as const
export type RecordFile = (typeof RECORD_FILES)[number]

const VALUES_A_CHUNK = 65_536

/** From each outcome's LLR: its likelier bit, and the chance that this bit is wrong. */
const OF_OUTCOME = {
  flipProbabilities: (llr: number) => logistic(-Math.abs(llr)),
  softBits: (llr: number) => Number(llr > 0)
}

export interface Decision {
  record: number
  llr: number
  posterior: number
  soft: number
  thresholded: number
  thresholdedLlr: number
  label?: number | null
}

export function decisionOf({ labels }: Records, { llr }: DecodedRecords, record: number): Decision {
  const [soft, thresholded] = [llr.soft[record], llr.thresholded[record]]
  const decision: Decision = {
    record: record + 1,
    llr: soft,
    posterior: logistic(soft),
    soft: Number(soft > 0),
    thresholded: Number(thresholded > 0),
    thresholdedLlr: thresholded
  }
  if (labels) decision.label = labels[record] < 0 ? null : labels[record]
  return decision
}

function decisionLine({
  record,
  llr,
  posterior,
  soft,
  thresholded,
  thresholdedLlr,
  label
}: Decision): string {
  return `${record},${llr},${posterior},${soft},${thresholded},${thresholdedLlr}${label === undefined ? '' : `,${label ?? ''}`}`
}

function* csvChunks(header: string[], rows: number, lineOf: (row: number) => string): Generator<string> {
  yield `${header.join()}\n`
  const size = Math.ceil(VALUES_A_CHUNK / header.length)
  for (let start = 0; start < rows; start += size) {
    yield `${times(Math.min(size, rows - start), (i) => lineOf(start + i)).join('\n')}\n`
  }
}

function* npyChunks(llrs: Float64Array, width: number, kind: keyof typeof OF_OUTCOME): Generator<Uint8Array> {
  yield npyHeader(kind === 'softBits' ? '|u1' : '<f8', [llrs.length / width, width])
  for (let start = 0; start < llrs.length; start += VALUES_A_CHUNK) {
    const values = llrs.subarray(start, start + VALUES_A_CHUNK).map(OF_OUTCOME[kind])
    yield kind === 'softBits' ? Uint8Array.from(values) : new Uint8Array(values.buffer)
  }
}

/** One row for each record, in input order. */
export function recordChunks(
  records: Records,
  decoded: DecodedRecords,
  kind: RecordFile,
  asNpy: boolean
): Iterable<string | Uint8Array> {
  const { width } = records
  const count = decoded.llr.soft.length
  if (kind === 'decisions')
    return csvChunks(Object.keys(decisionOf(records, decoded, 0)), count, (record) =>
      decisionLine(decisionOf(records, decoded, record))
    )
  if (asNpy) return npyChunks(decoded.outcomeLlr, width, kind)
  const header = times(width, (n) => `${kind === 'softBits' ? 'bit' : 'flip'}${n + 1}`)
  return csvChunks(header, count, (record) =>
    times(width, (n) => OF_OUTCOME[kind](decoded.outcomeLlr[record * width + n])).join()
  )
}
