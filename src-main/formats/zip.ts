import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { constants, crc32, inflateRawSync } from 'node:zlib'
import { InputError } from '../../src-core/errors'
import { DAMAGED } from './failure'
import { LIMITS, requireEntries, requireSize } from './limits'
import { decodeText } from './text/encoding'

// Zip libraries unpack whole entries. An array's header must be readable without its values.

export interface ZipEntry {
  name: string
  /** In bytes, once unpacked. */
  size: number
  /** At least the first `length` bytes, where it has that many. */
  start(length: number): Uint8Array
  /** All of it, checked against its checksum. */
  content(): Uint8Array
  /** The same, read straight into shared memory where it needs no unpacking. */
  shared(onProgress: (fraction: number) => void): Uint8Array
}

/** With `onProgress`, it reads into shared memory. */
type ReadAt = (position: number, length: number, onProgress?: (fraction: number) => void) => Buffer

const [STORED, DEFLATED] = [0, 8]
const ENCRYPTED_FLAG = 1
/** The record that ends an archive, with the longest comment, and zip64's pointer before it. */
const LONGEST_TAIL = 20 + 22 + 65535
const IN_ZIP64 = 0xffffffff
/** More than a deflate block takes before its first byte of data. */
const BLOCK_HEADER_BYTES = 1024
const READ_BYTES = 2 ** 24

function directoryOf(readAt: ReadAt, fileSize: number): Buffer {
  const tailLength = Math.min(fileSize, LONGEST_TAIL)
  const tail = readAt(fileSize - tailLength, tailLength)
  const end = tail.lastIndexOf('PK\x05\x06')
  if (end < 0) throw new InputError(DAMAGED)
  if (tail.toString('latin1', end - 20, end - 16) !== 'PK\x06\x07')
    return readAt(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12))
  const record = readAt(Number(tail.readBigUInt64LE(end - 12)), 56)
  return readAt(Number(record.readBigUInt64LE(48)), Number(record.readBigUInt64LE(40)))
}

/** Numbers too large for their places follow one another in the extra field with the tag 1. */
function widened(numbers: number[], extra: Buffer): number[] {
  if (!numbers.includes(IN_ZIP64)) return numbers
  let at = 0
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2)
  at -= 4
  return numbers.map((number) => (number === IN_ZIP64 ? Number(extra.readBigUInt64LE((at += 8))) : number))
}

function entryOf(record: Buffer, readAt: ReadAt): ZipEntry {
  const [flags, method, nameLength] = [8, 10, 28].map((at) => record.readUInt16LE(at))
  const name = decodeText(record.subarray(46, 46 + nameLength))
  const [size, packedSize, position] = widened(
    [24, 20, 42].map((at) => record.readUInt32LE(at)),
    record.subarray(46 + nameLength)
  )
  const packed = (length: number, onProgress?: (fraction: number) => void): Buffer => {
    if (flags & ENCRYPTED_FLAG || (method !== STORED && method !== DEFLATED))
      throw new InputError(
        'it is encrypted, or compressed in a way that Softshot cannot unpack. Unpack it, or save it again.'
      )
    const header = readAt(position, 30)
    return readAt(position + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), length, onProgress)
  }
  const content = (onProgress?: (fraction: number) => void): Uint8Array => {
    requireSize('its unpacked content', size, LIMITS.unpackedBytes)
    // One chunk of the whole size spares a copy.
    const room = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK) }
    const bytes =
      method === STORED ? packed(packedSize, onProgress) : inflateRawSync(packed(packedSize), room)
    if (crc32(bytes) !== record.readUInt32LE(16))
      throw new InputError(`it is damaged: "${name}" fails its checksum. Copy or save the file again.`)
    return bytes
  }
  return {
    name,
    size,
    start(length) {
      const bytes = packed(Math.min(packedSize, 2 * length + BLOCK_HEADER_BYTES))
      return method === STORED ? bytes : inflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH })
    },
    content: () => content(),
    shared: content
  }
}

function entriesOf(directory: Buffer, readAt: ReadAt): ZipEntry[] {
  const entries: ZipEntry[] = []
  for (let at = 0; at < directory.length;) {
    if (directory.toString('latin1', at, at + 4) !== 'PK\x01\x02') throw new InputError(DAMAGED)
    const length = [28, 30, 32].reduce((total, field) => total + directory.readUInt16LE(at + field), 46)
    requireEntries(entries.push(entryOf(directory.subarray(at, (at += length)), readAt)), LIMITS.arrays)
  }
  return entries
}

/** Runs `read` on the entries of an archive. Only what it asks for is taken from the disk. */
export async function withZip<T>(path: string, read: (entries: ZipEntry[]) => Promise<T>): Promise<T> {
  const descriptor = openSync(path, 'r')
  try {
    const { size } = fstatSync(descriptor)
    const readAt: ReadAt = (position, length, onProgress) => {
      if (position + length > size) throw new InputError(DAMAGED)
      requireSize('it', length, LIMITS.binaryBytes)
      const bytes = onProgress ? Buffer.from(new SharedArrayBuffer(length)) : Buffer.allocUnsafe(length)
      for (let done = 0, more; done < length; done += more) {
        more = readSync(descriptor, bytes, done, Math.min(length - done, READ_BYTES), position + done)
        if (more === 0) throw new InputError(DAMAGED)
        onProgress?.((done + more) / length)
      }
      return bytes
    }
    return await read(entriesOf(directoryOf(readAt, size), readAt))
  } finally {
    closeSync(descriptor)
  }
}
