import { blocksOf, type Numbers, type Table } from '../../src-core/presentation/columns'
import { LONGEST_NUMBER, writeNumber } from './number-text'

const NEWLINE = 10
const COMMA = 44
const ZERO = 48

function linesOf(columns: Float64Array[], missing: Float64Array, room: Buffer): Uint8Array {
  const rows = columns[0].length
  const bytes = new DataView(room.buffer)
  // A column often has just two values, so the text of the last one of each sign is copied if it comes again.
  const lastValues = new Float64Array(2 * columns.length).fill(NaN)
  const lastStarts = new Int32Array(lastValues.length)
  const lastLengths = new Int32Array(lastValues.length)
  let at = 0
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns.length; column++) {
      const value = columns[column][row]
      const slot = 2 * column + +(value > 0)
      if (value * (1 - value) === 0) bytes.setUint8(at++, ZERO + +(value > 0))
      else if (value === lastValues[slot]) {
        const start = lastStarts[slot]
        const length = lastLengths[slot]
        for (let i = 0; i < length; i += 4) bytes.setInt32(at + i, bytes.getInt32(start + i, true), true)
        at += length
      } else if (value !== missing[column]) {
        const end = writeNumber(bytes, at, columns[column], row)
        lastValues[slot] = value
        lastStarts[slot] = at
        lastLengths[slot] = end - at
        at = end
      }
      bytes.setUint8(at++, COMMA)
    }
    bytes.setUint8(at - 1, NEWLINE)
  }
  return room.subarray(0, at)
}

/** A long table of numbers in full precision, as pieces that can be made in any order. Each is overwritten by the next. The names must need no quotes. */
export function numberCsvPieces({ rows, columns }: Table<Numbers>): (() => Uint8Array)[] {
  const missing = Float64Array.from(columns, (column) => column.missing ?? NaN)
  const floats = (values: Numbers): Float64Array =>
    values instanceof Float64Array ? values : new Float64Array(values)
  const stretches = blocksOf(rows, columns.length)
  const room = Buffer.allocUnsafeSlow((stretches[0]?.[1] ?? 0) * columns.length * (LONGEST_NUMBER + 1) + 4)
  return [
    () => Buffer.from(`${columns.map(({ name }) => name).join()}\n`),
    ...stretches.map(
      ([from, to]) =>
        () =>
          linesOf(
            columns.map(({ values }) => floats(values(from, to))),
            missing,
            room
          )
    )
  ]
}

export function* numberCsvChunks(table: Table<Numbers>): Generator<Uint8Array> {
  for (const piece of numberCsvPieces(table)) yield Buffer.from(piece())
}
