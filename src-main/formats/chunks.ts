import { closeSync, openSync, readSync } from 'node:fs'

const CHUNK_BYTES = 2 ** 21

/** The bytes of a file from `from` up to `to`. Each chunk is overwritten by the next. */
export function* chunksOf(
  path: string,
  onRead: (bytes: number) => void = () => {},
  from = 0,
  to = Infinity
): Generator<Uint8Array> {
  const descriptor = openSync(path, 'r')
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
    const readAt = (at: number): number => readSync(descriptor, buffer, 0, Math.min(CHUNK_BYTES, to - at), at)
    for (let done = 0, length; (length = readAt(from + done)) > 0; onRead((done += length)))
      yield buffer.subarray(0, length)
  } finally {
    closeSync(descriptor)
  }
}
