import { createRequire } from 'node:module'
import { dirname, join, sep } from 'node:path'
import type { Library } from './library'
import type { Dataset } from './nodes'

/** Filters with a higher number are plug-ins, such as LZF and Blosc. */
const LAST_BUILT_IN_FILTER = 255
const LZF = 32000

const withPlugIns = new WeakSet<Library>()

function findPlugIns(library: Library): void {
  if (withPlugIns.has(library)) return
  const folder = join(dirname(createRequire(import.meta.url).resolve('h5wasm-plugins')), 'plugins')
  library.insert_plugin_search_path(folder.replaceAll(sep, '/'), 0)
  withPlugIns.add(library)
}

/** Readies the library for a dataset's filters, and names one that it cannot undo. */
export function missingFilter({ file, path, metadata }: Dataset): string | undefined {
  const filters = metadata.chunks ? file.library.get_dataset_filters(file.id, path) : []
  if (filters.some(({ id }) => id === LZF)) findPlugIns(file.library)
  const missing = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER && id !== LZF)
  return missing && (missing.name.slice(0, 20) || `filter ${missing.id}`)
}
