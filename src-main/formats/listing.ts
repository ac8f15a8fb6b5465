import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { sum } from '../../src-core/numerics/arrays'
import type { Values } from './arrays'
import { describeFailure } from './failure'
import { LIMITS, TOO_MANY_VALUES } from './limits'

/** An array as its file describes it, with the way to its values. */
export interface Listed extends Omit<NamedArray, keyof Values | 'isUnloaded' | 'failure'> {
  kind: 'real' | 'complex' | 'text'
  load: (onProgress?: (fraction: number) => void) => Values
  /** The bytes of each entry, if it stays compact. */
  compactBytes?: number
  /** The cause and remedy, where the description already shows that it cannot be loaded. */
  obstacle?: string
  /** It repeats values of other arrays, under the name that the first release gave them. */
  isFormer?: boolean
}

export interface Listing {
  format: string
  date?: string
  arrays: Listed[]
}

/** A reader calls this once, while its file is open. */
export type Loader = (listing: Listing) => Contents

/** Labels and coordinates are judged by their values, so small arrays are loaded unasked. */
const SMALL_VALUES = 20_000
const UNASKED_VALUES = 4e6
const TOO_MANY_TOGETHER = `with the other arrays in use, it holds more than ${LIMITS.values / 1e6} million values, which is the limit. Choose fewer arrays, or split the data.`

function described(array: Listed): Omit<NamedArray, 'values'> {
  const { name, shape, unit, aliases, dimensions, coordinates, columns, state } = array
  return { name, shape, unit, aliases, dimensions, coordinates, columns, state }
}

function loaded(array: Listed, onProgress?: (fraction: number) => void): NamedArray {
  return { ...described(array), ...array.load(onProgress) }
}

function unloaded(array: Listed): NamedArray {
  return {
    ...described(array),
    values: new Float64Array(0),
    imaginary: array.kind === 'complex' ? new Float64Array(0) : undefined,
    labels: array.kind === 'text' ? [] : undefined,
    isUnloaded: true
  }
}

export function asFormer(arrays: Listed[]): Listed[] {
  return arrays.map((array) => ({ ...array, isFormer: true }))
}

export function loadAll({ format, arrays }: Listing): Contents {
  return { format, arrays: arrays.filter(({ isFormer }) => !isFormer).map((array) => loaded(array)) }
}

/**
 * The size from which arrays are refused, so that the rest fit in `room`. Arrays of like size are refused
 * together, since part of them would fill the memory and be of no use.
 */
function refusedSize(sizes: number[], room: number): number {
  let [total, refused] = [sum(sizes), Infinity]
  for (const size of sizes.toSorted((a, b) => b - a)) {
    if (size < refused && total <= room) break
    if (size < refused) refused = size / 10
    total -= size
  }
  return refused
}

/** Loads the small arrays, and then those that `wanted` names. One that cannot be loaded says why. */
export function loadWanted(
  { arrays: listed, ...about }: Listing,
  fileName: string,
  wanted: (listing: Contents) => string[],
  onProgress: (fraction: number) => void = () => {}
): Contents {
  const failed = (array: Listed, cause: string): NamedArray => ({
    ...unloaded(array),
    failure: `Cannot read "${array.name}" in ${fileName}: ${cause}`
  })
  const attempt = (array: Listed, onOwnProgress?: typeof onProgress): NamedArray => {
    try {
      return loaded(array, onOwnProgress)
    } catch (error) {
      return failed(array, describeFailure(error))
    }
  }
  // In values of float64, so that a compact array counts by its bytes.
  const sizes = listed.map(({ shape, compactBytes = 8 }) => (sizeOf(shape) * compactBytes) / 8)
  const contentsOf = (all: NamedArray[]): Contents => {
    const former = all.filter((_, i) => listed[i].isFormer)
    return {
      ...about,
      arrays: all.filter((_, i) => !listed[i].isFormer),
      ...(former.length > 0 && { former })
    }
  }
  let taken = 0
  const arrays = listed.map((array, i) => {
    const obstacle = sizes[i] <= LIMITS.values ? array.obstacle : TOO_MANY_VALUES
    if (obstacle) return failed(array, obstacle)
    if (array.isFormer || sizes[i] > SMALL_VALUES || taken + sizes[i] > UNASKED_VALUES) return unloaded(array)
    taken += sizes[i]
    return attempt(array)
  })

  const names = new Set(wanted(contentsOf(arrays)))
  const isDue = arrays.map(({ name, isUnloaded, failure }) => isUnloaded && !failure && names.has(name))
  const refused = refusedSize(
    sizes.filter((_, i) => isDue[i]),
    LIMITS.values - taken
  )
  const due = isDue.flatMap((is, i) => (is ? i : []))
  return contentsOf(
    listed.map((array, i) => {
      if (!isDue[i]) return arrays[i]
      const onOwnProgress = (fraction: number): void => onProgress((due.indexOf(i) + fraction) / due.length)
      return sizes[i] < refused ? attempt(array, onOwnProgress) : failed(array, TOO_MANY_TOGETHER)
    })
  )
}

/** Remembers the last result, so that the fields of one table share their bytes and other tables' are let go. */
export function keepingLast<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result } | undefined
  return (key) => {
    if (!last || last.key !== key) last = { key, result: compute(key) }
    return last.result
  }
}
