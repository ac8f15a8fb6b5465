import { InputError } from '../../errors'
import { times } from '../../numerics/arrays'
import { tallyValues } from '../column'
import { axisAlong, dimensionsOf } from '../coordinates'
import { squeezed, type NamedArray, type Source, meansOnlyArray } from '../source'
import { findArray, mainOf } from '../table'
import { INTERLEAVED, partsOfEntry, type Part } from './entries'

/** An axis of the arrays in use. Those of length one are not counted. */
export interface ArrayAxis {
  number: number
  size: number
  /** The file's name for it. */
  dimension?: string
  /** The array that the file gives as its coordinates. */
  declared?: NamedArray
  /** That one, and the other arrays in use that tell its entries apart. */
  along: NamedArray[]
  /** Arrays along it that repeat a few values, such as each shot's state. They stay columns of their own. */
  labelling: NamedArray[]
}

/** Coordinates may repeat a value, for calibration points or for each state, but not this often. */
const MOST_REPEATS = 4

function repeats({ values }: NamedArray): boolean {
  return tallyValues(values, Math.min(1000, Math.ceil(values.length / MOST_REPEATS) - 1)) !== null
}

export function arraysNamed(source: Source, names: string[]): NamedArray[] {
  return meansOnlyArray(source, names)
    ? source.arrays
    : names.flatMap((name) => findArray(source, name) ?? [])
}

export function arrayAxes(source: Source, names: string[]): ArrayAxis[] {
  const arrays = arraysNamed(source, names)
  if (source.lineMap || arrays.length === 0) return []
  const main = mainOf(arrays)
  const shape = squeezed(main)
  const all = times(shape.length, Number)
  const coordinates = main.coordinates?.filter((_, axis) => main.shape[axis] !== 1) ?? []
  return shape.map((size, number) => {
    const declared = source.arrays.find(
      (array) => array.name === coordinates[number] && array.values.length === size
    )
    const others = arrays.filter(
      (array) => shape.length > 1 && array !== declared && axisAlong(array, main, all) === number
    )
    const labelling = others.filter(repeats)
    const along = [...(declared ? [declared] : []), ...others.filter((array) => !labelling.includes(array))]
    return { number, size, dimension: dimensionsOf(main)[number], declared, along, labelling }
  })
}

export function nameOfAxis({ dimension, number }: ArrayAxis): string {
  return dimension ?? `axis${number}`
}

export function axesError(cause: string, axes: ArrayAxis[]): InputError {
  const listing = axes.map((axis) => `${nameOfAxis(axis)} (${axis.size})`).join(', ')
  return new InputError(`${cause} The axes are ${listing}.`, { hint: { axes: null } })
}

/** One entry for each of `arrayAxes`. The user may also have written entries for the axes of length one. */
export function entriesFor(source: Source, names: string[], entries: string[]): string[] {
  const axes = arrayAxes(source, names)
  if (axes.length === 0) {
    throw new InputError(
      `${source.name} ${source.lineMap ? 'is a table, and has columns in place of axes. Name the columns instead' : 'has none of the chosen arrays'}.`,
      { hint: source.lineMap ? { signal: null, stateColumn: null, by: null } : { arrays: null } }
    )
  }
  const { name, shape } = mainOf(arraysNamed(source, names))
  if (entries.length === axes.length) return entries
  if (entries.length === shape.length) return entries.filter((_, axis) => shape[axis] !== 1)
  throw axesError(
    `"${name}" in ${source.name} needs a role for each axis, which makes ${axes.length} and not ${entries.length}.`,
    axes
  )
}

/** What each of `arrayAxes` holds, without the parts of length one. */
export function partsOfAxes(source: Source, names: string[], entries: string[]): Part[][] {
  const axes = arrayAxes(source, names)
  return entriesFor(source, names, entries).map((entry, i) => {
    const parts = partsOfEntry(entry, axes[i].size)
    if (typeof parts === 'string')
      throw axesError(`The axis ${nameOfAxis(axes[i])} cannot be ${entry}: ${parts}.`, axes)
    return entry === INTERLEAVED
      ? [{ role: 'time', size: axes[i].size }]
      : parts.filter(({ size }) => size > 1)
  })
}
