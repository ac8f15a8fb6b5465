import { firstValues } from '../../src-core/importing/compact'
import { ROWS_TO_JUDGE } from '../../src-core/importing/shape'
import { sizeOf } from '../../src-core/importing/source'
import type { Samples } from '../../src-core/shots/traces'
import type { Values } from './arrays'
import { nativeView, type NumberType } from './number-types'
import { requireWithin, shapeAlong, type Layout } from './unpack'

// Large arrays that may hold traces keep their own type and order, since float64 would take up to eight times the memory.

const FEWEST_VALUES = 2 ** 18
const SHORTEST_AXIS = 8

export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length))
}

export function staysCompact(type: NumberType, shape: number[]): boolean {
  const isNarrow = type.code !== 'f8' && nativeView(new Uint8Array(0), type, 0) !== undefined
  return (
    isNarrow &&
    sizeOf(shape) >= FEWEST_VALUES &&
    shape.filter((length) => length >= SHORTEST_AXIS).length >= 2
  )
}

/** All numbers from `offset` on, in shared memory. They are copied only if they are not there yet. */
export function sharedNumbers(bytes: Uint8Array, type: NumberType, offset = 0): Samples {
  const own = bytes.subarray(offset)
  const count = Math.floor(own.length / Number(type.code.slice(1)))
  const view = own.buffer instanceof SharedArrayBuffer && nativeView(own, type, count)
  if (view) return view
  const copy = sharedBytes(own.length)
  copy.set(own)
  return nativeView(copy, type, count) as Samples
}

/** A complex array has each imaginary part right after its real part. */
export function compactValues(
  bytes: Uint8Array,
  type: NumberType,
  layout: Layout,
  isComplex: boolean
): Values {
  const size = Number(type.code.slice(1))
  requireWithin(bytes.length, layout, isComplex ? 2 * size : size)
  const numbers = sharedNumbers(bytes, type, layout.offset)
  const strides = layout.axes.map(({ stride }) => stride / size)
  const compact = (isComplex ? [0, 1] : [0]).map((start) => ({ values: numbers, start, strides }))
  const [values, imaginary] = compact.map((part) => firstValues(shapeAlong(layout.axes), part, ROWS_TO_JUDGE))
  return { values, imaginary, compact }
}
