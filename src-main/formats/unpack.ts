import { sizeOf } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { sharedFloats } from '../../src-core/numerics/arrays'
import { labelCodes, type Values } from './arrays'
import { LIMITS, requireValues } from './limits'
import { decodeText } from './text/encoding'

export interface Axis {
  length: number
  /** Bytes from one entry to the next. */
  stride: number
}

/** Where an array's items lie in a buffer. They are unpacked with the last axis fastest. */
export interface Layout {
  offset: number
  axes: Axis[]
}

export interface NumberType {
  /** NumPy's code for kind and size in bytes, such as f8. */
  code: string
  littleEndian: boolean
}

/** The axes of items of `size` bytes, stored with the last index fastest, as C does. */
export function rowMajor(shape: number[], size: number): Axis[] {
  return shape.map((length, axis) => ({ length, stride: size * sizeOf(shape.slice(axis + 1)) }))
}

/** The same with the first index fastest, as Fortran and MATLAB do. */
export function columnMajor(shape: number[], size: number): Axis[] {
  return rowMajor(shape.toReversed(), size).reverse()
}

export function shapeAlong(axes: Axis[]): number[] {
  return axes.map(({ length }) => length)
}

type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024]
  const size =
    exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15)
  return bits >> 15 ? -size : size
}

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

export function obstacleOfType(code: string): string | undefined {
  return READERS[code]
    ? undefined
    : `it holds numbers of type "${code}", which Softshot cannot read. Save them as float64.`
}

export function requireWithin(length: number, { offset, axes }: Layout, size: number): void {
  const end = axes.reduce((total, axis) => total + (axis.length - 1) * axis.stride, offset + size)
  if (sizeOf(shapeAlong(axes)) > 0 && !(end <= length))
    throw new InputError(
      'it is cut short: an array has fewer values than its header promises. Copy or save the file again.'
    )
}

/** Joins axes that continue one another, so that the innermost loop runs long. */
function merged(axes: Axis[]): Axis[] {
  const kept: Axis[] = []
  for (const { length, stride } of axes.filter((axis) => axis.length !== 1)) {
    const outer = kept.at(-1)?.stride === length * stride ? kept.pop() : undefined
    kept.push({ length: length * (outer?.length ?? 1), stride })
  }
  return kept.length > 0 ? kept : [{ length: 1, stride: 0 }]
}

function gather(
  bytes: Uint8Array,
  layout: Layout,
  size: number,
  read: NumberReader,
  little: boolean
): Float64Array {
  requireWithin(bytes.length, layout, size)
  const count = sizeOf(shapeAlong(layout.axes))
  requireValues(count)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = sharedFloats(count)
  const axes = merged(layout.axes)
  const fill = (axis: number, from: number, to: number): number => {
    const { length, stride } = axes[axis]
    if (axis < axes.length - 1) for (let i = 0; i < length; i++) to = fill(axis + 1, from + i * stride, to)
    else for (let i = 0; i < length; i++) values[to++] = read(view, from + i * stride, little)
    return to
  }
  if (count > 0) fill(0, layout.offset, 0)
  return values
}

export function unpackNumbers(
  bytes: Uint8Array,
  { code, littleEndian }: NumberType,
  layout: Layout
): Float64Array {
  const read = READERS[code]
  if (!read) throw new InputError(obstacleOfType(code) as string)
  return gather(bytes, layout, Number(code.slice(1)), read, littleEndian)
}

/** Text that ends at the first zero byte. Formats that promise ASCII hold UTF-8 or Latin-1 in practice. */
export function decodePadded(bytes: Uint8Array): string {
  const end = bytes.indexOf(0)
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end))
}

/** Texts of `size` bytes each. Each spelling is decoded only once. */
export function unpackTexts(bytes: Uint8Array, size: number, layout: Layout, decode = decodePadded): Values {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const codes = new Map<string, number>()
  const texts = new Map<number, string>()
  const codeAt = (_: DataView, at: number): number => {
    const spelling = buffer.toString('latin1', at, at + size)
    if (!codes.has(spelling) && codes.size < LIMITS.labels) {
      texts.set(codes.size, decode(bytes.subarray(at, at + size)))
      codes.set(spelling, codes.size)
    }
    return codes.get(spelling) ?? NaN
  }
  return labelCodes(gather(bytes, layout, size, codeAt, true), texts)
}
