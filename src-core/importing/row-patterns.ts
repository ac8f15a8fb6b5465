import { InputError } from '../errors'
import { formatCount } from '../numbers'
import { countAtOrBelow, times } from '../numerics/arrays'
import { derivedColumn, type Column } from './column'
import { CYCLE_COLUMN, POSITION_COLUMN, RUN_COLUMN } from './mapping'
import type { Source } from './source'

// Columns that say where a row stands in the order of the rows.

const MOST_RUNS = 50
const SHORTEST_RUN = 5

export function interleavingColumns(rows: number, period: number, block: number | null): Column[] {
  if (period > rows)
    throw new InputError(
      `A period of ${formatCount(period)} is longer than the ${formatCount(rows)} rows. Give the number of rows after which the pattern repeats.`
    )
  const run = block ?? Math.max(rows, 1)
  const cycles = Math.floor(run / period)
  const each = (value: (cycle: number, position: number) => number): Float64Array => {
    const values = new Float64Array(rows).fill(NaN)
    for (let start = 0, first = 0; start < rows; start += run, first += cycles) {
      const length = Math.min(cycles * period, rows - start)
      for (let at = 0; at < length; at++)
        values[start + at] = value(first + Math.floor(at / period), at % period)
    }
    return values
  }
  return [
    derivedColumn(POSITION_COLUMN, () => each((_, position) => position)),
    derivedColumn(CYCLE_COLUMN, () => each((cycle) => cycle))
  ]
}

/** The rows at which a rising column starts again from below. */
function restarts({ values }: Column): number[] {
  const rows: number[] = []
  for (let row = 1; row < values.length && rows.length < MOST_RUNS; row++)
    if (values[row] < values[row - 1]) rows.push(row)
  return rows
}

/** Ways in which the file itself divides its rows: by lines that hold no row, or by a column that starts again. */
export function markedRuns({ lineMap }: Source, columns: Column[], rows: number): number[][] {
  const afterGaps = lineMap?.rows.filter((row) => row > 0 && row < rows) ?? []
  const own = columns.filter(({ derived, labels }) => !derived && !labels).slice(0, 3)
  return [afterGaps, ...own.map(restarts)].filter(
    (starts) =>
      starts.length > 0 &&
      starts.length < MOST_RUNS &&
      [...starts, rows].every((end, i) => end - (starts[i - 1] ?? 0) >= SHORTEST_RUN)
  )
}

/** Numbers the runs from 0. They are equally long unless the file marks just that many. */
export function runColumn(source: Source, columns: Column[], rows: number, runs: number): Column {
  const marked = markedRuns(source, columns, rows).find((starts) => starts.length === runs - 1)
  if (!marked && rows % runs !== 0) {
    throw new InputError(
      `The ${formatCount(rows)} rows of ${source.name} do not divide into ${runs} equal runs. Put a blank line between the runs, or add a column that holds the state.`,
      { hint: { runs: null } }
    )
  }
  const starts = marked ?? times(runs - 1, (run) => ((run + 1) * rows) / runs)
  return derivedColumn(RUN_COLUMN, () => new Float64Array(rows).map((_, row) => countAtOrBelow(starts, row)))
}
