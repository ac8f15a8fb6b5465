// What h5wasm does not hand out is read from the dataset's object header, as the HDF5 File Format Specification lays it out.
import { closeSync, openSync, readSync } from 'node:fs'
import { decodePadded } from '../unpack'
import type { Node } from './nodes'

const SIGNATURE = '\x89HDF\r\n\x1a\n'
const MESSAGES = { datatype: 0x03, oldFillValue: 0x04, fillValue: 0x05, continuation: 0x10 }
/** The flag of a message that only points to its content. */
const IS_SHARED = 0x02
/** Far beyond any header that the library has accepted; it only keeps a damaged one from filling the memory. */
const MOST_BYTES = 2 ** 26

type ReadAt = (position: number, length: number) => Buffer

interface Message {
  type: number
  flags: number
  body: Buffer
}

function numberAt(bytes: Buffer, at: number, size: number): number {
  return bytes.readUIntLE(at, Math.min(size, 6))
}

/** Addresses count from the superblock, which may follow a user's block of 512 bytes, or 1024, and so on. */
function superblockOf(read: ReadAt): { base: number; offsetSize: number; lengthSize: number } {
  for (let base = 0; ; base = Math.max(512, 2 * base)) {
    const start = read(base, 16)
    const at = start.readUInt8(8) < 2 ? 13 : 9
    if (start.toString('latin1', 0, 8) === SIGNATURE)
      return { base, offsetSize: start[at], lengthSize: start[at + 1] }
  }
}

function messagesIn(block: Buffer, isOld: boolean, prefix: number): Message[] {
  const messages: Message[] = []
  for (let at = 0; at + prefix <= block.length;) {
    const sizeAt = at + (isOld ? 2 : 1)
    const end = at + prefix + block.readUInt16LE(sizeAt)
    messages.push({ type: block[at], flags: block[sizeAt + 2], body: block.subarray(at + prefix, end) })
    at = end
  }
  return messages
}

function messagesAt(read: ReadAt, address: number): Message[] {
  const { base, offsetSize, lengthSize } = superblockOf(read)
  const start = read(base + address, 40)
  const isOld = start.toString('latin1', 0, 4) !== 'OHDR'
  const flags = start[5]
  // Version 2 may hold four times and two limits before the size, and a creation order in each message.
  const sizeAt = isOld ? 8 : 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0)
  const sizeWidth = isOld ? 4 : 1 << (flags & 3)
  const prefix = isOld ? 8 : flags & 0x04 ? 6 : 4
  const first = read(base + address + (isOld ? 16 : sizeAt + sizeWidth), numberAt(start, sizeAt, sizeWidth))
  const messages = messagesIn(first, isOld, prefix)
  let left = MOST_BYTES
  for (const { type, body } of messages) {
    if (type !== MESSAGES.continuation) continue
    const length = numberAt(body, offsetSize, lengthSize)
    if ((left -= length) < 0) throw new Error('The object header does not end')
    const block = read(base + numberAt(body, 0, offsetSize), length)
    // Version 2 puts a signature before the messages and a checksum after them.
    for (const message of messagesIn(isOld ? block : block.subarray(4, -4), isOld, prefix))
      messages.push(message)
  }
  return messages.filter((message) => !(message.flags & IS_SHARED))
}

function messagesOf({ file, path }: Node): Message[] {
  const address = Buffer.from(file.library.create_object_reference(file.id, path) as ArrayLike<number>)
  const descriptor = openSync(file.path, 'r')
  try {
    return messagesAt(
      (position, length) => {
        const bytes = Buffer.alloc(Math.min(length, MOST_BYTES))
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position))
      },
      numberAt(address, 0, address.length)
    )
  } finally {
    closeSync(descriptor)
  }
}

/** One item as it is stored, which stands in for those never written. Undefined unless the writer chose one. */
export function fillValueOf(dataset: Node): Uint8Array | undefined {
  const messages = messagesOf(dataset)
  const [current, old] = [MESSAGES.fillValue, MESSAGES.oldFillValue].map(
    (wanted) => messages.find(({ type }) => type === wanted)?.body
  )
  const defined = (body: Buffer): Buffer | undefined =>
    body[0] < 3 ? (body[3] ? body.subarray(4) : undefined) : body[1] & 0x20 ? body.subarray(2) : undefined
  const sized = current ? defined(current) : old
  const size = sized?.readInt32LE(0) ?? 0
  return size > 0 ? sized?.subarray(4, 4 + size) : undefined
}

/** The names of a dataset's enumeration by their numbers. h5wasm garbles those that are not UTF-8. */
export function enumerationOf(dataset: Node): Map<number, string> | undefined {
  const body = messagesOf(dataset).find(({ type }) => type === MESSAGES.datatype)?.body
  if (!body) return undefined
  const [isPadded, count, size] = [body[0] >> 4 < 3, body.readUInt16LE(1), body.readUInt32LE(4)]
  // The enumeration's own 8 bytes are followed by the 12 of its integer type.
  const [isBigEndian, isSigned] = [body[9] & 0x01, body[9] & 0x08]
  let at = 20
  const names = Array.from({ length: count }, () => {
    const name = body.subarray(at, body.indexOf(0, at) + 1)
    at += isPadded ? 8 * Math.ceil(name.length / 8) : name.length
    return decodePadded(name)
  })
  return new Map(
    names.map((name, i) => {
      const digits = Buffer.from(body.subarray(at + i * size, at + (i + 1) * size))
      const value = BigInt(`0x${(isBigEndian ? digits : digits.reverse()).toString('hex')}`)
      return [Number(isSigned ? BigInt.asIntN(8 * size, value) : value), name]
    })
  )
}
