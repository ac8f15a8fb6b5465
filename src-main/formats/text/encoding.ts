import { InputError } from '../../../src-core/errors'
import { inMebibytes, LIMITS } from '../limits'

const strictUtf8 = new TextDecoder('utf-8', { fatal: true })
/** Windows-1252 from 0x80 to 0x9F. Some Node versions decode that range as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** UTF-8 if it is valid; else Windows-1252, which only names and labels can tell from other code pages. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes)
  } catch {
    return Buffer.from(bytes)
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80])
  }
}

export function utf16Of(head: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le'
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be'
  const start = head.subarray(0, 400)
  const [even, odd] = [0, 1].map(
    (parity) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length / (start.length / 2)
  )
  return odd > 0.7 && even < 0.1 ? 'utf-16le' : even > 0.7 && odd < 0.1 ? 'utf-16be' : null
}

/** The chunks in an encoding that agrees with ASCII, without a byte-order mark. */
export function* asciiCompatible(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let decoder: TextDecoder | null | undefined
  for (let chunk of chunks) {
    if (decoder === undefined) {
      const utf16 = utf16Of(chunk)
      decoder = utf16 && new TextDecoder(utf16)
      while (chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf) chunk = chunk.subarray(3)
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk
  }
}

/** Regroups chunks so that each ends with a whole line. Each is overwritten by the next. */
export function* wholeLines(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let buffer = Buffer.alloc(0)
  let length = 0
  for (const chunk of chunks) {
    const needed = length + chunk.length + 1
    if (needed > buffer.length) buffer = Buffer.concat([buffer.subarray(0, length)], Math.ceil(1.25 * needed))
    buffer.set(chunk, length)
    const bytes = buffer.subarray(0, (length += chunk.length))
    const lastFeed = bytes.lastIndexOf(10)
    // A final return may be the first half of a Windows line end.
    const end = 1 + (lastFeed >= 0 ? lastFeed : bytes.subarray(0, -1).lastIndexOf(13))
    if (end > 0) yield new Uint8Array(buffer.buffer, buffer.byteOffset, end)
    buffer.copyWithin(0, end, length)
    if ((length -= end) > LIMITS.lineBytes)
      throw new InputError(
        `it has a line longer than ${inMebibytes(LIMITS.lineBytes)}, which is the limit. Save one shot a line.`
      )
  }
  if (length === 0) return
  buffer[length] = 10
  yield new Uint8Array(buffer.buffer, buffer.byteOffset, length + 1)
}
