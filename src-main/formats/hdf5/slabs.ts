import { sizeOf } from '../../../src-core/importing/source'
import { sharedBytes } from '../compact'
import type { Dataset } from './nodes'

const SLAB_BYTES = 2 ** 25

/** A dataset's bytes in shared memory. It is read in slabs, since the library never gives back its own memory. */
export function sharedBytesOf(
  { file, path, metadata }: Dataset,
  onProgress: (fraction: number) => void
): Uint8Array {
  const shape = metadata.shape ?? []
  const bytesAfter = (axis: number): number => metadata.size * sizeOf(shape.slice(axis + 1))
  const axis = shape.findIndex((_, each) => bytesAfter(each) <= SLAB_BYTES)
  // A slab that ended inside a chunk would have it unpacked twice.
  const chunk = metadata.chunks?.[axis] ?? 1
  const most = chunk * Math.ceil(SLAB_BYTES / bytesAfter(axis) / chunk)
  const bytes = sharedBytes(bytesAfter(-1))
  for (let done = 0; done < bytes.length; onProgress(done / bytes.length)) {
    const offset = shape.map((length, each) => Math.floor(done / bytesAfter(each)) % length)
    const count = shape.map((length, each) =>
      each < axis ? 1 : each > axis ? length : Math.min(most, length - offset[axis])
    )
    const slab = file.bytesOf(path, metadata, { offset, count })
    bytes.set(slab, done)
    done += slab.length
  }
  return bytes
}
