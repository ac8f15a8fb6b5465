import { sizeOf, type NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { sharedFloats } from '../../src-core/numerics/arrays'
import { LIMITS, requireValues } from './limits'

export function toFloats(values: ArrayLike<number | bigint | boolean>): Float64Array {
  requireValues(values.length)
  const floats = sharedFloats(values.length)
  const isCopyable = ArrayBuffer.isView(values) && typeof values[0] === 'number'
  if (isCopyable) floats.set(values as ArrayLike<number>)
  else for (let i = 0; i < values.length; i++) floats[i] = Number(values[i])
  return floats
}

export function toLabels(texts: string[]): Pick<NamedArray, 'values' | 'labels'> {
  const trimmed = texts.map((text) => text.replaceAll('\0', '').trim())
  const labels = [...new Set(trimmed)].filter(Boolean).slice(0, LIMITS.labels)
  const index = new Map(labels.map((label, i) => [label, i]))
  return { labels, values: toFloats(trimmed.map((text) => index.get(text) ?? NaN)) }
}

/** The arrays in the cells of a MATLAB cell array. Cells that each hold one text become one array of labels. */
export function joinTexts(name: string, cells: NamedArray[][]): NamedArray[] {
  const isText = (cell: NamedArray[]): boolean =>
    cell.length === 1 && cell[0].labels?.length === 1 && cell[0].values.length === 1
  if (!cells.some(isText) || !cells.every((cell) => cell.length === 0 || isText(cell))) return cells.flat()
  return [{ name, shape: [cells.length], ...toLabels(cells.map((cell) => cell[0]?.labels?.[0] ?? '')) }]
}

/** The fields that name an entry of a list, such as { state: "g", I: […] }, better than its place does. */
export const NAMING_FIELDS = [/^(prepared_?)?state$/i, /^prep(ared)?$/i, /^label$/i, /^name$/i]

/** The entries' own names, if they tell all of them apart. */
export function distinctNames(names: (string | undefined)[]): string[] | null {
  return names.every((name) => name !== undefined) && new Set(names).size === names.length ? names : null
}

/** Reorders values stored with the first index fastest, as Fortran and MATLAB do. */
export function fromColumnMajor(values: Float64Array, shape: number[]): Float64Array {
  if (shape.filter((length) => length > 1).length < 2) return values
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)))
  const index = shape.map(() => 0)
  const reordered = sharedFloats(values.length)
  for (let from = 0, to = 0; from < values.length; from++) {
    reordered[to] = values[from]
    for (let axis = 0; axis < shape.length; axis++) {
      to += strides[axis]
      if (++index[axis] < shape[axis]) break
      to -= strides[axis] * shape[axis]
      index[axis] = 0
    }
  }
  return reordered
}

type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024]
  const size =
    exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15)
  return bits >> 15 ? -size : size
}

/** By NumPy's code for kind and size in bytes. */
const READERS: Record<string, NumberReader | undefined> = {
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  b1: (view, at) => view.getUint8(at)
}

export interface Packing {
  code: string
  littleEndian: boolean
  count: number
  /** Bytes to the first number, and from one to the next. */
  offset?: number
  stride?: number
}

export function unpackNumbers(
  bytes: Uint8Array,
  { code, littleEndian, count, offset = 0, stride }: Packing
): Float64Array {
  const read = READERS[code]
  if (!read)
    throw new InputError(
      `it holds numbers of type "${code}", which Softshot cannot read. Save them as float64.`
    )
  const size = Number(code.slice(1))
  const step = stride ?? size
  if (count > 0 && offset + (count - 1) * step + size > bytes.length)
    throw new InputError(
      'it is cut short: an array has fewer values than its header promises. Copy or save the file again.'
    )
  requireValues(count)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = sharedFloats(count)
  for (let i = 0; i < count; i++) values[i] = read(view, offset + i * step, littleEndian)
  return values
}

/** Splits "I (mV)" or "I [mV]" into name and unit. */
export function splitUnit(heading: string): { name: string; unit: string } {
  const parts = /^(.*\S)\s*(?:\(([^()]*)\)|\[([^[\]]*)\])$/.exec(heading)
  const unit = parts?.[2] ?? parts?.[3] ?? ''
  // In "counts (dark)" or "I[0]" the brackets tell columns apart and hold no unit.
  const tellsApart =
    /^(\d+|[+\-−]|[gef]|ground|excited|dark|bright|up|down|\|.*)$/i.test(unit) || /\|/.test(unit)
  return parts && !tellsApart ? { name: parts[1], unit } : { name: heading, unit: '' }
}
