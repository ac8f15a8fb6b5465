import { endianness } from 'node:os'
import type { Samples } from '../../src-core/shots/traces'

export interface NumberType {
  /** NumPy's code for kind and size in bytes, such as f8. */
  code: string
  littleEndian: boolean
}

export type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024]
  const size =
    exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15)
  return bits >> 15 ? -size : size
}

/** By NumPy's code for kind and size in bytes. */
export const READERS: Record<string, NumberReader | undefined> = {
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

type TypedArrayClass = new (buffer: ArrayBufferLike, offset: number, length: number) => Samples

const TYPED_ARRAYS: Record<string, TypedArrayClass | undefined> = {
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array
}

/** The first `count` numbers without a copy, if this machine would lay them out the same way. */
export function nativeView(
  bytes: Uint8Array,
  { code, littleEndian }: NumberType,
  count: number
): Samples | undefined {
  const TypedArray = TYPED_ARRAYS[code]
  const isNative = littleEndian === (endianness() === 'LE') && bytes.byteOffset % Number(code.slice(1)) === 0
  return TypedArray && isNative ? new TypedArray(bytes.buffer, bytes.byteOffset, count) : undefined
}
