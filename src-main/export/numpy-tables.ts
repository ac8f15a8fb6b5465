import { sum } from '../../src-core/numerics/arrays'
import { blocksOf, type Column, type Table } from '../../src-core/presentation/columns'
import { npyHeader } from '../../src-core/presentation/npy'
import { zipChunks } from './zip'

/** A column as numpy stores it. */
interface Field {
  name: string
  type: string
  /** The bytes of one value. */
  size: number
  bytes(from: number, to: number): Uint8Array
}

const TYPES: Record<string, string> = {
  Float64Array: '<f8',
  Int32Array: '<i4',
  Int8Array: '|i1',
  Uint8Array: '|u1'
}
/** numpy refuses a long header unless it may run pickles. */
const LONGEST_NAME = 200

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength)
}

/** Text has a fixed width, since numpy could load any other only as a pickle. */
function textField(name: string, texts: string[]): Field {
  const letters = texts.map((text) => Array.from(text, (letter) => letter.codePointAt(0) as number))
  const width = letters.reduce((most, { length }) => Math.max(most, length), 1)
  const codes = new Uint32Array(width * texts.length)
  letters.forEach((own, row) => codes.set(own, row * width))
  return {
    name,
    type: `<U${width}`,
    size: 4 * width,
    bytes: (from, to) => bytesOf(codes.subarray(from * width, to * width))
  }
}

function fieldOf(name: string, { values }: Column, rows: number): Field {
  const none = values(0, 0)
  if (Array.isArray(none)) return textField(name, values(0, rows) as string[])
  return {
    name,
    type: TYPES[none.constructor.name],
    size: none.BYTES_PER_ELEMENT,
    bytes: (from, to) => bytesOf(values(from, to) as ArrayBufferView)
  }
}

/** The first column may bear a user's name. It gives way to the others, and cannot be a path in an archive. */
function fieldsOf({ rows, columns }: Table): Field[] {
  const taken = new Set([''])
  const fields = columns.toReversed().map((column) => {
    let name = [...column.name.replace(/[/\\\p{Cc}]/gu, '_')].slice(0, LONGEST_NAME).join('')
    while (taken.has(name)) name += '_'
    taken.add(name)
    return fieldOf(name, column, rows)
  })
  return fields.reverse()
}

function* arrayChunks({ type, bytes }: Field, rows: number): Generator<Uint8Array> {
  yield npyHeader(type, [rows])
  for (const [from, to] of blocksOf(rows, 1)) yield bytes(from, to)
}

/** An array for each column. */
function npzChunks(table: Table): Iterable<Uint8Array> {
  return zipChunks(
    fieldsOf(table).map((field) => ({ name: `${field.name}.npy`, chunks: arrayChunks(field, table.rows) }))
  )
}

function spread(bytes: Uint8Array, size: number, into: DataView, start: number, stride: number): void {
  const values = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  for (let from = 0, to = start; from < bytes.length; from += size, to += stride) {
    if (size === 1) into.setUint8(to, bytes[from])
    else for (let i = 0; i < size; i += 4) into.setInt32(to + i, values.getInt32(from + i, true), true)
  }
}

/** One structured array, with a field for each column. */
function* structuredChunks(table: Table): Generator<Uint8Array> {
  const fields = fieldsOf(table)
  const stride = sum(fields.map(({ size }) => size))
  yield npyHeader(
    fields.map(({ name, type }) => [name, type]),
    [table.rows]
  )
  for (const [from, to] of blocksOf(table.rows, fields.length)) {
    const chunk = new DataView(new ArrayBuffer((to - from) * stride))
    let start = 0
    for (const { bytes, size } of fields) {
      spread(bytes(from, to), size, chunk, start, stride)
      start += size
    }
    yield bytesOf(chunk)
  }
}

export const NUMPY_WRITERS = { npy: structuredChunks, npz: npzChunks }
