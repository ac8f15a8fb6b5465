// HDF5's fill value is what unwritten items read as. Unlike NetCDF's, it does not promise that no written one equals it.
import type { Samples } from '../../../src-core/shots/traces'
import { unpackNumbers } from '../unpack'
import type { Dataset } from './nodes'
import { fillValueOf } from './object-header'
import { codeOf, type Member } from './types'

/** Zero is every writer's default and an ordinary count, so it marks nothing. */
export function fillOf(dataset: Dataset, { type, offset }: Member): number | undefined {
  const item = fillValueOf(dataset)
  if (item?.length !== dataset.metadata.size) return undefined
  const stored = { code: codeOf(type) as string, littleEndian: type.littleEndian }
  return unpackNumbers(Uint8Array.from(item), stored, { offset, axes: [] })[0] || undefined
}

/**
 * From where on the values that equal `fill` were never written: everywhere if it lies outside the others, and else
 * only in a run at the end. Beside a single other value it is one of two labels.
 */
export function unwrittenFrom(values: Samples, fill: number | undefined): number {
  const { length } = values
  if (fill === undefined || !values.includes(fill)) return length
  let [low, high, end] = [Infinity, -Infinity, 0]
  for (let i = 0; i < length; i++) {
    if (values[i] === fill) continue
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
    end = i + 1
  }
  if (!(low < high)) return length
  return fill < low || fill > high ? 0 : length - end > 1 ? end : length
}

export function markUnwritten(values: Float64Array, fill: number | undefined): Float64Array {
  for (let i = unwrittenFrom(values, fill); i < values.length; i++) if (values[i] === fill) values[i] = NaN
  return values
}
