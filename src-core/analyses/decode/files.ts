import type { DecodedRecords } from '../../decoding/records'
import type { Records } from '../../shots/records'
import { times } from '../../numerics/arrays'
import { logistic } from '../../numerics/elementary'
import { blocksOf, type Column, type Numbers } from '../../presentation/columns'
import { npyHeader } from '../../presentation/npy'
import type { FileContent, Rows } from '../analysis'

export interface DecodedRows extends Rows {
  records: Records
  decoded: DecodedRecords
}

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
  for (const [from, to] of blocksOf(llrs.length, 1))
    yield new Uint8Array(OF_OUTCOMES[kind](llrs.subarray(from, to)).buffer)
}

/** One row for each record, in input order. */
export function recordFile(
  { records, decoded }: DecodedRows,
  kind: RecordFile,
  extension: string
): FileContent['body'] {
  const rows = decoded.llr.soft.length
  if (kind === 'decisions') return { rows, columns: decisionColumns(records, decoded) }
  if (extension === 'npy') return outcomeArray(decoded.outcomeLlr, records.width, kind)
  return { rows, columns: outcomeColumns(decoded.outcomeLlr, records.width, kind) }
}
