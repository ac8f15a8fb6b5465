import { crc32 } from 'node:zlib'
import { unzipSync, type Unzipped } from 'fflate'
import { InputError } from '../../src-core/errors'
import { LIMITS, requireSize } from './limits'

/** The names in an archive, after checking from its directory that it unpacks within `limit`. */
export function listZip(bytes: Uint8Array, limit = LIMITS.unpackedBytes): string[] {
  const names: string[] = []
  let unpacked = 0
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      requireSize('its unpacked content', (unpacked += originalSize), limit)
      if (names.push(name) > LIMITS.arrays)
        throw new InputError(`it holds more than ${LIMITS.arrays} entries, which is the limit.`)
      return false
    }
  })
  return names
}

/** The checksums in the central directory, which fflate does not verify. */
function storedChecksums(bytes: Uint8Array): Set<number> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const checksums = new Set<number>()
  const mark = Buffer.from('PK\x01\x02', 'latin1')
  for (
    let at = buffer.indexOf(mark);
    at >= 0 && at + 20 <= buffer.length;
    at = buffer.indexOf(mark, at + 4)
  ) {
    checksums.add(buffer.readUInt32LE(at + 16))
  }
  return checksums
}

export function unzipChecked(bytes: Uint8Array, wanted: (name: string) => boolean): Unzipped {
  listZip(bytes)
  const entries = unzipSync(bytes, { filter: ({ name }) => wanted(name) })
  const checksums = storedChecksums(bytes)
  const damaged = Object.keys(entries).find((name) => !checksums.has(crc32(entries[name])))
  if (damaged)
    throw new InputError(`it is damaged: "${damaged}" fails its checksum. Copy or save the file again.`)
  return entries
}
