import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { findColumn, textOf, type Column } from '../column'
import type { ColumnGroup } from '../mapping'
import { positionsInRows } from './row-positions'
import { FILTERED, keyedBy, ONE_KEY, signalColumns, type Keyed, type RoleRows } from './rows'

// Calibration points are named by their place in the order taken. They often repeat a value of the sweep, or have none.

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
  if (!positions) {
    throw new InputError(
      `Several points seem to share one value of "${by}", and their rows are too uneven to say where each begins. Add a column with the number of the point, and sweep by that.`,
      { hint: { by: null } }
    )
  }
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

/** The files with only one qubit's rows. */
export function rowsOfQubit(files: RoleRows[], qubits: Keyed, qubit: number): RoleRows[] {
  if (qubits === ONE_KEY) return files
  return files.map(({ table, roles }, file) => {
    const qubitAt = qubits.indexIn(file)
    return { table, roles: roles.map((role, row) => (qubitAt(row) === qubit ? role : FILTERED)) }
  })
}

/** The same for qubits in rows, which must have the same points. */
export function jointPointsInOrder(
  files: RoleRows[],
  qubits: Keyed,
  by: string,
  group: ColumnGroup,
  most: number
): Keyed {
  const each = qubits.keys.map((_, qubit) =>
    pointsInOrder(rowsOfQubit(files, qubits, qubit), by, group, most)
  )
  if (each.some(({ keys }) => keys.join() !== each[0].keys.join()))
    throw new InputError(
      `The qubits do not have the same points of "${by}" in the same order, so their shots cannot be joined. Check that column.`,
      { hint: { by: null } }
    )
  return {
    keys: each[0].keys,
    indexIn(file) {
      const [qubitAt, pointsAt] = [qubits.indexIn(file), each.map((own) => own.indexIn(file))]
      return (row) => pointsAt[qubitAt(row)]?.(row) ?? -1
    }
  }
}
