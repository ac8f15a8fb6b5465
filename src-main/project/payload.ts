import { crc32 } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import type { Stored } from '../../src-core/importing/stored'
import type { Samples } from '../../src-core/shots/traces'
import { InputError } from '../../src-core/errors'

// A payload is stored as JSON in which each typed array is a reference to its bytes in the chunks table.
// The samples of several states and qubits share one array of traces, which is stored once.

const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array
}
const TYPE_NAMES = Object.keys(ARRAY_TYPES) as Reference['type'][]
const CHUNK_BYTES = 2 ** 22

interface Reference {
  array: number
  type: keyof typeof ARRAY_TYPES
  length: number
}

/** Returns the JSON. `beforeChunk` may throw to give up. */
export function writePayload(
  database: Database,
  item: number,
  payload: object,
  beforeChunk: () => void
): string {
  const insert = database.prepare(
    'INSERT INTO chunks (item, array, start, crc32, bytes) VALUES (?, ?, ?, ?, ?)'
  )
  const written = new Map<unknown, Reference>()
  return JSON.stringify(payload, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value
    if (written.has(value)) return written.get(value)
    const array = written.size
    for (let start = 0; start < value.byteLength; start += CHUNK_BYTES) {
      beforeChunk()
      const bytes = Buffer.from(
        value.buffer,
        value.byteOffset + start,
        Math.min(CHUNK_BYTES, value.byteLength - start)
      )
      insert.run(item, array, start, crc32(bytes), bytes)
    }
    const type = TYPE_NAMES.find((name) => value instanceof ARRAY_TYPES[name]) as Reference['type']
    written.set(value, { array, type, length: value.byteLength / ARRAY_TYPES[type].BYTES_PER_ELEMENT })
    return written.get(value)
  })
}

export function readPayload(database: Database, item: number, json: string): Stored {
  const select = database.prepare<[number, number], { start: number; crc32: number; bytes: Buffer }>(
    'SELECT start, crc32, bytes FROM chunks WHERE item = ? AND array = ?'
  )
  const read = new Map<number, Samples>()
  return JSON.parse(json, (_, value: Partial<Reference> | null) => {
    if (value?.array === undefined || !value.type) return value
    if (read.has(value.array)) return read.get(value.array)
    const type = ARRAY_TYPES[value.type]
    const target = new Uint8Array(new SharedArrayBuffer(Number(value.length) * type.BYTES_PER_ELEMENT))
    let intact = 0
    for (const chunk of select.iterate(item, value.array)) {
      if (crc32(chunk.bytes) !== chunk.crc32) break
      target.set(chunk.bytes, chunk.start)
      intact += chunk.bytes.length
    }
    if (intact !== target.length)
      throw new InputError(
        'The shots of this data set are damaged in the project file. Import them again, or open a backup.'
      )
    read.set(value.array, new (type as new (buffer: ArrayBufferLike) => Samples)(target.buffer))
    return read.get(value.array)
  })
}
