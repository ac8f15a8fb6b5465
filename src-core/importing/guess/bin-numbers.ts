import { derivedColumn, findColumn } from '../column'
import { isAxisName, ROW_COLUMN, type Mapping } from '../mapping'
import type { Table } from '../table'

/** Each row's number within its own histogram. An array that no mapped column divides has its bins along the last axis. */
function binNumbers({ columns, rows }: Table, { stateColumn, qubit, by }: Mapping): Float64Array {
  const mapped = [stateColumn, qubit, by].flatMap((name) => (name && findColumn(columns, name)) || [])
  const axes = columns.filter(({ name, derived }) => derived && isAxisName(name))
  const keys = mapped.length > 0 ? mapped : axes.slice(0, -1)
  const seen = new Map<string, number>()
  return new Float64Array(rows).map((_, row) => {
    const key = keys.map(({ values }) => values[row]).join()
    const earlier = seen.get(key) ?? 0
    seen.set(key, earlier + 1)
    return earlier
  })
}

/** Lets a histogram without a column of positions count photons by its rows, from 0. They are numbered once the mapping is known. */
export function addRowNumbers(tables: Table[], mapping: Mapping): Table[] {
  for (const table of tables) {
    if (!table.columns.some(({ name }) => name === ROW_COLUMN))
      table.columns.push(derivedColumn(ROW_COLUMN, () => binNumbers(table, mapping)))
  }
  return tables
}
