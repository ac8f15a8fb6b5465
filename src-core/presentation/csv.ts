import Papa from 'papaparse'
import type { Figure } from './figure'

type CsvCell = string | number | null | undefined

export interface CsvTable {
  header: string[]
  rows: CsvCell[][]
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay numbers. */
export function toCsv(header: string[], rows: CsvCell[][]): string {
  return `${Papa.unparse([header, ...rows], { newline: '\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`
}

function cellsCsv({ x, y, series }: Figure): string {
  const cells = series.flatMap(({ points }) => points).sort((a, b) => b.y - a.y || a.x - b.x)
  const rows = cells.map((cell) => [
    y.categories?.[cell.y] ?? cell.y,
    x.categories?.[cell.x] ?? cell.x,
    cell.value
  ])
  return toCsv([y.label, x.label, 'value'], rows)
}

export function figureCsv(figure: Figure): string {
  const { x, y, series } = figure
  if (series.some(({ mark }) => mark === 'cells')) return cellsCsv(figure)
  const rows = series.flatMap(({ label, points }) =>
    points.map((point) => [
      label,
      x.categories?.[point.x] ?? point.x,
      ...(point.isBound ? [0, 0, point.y] : [point.y, point.low, point.high])
    ])
  )
  return toCsv(['series', x.label, y.label, 'low', 'high'], rows)
}
