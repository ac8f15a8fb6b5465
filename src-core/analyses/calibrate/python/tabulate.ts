/** A point, followed by the functions' values there. */
export type Row = number[]

/** Narrower than this, an interval holds a jump. */
const NARROWEST = 1e-9

/** The number with the fewest digits that is within a twentieth of `width`. */
export function shortened(value: number, width: number): number {
  return Number(value.toFixed(Math.max(0, Math.ceil(1 - Math.log10(width)))))
}

/**
 * Rows between which straight lines follow the functions within `tolerance`. The `seeds` must fall on every
 * feature: intervals are halved where the line misses, and then the rows that add nothing are dropped.
 */
export function tabulate(
  valuesAt: (at: number) => number[],
  seeds: number[],
  tolerance: (value: number, at: number, column: number) => number
): Row[] {
  const rowAt = (at: number): Row => [at, ...valuesAt(at)]
  const isOnLine = (row: Row, from: Row, to: Row, strictness: number): boolean => {
    const share = (row[0] - from[0]) / (to[0] - from[0])
    return row.every(
      (value, i) =>
        i === 0 ||
        strictness * Math.abs(from[i] + share * (to[i] - from[i]) - value) <= tolerance(value, row[0], i - 1)
    )
  }
  const between = (from: Row, to: Row): Row[] => {
    const width = to[0] - from[0]
    if (width < NARROWEST * Math.max(1, Math.abs(to[0]))) return []
    const middle = rowAt(shortened(from[0] + width / 2, width))
    return isOnLine(middle, from, to, 3) ? [] : [...between(from, middle), middle, ...between(middle, to)]
  }
  const rows = [...new Set(seeds)]
    .sort((a, b) => a - b)
    .map(rowAt)
    .flatMap((row, i, all) => (i === 0 ? [row] : [...between(all[i - 1], row), row]))

  const kept = [rows[0]]
  for (let from = 0, to = 2; to < rows.length; to++) {
    if (rows.slice(from + 1, to).every((row) => isOnLine(row, rows[from], rows[to], 1))) continue
    from = to - 1
    kept.push(rows[from])
  }
  return [...kept, rows[rows.length - 1]]
}
