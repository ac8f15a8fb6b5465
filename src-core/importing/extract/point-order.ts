import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { sum, times } from '../../numerics/arrays'
import { findColumn, textOf, type Column } from '../column'
import { dependsOn, groupingOf } from '../dependence'
import type { ColumnGroup } from '../mapping'
import { keyedBy, signalColumns, type Keyed, type RoleRows } from './rows'

// Calibration points are named by their place in the order taken. They often repeat a value of the sweep, or have none.

/** How many more points than values a sweep may have. A longer pattern is a shuffled sweep. */
const MOST_REPEATS = 64

/** The shortest pattern whose repeats make the list, by Knuth, Morris and Pratt's borders. */
function periodOf(items: number[]): number {
  const borders = new Int32Array(items.length)
  for (let i = 1, border = 0; i < items.length; i++) {
    while (border > 0 && !Object.is(items[i], items[border])) border = borders[border - 1]
    borders[i] = border += Number(Object.is(items[i], items[border]))
  }
  const period = items.length - borders[items.length - 1]
  // A sweep that ends as it began is not yet a repeat.
  return 2 * period <= items.length ? period : items.length
}

/** Each row's point, where the rows form blocks that begin at `starts`. */
function positionsOf(values: Float64Array, starts: number[]): Float64Array | null {
  const blocks = starts.map((row) => values[row])
  const period = periodOf(blocks)
  if (period > new Set(blocks).size + MOST_REPEATS) return null
  const positions = new Float64Array(values.length)
  starts.forEach((row, block) => positions.fill(block % period, row, starts[block + 1]))
  return positions
}

function positionsInRows(values: Float64Array, signals: Float64Array[]): Float64Array {
  const starts = times(values.length, Number).filter(
    (row) => row === 0 || !Object.is(values[row], values[row - 1])
  )
  const lengths = starts.map((row, i) => (starts[i + 1] ?? values.length) - row)
  const shortest = lengths.reduce((a, b) => Math.min(a, b))
  const byRuns = positionsOf(values, starts)
  if (!byRuns) return Float64Array.from(groupingOf(values).codes)
  // A run of twice the usual length is two points with one value, if its halves differ or the points take turns row by row.
  const finer =
    lengths.every((length) => length % shortest === 0) &&
    positionsOf(
      values,
      times(values.length / shortest, (block) => block * shortest)
    )
  return finer &&
    (shortest === 1 || signals.some((signal) => dependsOn(signal, groupingOf(byRuns), groupingOf(finer), 0)))
    ? finer
    : byRuns
}

function keyOf(column: Column, value: number): string | number {
  return column.labels || Number.isNaN(value)
    ? textOf(column, value)
    : Number(value.toPrecision(Math.fround(value) === value && value % 1 ? 7 : 17))
}

function inRows(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
  const total = sum(files.map(({ roles }) => roles.filter((role) => role >= 0).length))
  const kept = (valuesIn: (file: RoleRows) => Float64Array): Float64Array => {
    const all = new Float64Array(total)
    let at = 0
    for (const file of files) {
      const values = valuesIn(file)
      file.roles.forEach((role, row) => role >= 0 && (all[at++] = values[row] ?? NaN))
    }
    return all
  }
  const names: (string | number)[] = []
  const codes = new Map<string | number, number>()
  const values = kept(({ table }) => {
    const column = findColumn(table.columns, by) as Column
    const known = new Map<number, number>()
    return column.values.map((value) => {
      if (!known.has(value)) {
        const key = keyOf(column, value)
        known.set(value, codes.get(key) ?? codes.set(key, names.push(key) - 1).size - 1)
      }
      return known.get(value) as number
    })
  })
  if (names.length > most)
    throw new InputError(
      `The column "${by}" has more than ${formatCount(most)} different values, too many to group by.`
    )
  const positions = positionsInRows(
    values,
    group.map((_, part) => kept(({ table }) => signalColumns(table, group)[part].values))
  )
  const keys: (string | number)[] = []
  let at = 0
  const ofRows = files.map(({ roles }) =>
    Int32Array.from(roles, (role) =>
      role < 0 ? -1 : ((keys[positions[at]] ??= names[values[at]]), positions[at++])
    )
  )
  return { keys, indexIn: (file) => (row) => ofRows[file][row] }
}

/** The points of a sweep in the order in which they were taken. */
export function pointsInOrder(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
  const columns = files.map(({ table }) => findColumn(table.columns, by))
  const [swept] = columns
  if (!swept || columns.includes(undefined) || (swept.derived && !swept.isCoordinate))
    return keyedBy(files, by, most)
  const axis = swept.isCoordinate && findColumn(files[0].table.columns, `axis${swept.axis}`)
  if (!axis) return inRows(files, by, group, most)
  const entries = keyedBy(files, axis.name, most)
  return {
    ...entries,
    keys: entries.keys.map((entry) => keyOf(swept, swept.values[axis.values.indexOf(Number(entry))]))
  }
}
