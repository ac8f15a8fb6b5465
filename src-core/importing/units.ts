import { scaled, unitFactor } from '../shots/units'
import { findColumn, type Column } from './column'
import { readGroups, type Mapping } from './mapping'
import type { Table } from './table'

/** The tables with every signal column in the unit of the first, and a note for each unit that was converted. */
export function inOneUnit(tables: Table[], mapping: Mapping): { tables: Table[]; notes: string[] } {
  const groups = readGroups(mapping)
  const unit = findColumn(tables[0].columns, groups[0][0])?.unit ?? ''
  const notes = new Set<string>()
  const convert = (table: Table): Table => {
    const converted = new Map<Column, Column>()
    for (const group of groups) {
      const columns = group.flatMap((name) => findColumn(table.columns, name) ?? [])
      const counts = mapping.content === 'histogram' ? columns.pop() : undefined
      for (const column of columns) {
        const own = column.unit || columns[0].unit
        const factor = unitFactor(own, unit)
        if (factor === 1) continue
        notes.add(`The signal's values in ${own} are converted to ${unit}.`)
        const origins = column.origins && { ...column.origins, scale: factor }
        converted.set(column, { ...column, unit, values: scaled(column.values, factor), origins })
        // Densities are per unit of the signal.
        if (counts?.values.some((value) => value % 1))
          converted.set(counts, { ...counts, values: scaled(counts.values, 1 / factor) })
      }
    }
    return { ...table, columns: table.columns.map((column) => converted.get(column) ?? column) }
  }
  return { tables: tables.map(convert), notes: [...notes] }
}
