import { InputError } from '../errors'
import { sharedFloats } from '../numerics/arrays'
import type { Samples } from '../shots/traces'
import { sizeOf, type NamedArray, type Strided } from './source'

export const MOST_VALUES = 250e6

/** How an array's numbers lie in memory, whether it is compact or not: the real part, and any imaginary one. */
export function partsInMemory({ compact, shape, values, imaginary }: NamedArray): Strided[] {
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)))
  return (
    compact ?? [values, ...(imaginary ? [imaginary] : [])].map((values) => ({ values, start: 0, strides }))
  )
}

/** Calls `visit` for each run along the last axis, in C order, until `most` entries are covered. */
export function forEachRun(
  shape: number[],
  { start, strides }: Omit<Strided, 'values'>,
  most: number,
  visit: (from: number, stride: number, to: number, end: number) => void
): void {
  let to = 0
  const walk = (axis: number, from: number): void => {
    if (axis === shape.length - 1) visit(from, strides[axis], to, (to = Math.min(most, to + shape[axis])))
    else for (let i = 0; i < shape[axis] && to < most; i++) walk(axis + 1, from + i * strides[axis])
  }
  walk(0, start)
}

function copyRun(
  values: Samples,
  from: number,
  stride: number,
  target: Float64Array,
  to: number,
  end: number
): void {
  for (; to < end; from += stride) target[to++] = values[from]
}

/** The first `count` values in C order. */
export function firstValues(shape: number[], part: Strided, count: number): Float64Array {
  const floats = sharedFloats(count)
  forEachRun(shape, part, count, (from, stride, to, end) =>
    copyRun(part.values, from, stride, floats, to, end)
  )
  return floats
}

const widenedArrays = new WeakMap<NamedArray, NamedArray>()

/** The array with all of its `values`, as plain shots need them. */
export function widened(array: NamedArray): NamedArray {
  const { compact, ...rest } = array
  if (!compact) return array
  const size = sizeOf(array.shape)
  if (size * compact.length > MOST_VALUES) {
    throw new InputError(
      `"${array.name}" holds more than ${MOST_VALUES / 1e6} million values, which is the limit for anything but traces. Name the time axis, or split the data.`,
      { hint: { timeAxis: null } }
    )
  }
  if (!widenedArrays.has(array)) {
    const [values, imaginary] = compact.map((part) => firstValues(array.shape, part, size))
    widenedArrays.set(array, { ...rest, values, imaginary })
  }
  return widenedArrays.get(array) as NamedArray
}
