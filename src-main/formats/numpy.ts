import { InputError } from '../../src-core/errors'
import { widened } from '../../src-core/importing/compact'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { compactValues, staysCompact } from './compact'
import { LIMITS, obstacleOfSize } from './limits'
import { keepingLast, loadAll, type Listed, type Loader } from './listing'
import { labelled, LABELS_ENTRY } from './numpy-labels'
import { DAMAGED_HEADER, isShape, parseType, PickledArray, type NumpyType } from './numpy-types'
import { parseLiteral } from './python-literal'
import { listQibocal } from './qibocal'
import { columnMajor, requireWithin, rowMajor, shapeAlong, type Layout } from './unpack'
import type { ZipEntry } from './zip'

export type Stored = Omit<ZipEntry, 'name'>

const USUAL_HEADER_BYTES = 128
const LONGEST_HEADER = 2 ** 20

/** One array, or one for each field of a structured type. */
function listFields(
  name: string,
  type: NumpyType,
  records: Layout,
  size: number,
  content: () => Uint8Array
): Listed[] {
  requireWithin(size, records, type.size)
  return type.fields.map(({ suffix, kind, obstacle, unpack, offset, axes }) => {
    const layout = { offset: records.offset + offset, axes: [...records.axes, ...axes] }
    return {
      name: name + suffix,
      shape: shapeAlong(layout.axes),
      kind,
      obstacle: obstacle ?? obstacleOfSize('its unpacked content', size, LIMITS.unpackedBytes),
      load: () => unpack(content(), layout)
    }
  })
}

/** The arrays in a bare buffer. `descriptor` is a NumPy type as Python prints it. */
export function decodeNumpy(
  bytes: Uint8Array,
  name: string,
  descriptor: string,
  shape: number[]
): NamedArray[] {
  const type = parseType(/^[['"]/.test(descriptor) ? parseLiteral(descriptor) : descriptor)
  const records = { offset: 0, axes: rowMajor(shape, type.size) }
  return loadAll({ format: '', arrays: listFields(name, type, records, bytes.length, () => bytes) }).arrays
}

function listNpy(name: string, stored: Stored): Listed[] {
  const opening = stored.start(USUAL_HEADER_BYTES)
  const view = new DataView(opening.buffer, opening.byteOffset, opening.length)
  const version = opening[6]
  const start = version === 1 ? 10 : 12
  const end = start + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true))
  if (end > Math.min(stored.size, LONGEST_HEADER)) throw new InputError(DAMAGED_HEADER)
  const text = Buffer.from((end <= opening.length ? opening : stored.start(end)).subarray(start, end))
  const header = parseLiteral(text.toString(version < 3 ? 'latin1' : 'utf8'))
  const [descriptor, shape, isFortran] =
    header instanceof Map ? ['descr', 'shape', 'fortran_order'].map((key) => header.get(key)) : []
  if (!isShape(shape) || typeof isFortran !== 'boolean') throw new InputError(DAMAGED_HEADER)
  const type = parseType(descriptor)
  const axes = (isFortran ? columnMajor : rowMajor)(shape, type.size)
  const layout = { offset: end, axes }
  const fields = listFields(name, type, layout, stored.size, stored.content)
  const { number } = type
  if (!number || !staysCompact(number, shape)) return fields
  return fields.map((field) => ({
    ...field,
    compactBytes: type.size,
    load: (onProgress = () => {}) =>
      compactValues(stored.shared(onProgress), number, layout, field.kind === 'complex')
  }))
}

/** The arrays in the bytes of an .npy file. */
export function decodeNpy(bytes: Uint8Array, name: string): NamedArray[] {
  const all = (): Uint8Array => bytes
  const arrays = listNpy(name, { size: bytes.length, start: all, content: all, shared: all })
  return loadAll({ format: '', arrays }).arrays.map(widened)
}

export function readNpy(file: Stored, load: Loader): Contents {
  return load({ format: 'NumPy .npy', arrays: listNpy('data', file) })
}

export function readNpz(entries: ZipEntry[], load: Loader): Contents {
  const contentOf = keepingLast((entry: ZipEntry) => entry.content())
  let pickled: PickledArray | undefined
  const listed = entries
    .filter(({ name }) => name.endsWith('.npy'))
    .flatMap((entry) => {
      try {
        const key = entry.name.slice(0, -'.npy'.length)
        return { key, arrays: listNpy(key, { ...entry, content: () => contentOf(entry) }) }
      } catch (error) {
        // Settings are often pickled beside the shots; they are passed over unopened.
        if (!(error instanceof PickledArray)) throw error
        pickled = error
        return []
      }
    })
  const arrays = listQibocal(listed) ?? listed.flatMap((entry) => entry.arrays)
  if (pickled && !arrays.some(({ shape }) => sizeOf(shape) > 1)) throw pickled
  const labels = entries.find(({ name }) => name === LABELS_ENTRY)
  return load({ format: 'NumPy .npz', ...(labels ? labelled(arrays, labels.content()) : { arrays }) })
}
