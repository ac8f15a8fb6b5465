import { InputError } from '../../errors'
import { formatCount, plural } from '../../numbers'
import { sharedFloats } from '../../numerics/arrays'
import type { Records } from '../../shots/records'
import type { Column } from '../column'
import { OutcomeOrigins } from '../traces/outcomes'

export const WIDEST_RECORD = 100_000
const MOST_OUTCOMES = 2e8

/** Records while they are filled in. */
export class RecordSheet implements Records {
  readonly x: Float64Array
  readonly y: Float64Array | null
  readonly labels: Int8Array
  readonly origins: OutcomeOrigins | null
  /** The qubit at each position, where the data names them all. */
  qubits?: string[]
  readouts?: Records['readouts']

  constructor(
    count: number,
    readonly width: number,
    /** One of the signals. */
    signal: Column[],
    /** Columns that already are the records. */
    ready?: Float64Array[]
  ) {
    const dimensions = signal.length
    if (count === 0) throw new InputError('The data holds no record.')
    if (width > WIDEST_RECORD || count * width > MOST_OUTCOMES) {
      throw new InputError(
        `That makes ${plural(count, 'record')} of ${plural(width, 'outcome')}, and the limit is ${formatCount(WIDEST_RECORD)} outcomes a record. Check which column or axis names the record.`,
        { hint: { record: null } }
      )
    }
    if (dimensions > 2)
      throw new InputError('A signal is one column, or two for I and Q. Name it once for each qubit.', {
        hint: { signal: null }
      })
    this.x = ready?.[0] ?? sharedFloats(count * width).fill(NaN)
    this.y = dimensions === 2 ? (ready?.[1] ?? sharedFloats(count * width).fill(NaN)) : null
    this.labels = new Int8Array(new SharedArrayBuffer(count)).fill(-1)
    this.origins = signal.some(({ origins }) => origins) ? new OutcomeOrigins(count * width) : null
  }

  put(record: number, position: number, signal: Column[], row: number, role: number): void {
    // Half an outcome, or an infinite one, is a missing one.
    if (Number.isFinite(signal[0].values[row]) && (!this.y || Number.isFinite(signal[1].values[row]))) {
      this.x[record * this.width + position] = signal[0].values[row]
      if (this.y) this.y[record * this.width + position] = signal[1].values[row]
      this.origins?.put(record * this.width + position, signal, row)
    }
    if (role !== 0 && role !== 1) return
    if (this.labels[record] === 1 - role) {
      throw new InputError(
        `The qubits of record ${record + 1} have different state labels, so it is no record of a repetition code. Check the files' order, or ignore the labels.`,
        { hint: { labels: null } }
      )
    }
    this.labels[record] = role
  }
}
