import type { DecodedRecords } from '../../src-core/decoding/records'
import type { Records } from '../../src-core/shots/records'
import { times } from '../../src-core/numerics/arrays'
import { logistic } from '../../src-core/numerics/elementary'
import { stretchesOf, type Column, type Numbers, type Table, type TableFormat } from './columns'
import { npyHeader } from './npy'
import { numberCsvChunks } from './number-csv'
import { NUMPY_WRITERS } from './numpy-tables'

export type RecordFile = 'decisions' | 'flipProbabilities' | 'softBits'

function bitsOf(llrs: Float64Array): Uint8Array {
  const bits = new Uint8Array(llrs.length)
  for (let i = 0; i < bits.length; i++) bits[i] = +(llrs[i] > 0)
  return bits
}

function posteriorsOf(llrs: Float64Array): Float64Array {
  const posteriors = new Float64Array(llrs.length)
  for (let i = 0; i < posteriors.length; i++) posteriors[i] = logistic(llrs[i])
  return posteriors
}

function counted(from: number, to: number): Int32Array {
  const numbers = new Int32Array(to - from)
  for (let i = 0; i < numbers.length; i++) numbers[i] = from + i + 1
  return numbers
}

/** From each outcome's LLR: its likelier bit, and the chance that this bit is wrong. */
const OF_OUTCOMES = {
  flipProbabilities: (llrs: Float64Array) => posteriorsOf(llrs.map((llr) => -Math.abs(llr))),
  softBits: bitsOf
}
type OutcomeFile = keyof typeof OF_OUTCOMES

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

/** The same as `decisionOf`, for all records. */
function decisionColumns({ labels }: Records, { llr }: DecodedRecords): Column<Numbers>[] {
  const { soft, thresholded } = llr
  const columns: Column<Numbers>[] = [
    { name: 'record', values: counted },
    { name: 'llr', values: (from, to) => soft.subarray(from, to) },
    { name: 'posterior', values: (from, to) => posteriorsOf(soft.subarray(from, to)) },
    { name: 'soft', values: (from, to) => bitsOf(soft.subarray(from, to)) },
    { name: 'thresholded', values: (from, to) => bitsOf(thresholded.subarray(from, to)) },
    { name: 'thresholdedLlr', values: (from, to) => thresholded.subarray(from, to) }
  ]
  if (labels) columns.push({ name: 'label', values: (from, to) => labels.subarray(from, to), missing: -1 })
  return columns
}

function outcomeColumns(llrs: Float64Array, width: number, kind: OutcomeFile): Column<Numbers>[] {
  return times(width, (n) => ({
    name: `${kind === 'softBits' ? 'bit' : 'flip'}${n + 1}`,
    values: (from, to) =>
      OF_OUTCOMES[kind](new Float64Array(to - from).map((_, i) => llrs[(from + i) * width + n]))
  }))
}

/** One plain array of (records, qubits), as decoders of other codes take it. */
function* outcomeArray(llrs: Float64Array, width: number, kind: OutcomeFile): Generator<Uint8Array> {
  yield npyHeader(kind === 'softBits' ? '|u1' : '<f8', [llrs.length / width, width])
  for (const [from, to] of stretchesOf(llrs.length, 1))
    yield new Uint8Array(OF_OUTCOMES[kind](llrs.subarray(from, to)).buffer)
}

/** One row for each record, in input order. */
export function recordTable(records: Records, decoded: DecodedRecords, kind: RecordFile): Table<Numbers> {
  const columns =
    kind === 'decisions'
      ? decisionColumns(records, decoded)
      : outcomeColumns(decoded.outcomeLlr, records.width, kind)
  return { rows: decoded.llr.soft.length, columns }
}

export function recordChunks(
  records: Records,
  decoded: DecodedRecords,
  kind: RecordFile,
  format: TableFormat
): Iterable<string | Uint8Array> {
  if (kind !== 'decisions' && format === 'npy') return outcomeArray(decoded.outcomeLlr, records.width, kind)
  const table = recordTable(records, decoded, kind)
  return format === 'csv' ? numberCsvChunks(table) : NUMPY_WRITERS[format](table)
}
