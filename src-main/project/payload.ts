import { crc32 } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import type { Payload } from '../../src-core/shots/payload'
import { InputError } from '../../src-core/errors'

// A payload is stored as JSON in which each typed array is a reference to its bytes in the chunks table.

const ARRAY_TYPES = { float64: Float64Array, int8: Int8Array }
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
  payload: Payload,
  beforeChunk: () => void
): string {
  const insert = database.prepare(
    'INSERT INTO chunks (item, array, start, crc32, bytes) VALUES (?, ?, ?, ?, ?)'
  )
  let arrays = 0
  return JSON.stringify(payload, (_, value: unknown) => {
    if (!(value instanceof Float64Array || value instanceof Int8Array)) return value
    for (let start = 0; start < value.byteLength; start += CHUNK_BYTES) {
      beforeChunk()
      const bytes = Buffer.from(
        value.buffer,
        value.byteOffset + start,
        Math.min(CHUNK_BYTES, value.byteLength - start)
      )
      insert.run(item, arrays, start, crc32(bytes), bytes)
    }
    return {
      array: arrays++,
      type: value instanceof Int8Array ? 'int8' : 'float64',
      length: value.length
    } satisfies Reference
  })
}

export function readPayload(database: Database, item: number, json: string): Payload {
  const select = database.prepare<[number, number], { start: number; crc32: number; bytes: Buffer }>(
    'SELECT start, crc32, bytes FROM chunks WHERE item = ? AND array = ?'
  )
  return JSON.parse(json, (_, value: Partial<Reference> | null) => {
    if (value?.array === undefined || !value.type) return value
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
    return value.type === 'int8' ? new Int8Array(target.buffer) : new Float64Array(target.buffer)
  })
}
