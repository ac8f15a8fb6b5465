import { InputError } from '../errors'
import { findColumn, type Column } from './column'
import { perRole, readGroups, type ColumnGroup, type Mapping } from './mapping'
import type { Table } from './table'

/** Puts √(I² + Q²) in place of each I, and gives the mapping that reads it as a signal of one column. */
export function asMagnitudes(tables: Table[], mapping: Mapping): { tables: Table[]; mapping: Mapping } {
  const groups = readGroups(mapping)
  if (
    mapping.content !== 'shots' ||
    mapping.timeAxis !== undefined ||
    groups.some(({ length }) => length !== 2)
  )
    throw new InputError(
      'The magnitude is taken of integrated shots with an I and a Q. Name both as the signal, or do not ask for the magnitude.',
      { hint: { signal: null } }
    )
  const withMagnitudes = ({ columns }: Table): Column[] =>
    columns.map((column) => {
      const pair = groups.find(([first]) => findColumn(columns, first) === column)
      const q = pair && findColumn(columns, pair[1])
      if (pair && !q)
        throw new InputError(
          `There is no column "${pair[1]}" beside "${pair[0]}". Check the signal's columns.`
        )
      return q ? { ...column, values: column.values.map((i, row) => Math.hypot(i, q.values[row])) } : column
    })
  const firsts = (pairs: ColumnGroup[]): ColumnGroup[] => pairs.map(([first]) => [first])
  return {
    tables: tables.map((table) => ({ ...table, columns: withMagnitudes(table) })),
    mapping: {
      ...mapping,
      signal: firsts(mapping.signal),
      stateColumns: perRole((role) => firsts(mapping.stateColumns[role])),
      ...(mapping.herald && { herald: firsts(mapping.herald) })
    }
  }
}
