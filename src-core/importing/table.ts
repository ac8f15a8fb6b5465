import { InputError } from '../errors'
import { minBy, times } from '../numerics/arrays'
import { derivedColumn, listNames, noteTally, type Column } from './column'
import { widened } from './compact'
import { axisAlong, dimensionsOf, numberOfAxis, placeOfAxis } from './coordinates'
import { withoutIntervals } from './intervals'
import type { Mapping } from './mapping'
import { interleavingColumns, runColumn } from './row-patterns'
import { sizeOf, squeezed, type NamedArray, type Source, meansOnlyArray } from './source'

/** One file's arrays as columns. They may differ in length. */
export interface Table {
  source: Source
  columns: Column[]
  rows: number
  /** The array axes that the rows run over. */
  axes: { axis: number; length: number }[]
  /** If this holds only some rows from all over the file: the table of all. */
  whole?: Table
}

export type Layout = Pick<Mapping, 'arrays' | 'columnAxis' | 'period' | 'block' | 'runs' | 'timeAxis'>

export const MOST_SPREAD_COLUMNS = 2000
/** From this many values on, one call copies them sooner than a loop. */
const LONG_RUN = 64

export function findArray({ arrays, former = [] }: Source, name: string): NamedArray | undefined {
  const wanted = name.replace(/^\//, '').toLowerCase()
  // Saved mappings hold names as they were typed, so a shortened one must still mean the former array.
  const all = former.length > 0 ? [...former, ...arrays] : arrays
  return (
    arrays.find((array) => array.name === name) ??
    former.find((array) => array.name === name) ??
    all.find((array) => array.name.toLowerCase() === wanted) ??
    all.find((array) => array.name.toLowerCase().endsWith(`/${wanted}`))
  )
}

function loaded(array: NamedArray): NamedArray {
  if (array.isUnloaded) throw new InputError(array.failure ?? `"${array.name}" is not loaded.`)
  return array
}

export function noArrayChosen({ name }: Source): InputError {
  return new InputError(`No array of ${name} is chosen. Choose one.`, { hint: { arrays: null } })
}

export function chosenArrays(source: Source, names: string[]): NamedArray[] {
  if (meansOnlyArray(source, names) || (source.lineMap && names.length === 0))
    return source.arrays.map(loaded)
  return names.map((name) => {
    const array = findArray(source, name)
    if (array) return loaded(array)
    throw new InputError(
      `${source.name} has no array "${name}". It holds ${listNames(source.arrays.map((each) => each.name))}.`
    )
  })
}

/** The largest of the arrays with the most axes. */
export function mainOf(arrays: NamedArray[]): NamedArray {
  return minBy(arrays, (array) => -squeezed(array).length + 1 / (2 + sizeOf(array.shape)))
}

/** The entries at `index` along `axis`. */
function slice<T extends Float64Array | Uint32Array>(
  values: T,
  shape: number[],
  axis: number,
  index: number
): T {
  const inner = sizeOf(shape.slice(axis + 1))
  if (axis === 0) return values.subarray(index * inner, (index + 1) * inner) as T
  const taken = values.slice(0, values.length / shape[axis]) as T
  const stride = shape[axis] * inner
  if (inner >= LONG_RUN) {
    for (let to = 0, from = index * inner; to < taken.length; to += inner, from += stride)
      taken.set(values.subarray(from, from + inner), to)
  } else {
    for (let i = 0; i < inner; i++)
      for (let to = i, from = index * inner + i; to < taken.length; to += inner, from += stride)
        taken[to] = values[from]
  }
  return taken
}

/** For the values of a column that was cut from an array's last axis: that array's values, and the column's place. */
const CUT_FROM = new WeakMap<Float64Array, { whole: Float64Array; index: number }>()

function columnValues(whole: Float64Array, shape: number[], axis: number, index: number): Float64Array {
  const values = slice(whole, shape, axis, index)
  if (axis === shape.length - 1) CUT_FROM.set(values, { whole, index })
  return values
}

/** The array that holds just these columns row by row, in their order, if they came from one. */
export function arrayOfColumns(columns: Float64Array[]): Float64Array | null {
  const whole = CUT_FROM.get(columns[0])?.whole
  const isIn = (values: Float64Array, index: number): boolean =>
    CUT_FROM.get(values)?.whole === whole && CUT_FROM.get(values)?.index === index
  return whole?.length === columns.length * columns[0].length && columns.every(isIn) ? whole : null
}

/** A column over the rows of the flattened `shape`, whose value depends on the index along `axis`. */
function alongAxis(name: string, shape: number[], axis: number, ofIndex: (index: number) => number): Column {
  const [inner, length] = [sizeOf(shape.slice(axis + 1)), shape[axis]]
  const column = derivedColumn(name, () => {
    const values = new Float64Array(sizeOf(shape))
    for (let index = 0; index < length; index++) {
      if (inner === 1) values[index] = ofIndex(index)
      else values.fill(ofIndex(index), index * inner, (index + 1) * inner)
    }
    for (let done = inner * length; done > 0 && done < values.length; done *= 2)
      values.copyWithin(done, 0, done)
    if (length <= MOST_SPREAD_COLUMNS) noteTally(values, times(length, ofIndex), values.length / length)
    return values
  })
  return Object.assign(column, { valueAt: (row: number) => ofIndex(Math.floor(row / inner) % length) })
}

function columnsOf(
  array: NamedArray,
  name: string,
  columnAxis: number | null,
  entries: string[],
  fileName: string
): Column[] {
  const { origins } = array
  const shape = squeezed(array)
  const parts: [string, Float64Array][] = array.imaginary
    ? [
        ['.re', array.values],
        ['.im', array.imaginary]
      ]
    : [['', array.values]]
  const common = {
    unit: array.unit ?? '',
    aliases: array.imaginary ? [] : [...(array.aliases ?? []), array.name],
    labels: array.labels,
    state: array.state
  }
  if (columnAxis === null || shape.length === 1)
    return parts.map(([part, values], i) => ({ ...common, name: name + part, values, origins: origins?.[i] }))
  if (!(shape[columnAxis] <= MOST_SPREAD_COLUMNS)) {
    throw new InputError(
      `Axis ${columnAxis} of "${array.name}" in ${fileName} cannot hold the columns: the shape is (${shape.join(', ')}), and that axis must exist and be at most ${MOST_SPREAD_COLUMNS} long.`
    )
  }
  const named = array.columns?.length === shape[columnAxis] ? array.columns : undefined
  return Array.from({ length: shape[columnAxis] }).flatMap((_, index) =>
    parts.map(([part, values], i) => ({
      ...common,
      name: (named?.[index].name ?? `${name}[${entries[index] ?? index}]`) + part,
      unit: named?.[index].unit ?? common.unit,
      aliases: [`${name}[${index}]${part}`],
      values: columnValues(values, shape, columnAxis, index),
      origins: origins && { ...origins[i], starts: slice(origins[i].starts, shape, columnAxis, index) }
    }))
  )
}

/** The names without the folders that all of them share. */
export function shortNames(arrays: NamedArray[]): string[] {
  const paths = arrays.map(({ name }) => name.split('/'))
  let shared = 0
  while (paths.every((path) => path.length > shared + 1 && path[shared] === paths[0][shared])) shared++
  return paths.map((path) => path.slice(shared).join('/'))
}

/** A coordinate, such as the delays of a sweep, repeated along the other axes. Bin edges make two columns. */
function spreadCoordinate(
  column: Column,
  rowShape: number[],
  axis: number | undefined,
  numbers: number[]
): Column[] {
  const spread = (name: string, along: number, shift: number): Column => {
    const lazy = alongAxis(name, rowShape, along, (index) => column.values[index + shift])
    return Object.assign(lazy, {
      unit: column.unit,
      aliases: column.aliases,
      labels: column.labels,
      isCoordinate: true,
      axis: numbers[along]
    })
  }
  if (axis !== undefined) return [spread(column.name, axis, 0)]
  if (column.values.length === sizeOf(rowShape)) return [column]
  const binned = rowShape.lastIndexOf(column.values.length - 1)
  return binned < 0
    ? []
    : ['left', 'right'].map((side, shift) => spread(`${column.name} ${side}`, binned, shift))
}

/** With a time axis, `source` must already be `integrated`. */
export function tableOf(source: Source, layout: Layout): Table {
  const { arrays: names, period, block, runs, timeAxis } = layout
  const columnAxis = layout.columnAxis === null ? null : placeOfAxis(layout.columnAxis, timeAxis)
  const arrays = chosenArrays(source, names).map(widened)
  if (arrays.length === 0) throw noArrayChosen(source)
  const short = source.lineMap && names.length === 0 ? arrays.map(({ name }) => name) : shortNames(arrays)
  const main = mainOf(arrays)
  const shape = squeezed(main)
  const rowAxes = (own: number[]): number[] =>
    own.map((_, axis) => axis).filter((axis) => axis !== columnAxis || own.length === 1)
  const axes = rowAxes(shape)
  const rowShape = axes.map((axis) => shape[axis])
  const numbers = axes.map((axis) => numberOfAxis(axis, timeAxis))
  const namesColumns = (array: NamedArray): boolean =>
    shape.length > 1 &&
    columnAxis !== null &&
    axisAlong(array, main, axes) === undefined &&
    axisAlong(array, main, [columnAxis]) !== undefined
  const heading = arrays.find((array) => array.labels && namesColumns(array))
  const entries = heading?.labels?.length === heading?.values.length ? (heading?.labels ?? []) : []

  const columns = arrays.flatMap((array, i) => {
    if (namesColumns(array)) return []
    const own = columnsOf(array, short[i], columnAxis, entries, source.name)
    const ownShape = squeezed(array)
    if (rowShape.length === 1) return own.flatMap(withoutIntervals)
    if (ownShape.length === 1) {
      const axis = axisAlong(array, main, axes)
      return own.flatMap((column) =>
        spreadCoordinate(column, rowShape, axis === undefined ? axis : axes.indexOf(axis), numbers)
      )
    }
    // Only the first axis may differ in length, or the rows of the arrays would not line up.
    if (
      rowAxes(ownShape)
        .slice(1)
        .map((axis) => ownShape[axis])
        .join() === rowShape.slice(1).join()
    )
      return own
    throw new InputError(
      `In ${source.name}, "${array.name}" has shape (${ownShape.join(', ')}) but "${main.name}" has (${shape.join(', ')}). Choose arrays of one shape, or make their short axis the columns.`,
      { hint: { arrays: null, columnAxis: null } }
    )
  })
  const rows = columns.reduce(
    (most, column) => (column.derived ? most : Math.max(most, column.values.length)),
    0
  )
  const dimensions = dimensionsOf(main)
  const numbering = (axis: number, i: number): Column => {
    const dimension = dimensions[axes[i]]
    // The name belongs to the axis's coordinates, if the file has any.
    const name = dimension && !findArray(source, dimension) ? dimension : `axis${axis}`
    return Object.assign(alongAxis(name, rowShape, i, Number), { axis, aliases: [`axis${axis}`] })
  }
  if (rowShape.length > 1) columns.push(...numbers.map(numbering))
  if (period) columns.unshift(...interleavingColumns(rows, period, block))
  if (runs) columns.unshift(runColumn(source, columns, rows, runs))
  return { source, columns, rows, axes: numbers.map((axis, i) => ({ axis, length: rowShape[i] })) }
}
