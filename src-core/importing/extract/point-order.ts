import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { quantiles, sum } from '../../numerics/arrays'
import { findColumn, tallyValues, textOf, type Column } from '../column'
import type { ColumnGroup } from '../mapping'
import { positionsInRows } from './row-positions'
import { keyedBy, signalColumns, type Keyed, type RoleRows } from './rows'

// Calibration points are named by their place in the order taken. They often repeat a value of the sweep, or have none.

function keyOf(column: Column, value: number): string | number {
  return column.labels || Number.isNaN(value)
    ? textOf(column, value)
    : Number(value.toPrecision(Math.fround(value) === value && value % 1 ? 7 : 17))
}

/**
 * A point without a value has about as many rows as the others. A few empty cells are only damage, which would break
 * the pattern of the rows. They get the value that is missing there, and are returned so that their rows can be skipped.
 */
function mendStrayBlanks(values: Float64Array, blank: number): Set<number> {
  const counts = new Map(tallyValues(values, Infinity, new Uint8Array(values.length).fill(1)))
  const blanks = counts.get(blank) ?? 0
  counts.delete(blank)
  const [usual] = quantiles(Float64Array.from(counts.values()), null, [0.5])
  const strays = new Set<number>()
  if (blanks === 0 || !(2 * blanks < usual)) return strays
  const follower = new Map<number, number>()
  for (let row = values.length - 1; row > 0; row--)
    if (values[row] !== blank) follower.set(values[row - 1], values[row])
  for (let row = -1; (row = values.indexOf(blank, row + 1)) >= 0; strays.add(row)) {
    const isShort = (value: number): boolean => (counts.get(value) ?? 0) % usual !== 0
    const near = [follower.get(values[row - 1]) ?? NaN, values[row - 1], values[row + 1], ...counts.keys()]
    values[row] = near.find(isShort) ?? near.find((value) => counts.has(value)) ?? blank
    counts.set(values[row], (counts.get(values[row]) ?? 0) + 1)
  }
  return strays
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
  const strays = codes.has('') ? mendStrayBlanks(values, codes.get('') as number) : new Set()
  const positions = positionsInRows(
    values,
    group.map((_, part) => kept(({ table }) => signalColumns(table, group)[part].values))
  )
  if (!positions) {
    throw new InputError(
      `Several points seem to share one value of "${by}", and their rows are too uneven to say where each begins. Add a column with the number of the point, and sweep by that.`,
      { hint: { by: null } }
    )
  }
  const keys: (string | number)[] = []
  let at = 0
  const ofRows = files.map(({ roles }) =>
    Int32Array.from(roles, (role) => {
      if (role < 0) return -1
      const row = at++
      keys[positions[row]] ??= names[values[row]]
      return strays.has(row) ? -1 : positions[row]
    })
  )
  return { keys, indexIn: (file) => (row) => ofRows[file][row] }
}

/** A point for each entry of an axis, under the value that a coordinate gives it. */
export function entriesOfAxis(files: RoleRows[], axis: Column, swept: Column, most: number): Keyed {
  const entries = keyedBy(files, axis.name, most)
  const keys = entries.keys.map((entry) => keyOf(swept, swept.values[axis.values.indexOf(Number(entry))]))
  return { ...entries, keys }
}

/** The points of a sweep in the order in which they were taken. */
export function pointsInOrder(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
  const columns = files.map(({ table }) => findColumn(table.columns, by))
  const [swept] = columns
  if (!swept || columns.includes(undefined) || (swept.derived && !swept.isCoordinate))
    return keyedBy(files, by, most)
  const axis = swept.isCoordinate && findColumn(files[0].table.columns, `axis${swept.axis}`)
  return axis ? entriesOfAxis(files, axis, swept, most) : inRows(files, by, group, most)
}
