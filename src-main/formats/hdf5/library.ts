import { statSync } from 'node:fs'
import { sep } from 'node:path'
import type { Metadata } from 'h5wasm/node'
import { sizeOf } from '../../../src-core/importing/source'
import { LIMITS, requireSize } from '../limits'
import { failsToSwap, holdsPointers } from './types'

type H5wasm = typeof import('h5wasm/node')
export type Library = Awaited<H5wasm['ready']>

const MOST_FAILURES = 50

let current: Promise<H5wasm> | undefined
let copies = 0
let errors = 0
/** An error leaves the file open in the library, which then sees its old content even after it is saved again. */
const failedFiles = new Set<number>()

function newCopy(): Promise<H5wasm> {
  failedFiles.clear()
  errors = 0
  return copies++ === 0
    ? import('h5wasm/node')
    : import(/* @vite-ignore */ `${import.meta.resolve('h5wasm/node')}?copy=${copies}`)
}

/** A box within a dataset. */
interface Slab {
  offset: number[]
  count: number[]
}

/** An open file, and the way to the bytes of its datasets. */
export interface Hdf5File {
  library: Library
  id: bigint
  path: string
  /** The dataset's bytes in the library's memory, which hold until the next call into the library. */
  bytesOf(path: string, metadata: Metadata, slab?: Slab): Uint8Array
}

export function allocate(library: Library, bytes: number): number {
  const pointer = library._malloc(Math.max(1, bytes)) >>> 0
  if (pointer === 0) throw new RangeError('Allocation failed')
  return pointer
}

/** Runs a read of the library. Its failure to swap a type is no error, and is kept from printing its complaint. */
export function readAs(library: Library, type: Metadata, read: () => number | void): void {
  if (!failsToSwap(type)) return void read()
  const { write } = library.FS
  library.FS.write = (_stream, _bytes, _offset, length) => length ?? 0
  library.deactivate_throwing_error_handler()
  try {
    if ((read() ?? 0) < 0) throw new Error('The data cannot be read')
  } finally {
    library.activate_throwing_error_handler()
    library.FS.write = write
  }
}

/** Keeps the dataset that was read last, since the members of a table are loaded one after another. */
function datasetReader(
  library: Library,
  id: bigint,
  onError: (error: unknown) => void
): { bytesOf: Hdf5File['bytesOf']; release(): void } {
  let held: { path: string; metadata: Metadata; pointer: number; slab?: Slab } | undefined
  let failures = 0
  const release = (): void => {
    if (!held) return
    const { path, metadata, pointer } = held
    held = undefined
    if (holdsPointers(metadata)) library.reclaim_vlen_memory(id, path, '', BigInt(pointer))
    library._free(pointer)
  }
  const bytesOf = (path: string, metadata: Metadata, slab?: Slab): Uint8Array => {
    const length = metadata.size * (slab ? sizeOf(slab.count) : metadata.total_size)
    if (held?.path !== path || held.slab !== slab) {
      // Each error leaves some of the library's stack behind.
      if (failures >= MOST_FAILURES) throw new Error('Too many datasets have failed')
      requireSize('its unpacked content', length, LIMITS.unpackedBytes)
      release()
      const pointer = allocate(library, length)
      try {
        const [count, offset, strides] = [slab?.count, slab?.offset, slab?.count.map(() => 1)].map(
          (each) => each?.map(BigInt) ?? null
        )
        readAs(library, metadata, () =>
          library.get_dataset_data(id, path, count, offset, strides, BigInt(pointer))
        )
      } catch (error) {
        failures = error instanceof WebAssembly.RuntimeError ? MOST_FAILURES : failures + 1
        onError(error)
        library._free(pointer)
        throw error
      }
      held = { path, metadata, pointer, slab }
    }
    return library.HEAPU8.subarray(held.pointer, held.pointer + length)
  }
  return { bytesOf, release }
}

/** A file that an error left open could not be deleted on Windows. Returns whether there was one. */
function closeLeftovers({ FS }: Library): boolean {
  const { streams } = FS as unknown as { streams: (Parameters<typeof FS.close>[0] | null)[] }
  // The first three are the standard streams.
  const open = streams.slice(3).filter((stream) => stream !== null)
  for (const stream of open) FS.close(stream)
  return open.length > 0
}

/** Runs `read` on the file, with a copy of the HDF5 library that no earlier damaged file can disturb. */
export async function withHdf5<T>(path: string, read: (file: Hdf5File) => T): Promise<T> {
  // Not a bigint: the library knows a file by this number as Node rounds it.
  const file = statSync(path).ino
  if (!current || failedFiles.has(file)) current = newCopy()
  const h5 = await current
  const library = await h5.ready
  library.activate_throwing_error_handler()
  const onError = (error: unknown): void => {
    failedFiles.add(file)
    if (error instanceof WebAssembly.RuntimeError || ++errors >= MOST_FAILURES) current = undefined
  }
  try {
    // h5wasm cuts what lies between two forward slashes to 255 characters, which on Windows would be the whole path.
    const opened = new h5.File(path.replaceAll(sep, '/'), 'r')
    const { bytesOf, release } = datasetReader(library, opened.file_id, onError)
    try {
      return read({ library, id: opened.file_id, path, bytesOf })
    } finally {
      release()
      opened.close()
    }
  } catch (error) {
    onError(error)
    throw error
  } finally {
    if (closeLeftovers(library)) failedFiles.add(file)
  }
}
