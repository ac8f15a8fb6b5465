import { times } from '../numerics/arrays'
import type { CsvTable } from './csv'

export type Numbers = Float64Array | Int32Array | Int8Array | Uint8Array

/** A column gives its values a block of rows at a time, so that a long table is never in memory whole. */
export interface Column<Values = Numbers | string[]> {
  name: string
  values(from: number, to: number): Values
  /** The negative number that stands for an empty cell. */
  missing?: number
}

export interface Table<Values = Numbers | string[]> {
  rows: number
  columns: Column<Values>[]
}

export const TABLE_FORMATS = ['csv', 'npy', 'npz'] as const

const VALUES_A_CHUNK = 65_536

/** The blocks in which rows of this many values are written. */
export function blocksOf(rows: number, width: number): [from: number, to: number][] {
  const size = Math.ceil(VALUES_A_CHUNK / width)
  return times(Math.ceil(rows / size), (i) => [i * size, Math.min(rows, (i + 1) * size)])
}

/** A column with any text is all text. In the others an empty cell is NaN. */
export function tableOfCells({ header, rows }: CsvTable): Table {
  const columns = header.map((name, i): Column => {
    const cells = rows.map((row) => row[i])
    const all = cells.some((cell) => typeof cell === 'string')
      ? cells.map((cell) => String(cell ?? ''))
      : Float64Array.from(cells, (cell) => Number(cell ?? NaN))
    return { name, values: (from, to) => all.slice(from, to) }
  })
  return { rows: rows.length, columns }
}
