import { InputError } from '../../src-core/errors'
import { sizeOf } from '../../src-core/importing/source'
import { sharedFloats } from '../../src-core/numerics/arrays'
import { labelCodes, toFloats, type Values } from './arrays'
import { requireValues, KEPT_LABELS } from './limits'
import { nativeView, obstacleOfType, READERS, type NumberReader, type NumberType } from './number-types'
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

function gather(bytes: Uint8Array, layout: Layout, read: NumberReader, little: boolean): Float64Array {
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

export function unpackNumbers(bytes: Uint8Array, type: NumberType, layout: Layout): Float64Array {
  const read = READERS[type.code]
  if (!read) throw new InputError(obstacleOfType(type.code) as string)
  const size = Number(type.code.slice(1))
  requireWithin(bytes.length, layout, size)
  const [{ length, stride }, ...inner] = merged(layout.axes)
  const isOneRun = inner.length === 0 && stride === size && length > 0
  const view = isOneRun && nativeView(bytes.subarray(layout.offset), type, length)
  return view ? toFloats(view) : gather(bytes, layout, read, type.littleEndian)
}

/** Text that ends at the first zero byte. Formats that promise ASCII hold UTF-8 or Latin-1 in practice. */
export function decodePadded(bytes: Uint8Array): string {
  const end = bytes.indexOf(0)
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end))
}

/** Texts of `size` bytes each. Each spelling is decoded only once. */
export function unpackTexts(bytes: Uint8Array, size: number, layout: Layout, decode = decodePadded): Values {
  requireWithin(bytes.length, layout, size)
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const codes = new Map<string, number>()
  const texts = new Map<number, string>()
  const labels = new Set<string>()
  const codeAt = (_: DataView, at: number): number => {
    const spelling = buffer.toString('latin1', at, at + size)
    if (!codes.has(spelling) && labels.size < KEPT_LABELS) {
      const text = decode(bytes.subarray(at, at + size)).trim()
      if (text) labels.add(text)
      texts.set(codes.size, text)
      codes.set(spelling, codes.size)
    }
    return codes.get(spelling) ?? NaN
  }
  return labelCodes(gather(bytes, layout, codeAt, true), texts)
}
