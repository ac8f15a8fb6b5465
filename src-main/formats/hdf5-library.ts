import { statSync } from 'node:fs'

export type H5wasm = typeof import('h5wasm/node')
export type Library = Awaited<H5wasm['ready']>

const MOST_FAILURES = 50

let current: Promise<H5wasm> | undefined
let copies = 0
/** An error leaves the file open in the library, which then sees its old content even after it is saved again. */
const failedFiles = new Set<bigint>()

function newCopy(): Promise<H5wasm> {
  failedFiles.clear()
  return copies++ === 0
    ? import('h5wasm/node')
    : import(/* @vite-ignore */ `${import.meta.resolve('h5wasm/node')}?copy=${copies}`)
}

/** Runs `read` with a copy of the HDF5 library that no earlier damaged file can disturb. */
export async function withHdf5<T>(path: string, read: (h5: H5wasm, library: Library) => T): Promise<T> {
  const file = statSync(path, { bigint: true }).ino
  if (!current || failedFiles.has(file) || failedFiles.size >= MOST_FAILURES) current = newCopy()
  const h5 = await current
  const library = await h5.ready
  library.activate_throwing_error_handler()
  try {
    return read(h5, library)
  } catch (error) {
    failedFiles.add(file)
    if (error instanceof WebAssembly.RuntimeError) current = undefined
    throw error
  }
}
