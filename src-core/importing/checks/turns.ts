import { minBy } from '../../numerics/arrays'
import { signalColumns } from '../extract/rows'
import { POSITION_COLUMN, type Mapping } from '../mapping'
import { aside } from '../proposal'
import { firstRows, folded, patternOf, power } from '../row-order'
import type { Table } from '../table'
import type { Check } from './check'

const MOST_COLUMNS = 8
/** In standard errors: how far a point must lie from both extremes to show that there are more than two. */
const BETWEEN = 5

/** Of columns that hold I and Q in turn. */
function magnitudesOf(columns: Float64Array[]): Float64Array[] {
  return columns.flatMap((own, place) =>
    place % 2 ? [] : own.map((i, row) => Math.hypot(i, columns[place + 1]?.[row] ?? 0))
  )
}

/** The choices for a sweep whose points take turns along the rows, with no column that names them. */
export function sweepInTurns(
  mapping: Mapping,
  [first]: Table[]
): { period: number; block?: number; by: string } | null {
  const { by, period, runs, qubit, content, where, herald, signal, timeAxis } = mapping
  const table = first.whole ?? first
  const isGrouped = by || period || runs || qubit || herald || where.length > 0 || table.axes.length > 1
  if (isGrouped || content !== 'shots' || timeAxis !== undefined || signal.length === 0) return null
  const read = signalColumns(table, signal.flat().slice(0, MOST_COLUMNS)).map(({ values }) => values)
  const columns = (mapping.magnitude ? magnitudesOf(read) : read).map((values) => firstRows(values))
  const pattern = patternOf(columns)
  if (!pattern) return null
  const means = minBy(
    columns.map((values) => folded(values, pattern)),
    (each) => -power(each)
  )
  const margin = BETWEEN * Math.sqrt((2 * pattern.period) / columns[0].length)
  const [low, high] = [Math.min(...means) + margin, Math.max(...means) - margin]
  // Two levels alone are states that were mixed in turns, whose share is what the estimate gives.
  if (!means.some((mean) => mean > low && mean < high)) return null
  return { period: pattern.period, ...(pattern.block && { block: pattern.block }), by: POSITION_COLUMN }
}

export const pointsInTurns: Check = ({ purpose, mapping, tables, parts }) => {
  const sweep = purpose === 'estimation' && parts.length > 0 && sweepInTurns(mapping, tables)
  if (!sweep) return []
  const message = `The signal repeats every ${sweep.period} rows, as when the points of a sweep take turns, but all rows are pooled. For a sweep, give that period and group by the position in it.`
  return [{ part: parts[0], message, hint: sweep, remedies: [aside(sweep)] }]
}
