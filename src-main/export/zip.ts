import { crc32 } from 'node:zlib'

// An uncompressed ZIP64 archive, written in one pass. fflate's writer stops at 4 GB.

export interface ZipEntry {
  name: string
  chunks: Iterable<Uint8Array>
}

type Field = [bytes: 2 | 4 | 8, value: number]

const VERSION: Field = [2, 45]
/** Says that the true value is in the ZIP64 field. */
const ELSEWHERE: Field = [4, 0xffffffff]
/** The flags for a UTF-8 name and for sizes after the data, no compression, and midnight on 1 January 1980. */
const STORED: Field[] = [VERSION, [2, 0x808], [2, 0], [2, 0], [2, 0x21]]

function packed(...fields: Field[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes)
      field.writeUIntLE(value, 0, Math.min(bytes, 6))
      return field
    })
  )
}

function zip64Field(...values: number[]): Buffer {
  return packed([2, 1], [2, 8 * values.length], ...values.map((value): Field => [8, value]))
}

/** What an entry's own header and its line in the directory have in common. */
function description(checksum: number, name: Buffer, extra: Buffer): Field[] {
  return [...STORED, [4, checksum], ELSEWHERE, ELSEWHERE, [2, name.length], [2, extra.length]]
}

function ending(entries: number, size: number, start: number): Buffer {
  return Buffer.concat([
    packed(
      [4, 0x06064b50],
      [8, 44],
      VERSION,
      VERSION,
      [8, 0],
      [8, entries],
      [8, entries],
      [8, size],
      [8, start]
    ),
    packed([4, 0x07064b50], [4, 0], [8, start + size], [4, 1]),
    packed([4, 0x06054b50], [4, 0], [2, 0xffff], [2, 0xffff], ELSEWHERE, ELSEWHERE, [2, 0])
  ])
}

export function* zipChunks(entries: ZipEntry[]): Generator<Uint8Array> {
  const lines: Buffer[] = []
  let offset = 0
  for (const entry of entries) {
    const [name, unknown] = [Buffer.from(entry.name), zip64Field(0, 0)]
    const header = Buffer.concat([packed([4, 0x04034b50], ...description(0, name, unknown)), name, unknown])
    yield header
    let [checksum, size] = [0, 0]
    for (const chunk of entry.chunks) {
      checksum = crc32(chunk, checksum)
      size += chunk.length
      yield chunk
    }
    const footer = packed([4, 0x08074b50], [4, checksum], [8, size], [8, size])
    yield footer
    const extra = zip64Field(size, size, offset)
    const fields = description(checksum, name, extra)
    lines.push(packed([4, 0x02014b50], VERSION, ...fields, [2, 0], [8, 0], ELSEWHERE), name, extra)
    offset += header.length + size + footer.length
  }
  const directory = Buffer.concat(lines)
  yield directory
  yield ending(entries.length, directory.length, offset)
}
