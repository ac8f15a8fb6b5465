import { sum } from '../numerics/arrays'
import { Random } from '../numerics/random'
import type { Column } from './column'
import type { Table } from './table'

const ROWS_TO_TRY = 24_000
/** Neighbouring rows stay together, so that a pattern or a correlation among them still shows. */
const STRETCH = 40

/** The stretches start at random, so that they fall in step with no axis or period. */
function someRows(rows: number, wanted: number): Int32Array {
  const random = new Random(1)
  const stretches = Math.ceil(wanted / STRETCH)
  const room = rows / stretches
  const taken = new Int32Array(stretches * STRETCH)
  for (let i = 0; i < stretches; i++) {
    const start = Math.floor(i * room + random.uniform() * (room - STRETCH))
    for (let step = 0; step < STRETCH; step++) taken[i * STRETCH + step] = start + step
  }
  return taken
}

function take(all: Float64Array | Uint32Array, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.findLastIndex((row) => row < all.length) + 1)
  for (let i = 0; i < taken.length; i++) taken[i] = all[rows[i]]
  return taken
}

function thinnedValues(column: Column, rows: Int32Array): Float64Array {
  const { valueAt } = column
  if (!valueAt) return column.values.length < STRETCH ? column.values : take(column.values, rows)
  const values = new Float64Array(rows.length)
  for (let i = 0; i < values.length; i++) values[i] = valueAt(rows[i])
  return values
}

/** Readings that share a column share its sample, and with that whatever was found out about its values. */
const samples = new WeakMap<Column, Float64Array>()

function thinnedColumn(column: Column, rows: Int32Array): Column {
  const { name, unit, aliases, labels, derived, isCoordinate, axis, state, origins } = column
  return {
    ...{ name, unit, aliases, labels, derived, isCoordinate, axis, state },
    origins:
      origins && origins.starts.length >= STRETCH
        ? { ...origins, starts: Uint32Array.from(take(origins.starts, rows)) }
        : origins,
    get values() {
      if (!samples.has(column)) samples.set(column, thinnedValues(column, rows))
      return samples.get(column) as Float64Array
    }
  }
}

/** Rows from all over large tables. Small ones come back as they are. */
export function thinnedTables(tables: Table[]): Table[] {
  const share = ROWS_TO_TRY / sum(tables.map(({ rows }) => rows))
  if (share > 0.5) return tables
  return tables.map((table) => {
    const wanted = Math.max(1000, share * table.rows)
    if (2 * wanted > table.rows) return table
    const rows = someRows(table.rows, wanted)
    return {
      ...table,
      rows: rows.length,
      whole: table,
      columns: table.columns.map((column) => thinnedColumn(column, rows))
    }
  })
}
