import type { Dataset, Metadata } from 'h5wasm/node'
import type { NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { toFloats, toLabels, unpackNumbers } from './arrays'
import type { Library } from './hdf5-library'
import { LIMITS, requireSize } from './limits'

type Values = Pick<NamedArray, 'values' | 'imaginary' | 'labels'>

export const TYPES = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enumeration: 8 }
/** Filters with a higher number are plug-ins, such as LZF and Blosc. */
const LAST_BUILT_IN_FILTER = 255

/** NumPy's code for the type, if it is a number. */
function codeOf({ type, size, signed }: Metadata): string | undefined {
  if (type === TYPES.float) return `f${size}`
  return type === TYPES.integer || type === TYPES.enumeration ? `${signed ? 'i' : 'u'}${size}` : undefined
}

/** h5wasm's own conversion makes an object of every complex number, and lacks float16. */
function unpackFields(
  library: Library,
  dataset: Dataset,
  fields: (Metadata & { offset?: number })[]
): Values[] {
  const { size: stride, total_size: count } = dataset.metadata
  const pointer = library._malloc(count * stride) >>> 0
  if (pointer === 0) throw new RangeError('Allocation failed')
  try {
    library.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer))
    const bytes = library.HEAPU8.subarray(pointer, pointer + count * stride)
    return fields.map((field) => ({
      values: unpackNumbers(bytes, {
        code: codeOf(field) as string,
        littleEndian: true,
        count,
        offset: field.offset,
        stride
      })
    }))
  } finally {
    library._free(pointer)
  }
}

function plainValues(items: unknown[]): Values {
  return typeof items[0] === 'string' ? toLabels(items as string[]) : { values: toFloats(items as number[]) }
}

/** The dataset's values by the suffix of their name: one entry, or one for each field of a table. */
export function readValues(library: Library, dataset: Dataset): [string, Values][] {
  const { metadata } = dataset
  const members = metadata.compound_type?.members
  const fields = members ?? [metadata]
  if (!fields.some((field) => codeOf(field) || field.type === TYPES.string)) return []
  const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER)
  if (plugIn)
    throw new InputError(
      `"${dataset.path.slice(1)}" is compressed with ${plugIn.name.slice(0, 20)}, which Softshot cannot unpack. Save it with gzip compression, or with none.`
    )
  requireSize('its unpacked content', metadata.size * metadata.total_size, LIMITS.unpackedBytes)
  const withText = (items: unknown[]): Values[] =>
    members
      ? members.map((_, i) => plainValues(items.map((row) => (row as unknown[])[i])))
      : [plainValues(items)]
  const read = fields.every(codeOf)
    ? unpackFields(library, dataset, fields)
    : withText(dataset.value as unknown[])
  const suffixes = members?.map(({ name }) => `/${name}`) ?? ['']
  return /^\/(r,\/i|re,\/im|real,\/imag)$/.test(suffixes.join())
    ? [['', { values: read[0].values, imaginary: read[1].values }]]
    : read.map((values, i) => [suffixes[i], values])
}
