// A one-way analysis of variance, within groups of rows that are already told apart.

/** Each row's group, counted from 0, or −1 for a row that is left out. */
export interface Grouping {
  codes: Int32Array
  count: number
}

/** Rows with the same key form a group. Those whose key is NaN are left out. */
export function groupingOf(keys: Float64Array): Grouping {
  const known = new Map<number, number>()
  const codes = new Int32Array(keys.length)
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row]
    if (key === keys[row - 1]) codes[row] = codes[row - 1]
    else codes[row] = Number.isNaN(key) ? -1 : (known.get(key) ?? known.set(key, known.size).size - 1)
  }
  return { codes, count: known.size }
}

/** The groups split further by a setting. */
export function splitBy({ codes }: Grouping, setting: Float64Array): Grouping {
  const own = groupingOf(setting)
  const keys = new Float64Array(codes.length)
  for (let row = 0; row < keys.length; row++)
    keys[row] = codes[row] < 0 || own.codes[row] < 0 ? NaN : codes[row] * own.count + own.codes[row]
  return groupingOf(keys)
}

/** The sum of squares about each group's mean, and its degrees of freedom. */
function scatterWithin(
  values: Float64Array,
  { codes, count }: Grouping
): { squares: number; freedom: number } {
  const [sizes, means] = [new Int32Array(count), new Float64Array(count)]
  let [squares, freedom] = [0, 0]
  for (let row = 0; row < values.length; row++) {
    const group = codes[row]
    if (group < 0 || !Number.isFinite(values[row])) continue
    const offset = values[row] - means[group]
    if (sizes[group]++ > 0) freedom++
    means[group] += offset / sizes[group]
    squares += offset * (values[row] - means[group])
  }
  return { squares, freedom }
}

/** Whether the finer groups explain more than `share` of the values' variance, and beat chance by a margin in χ². */
export function dependsOn(
  values: Float64Array,
  cells: Grouping,
  finer: Grouping,
  share: number,
  margin = 50
): boolean {
  const [whole, within] = [scatterWithin(values, cells), scatterWithin(values, finer)]
  const spent = whole.freedom - within.freedom
  const excess = (whole.squares - within.squares) / (within.squares / within.freedom) - spent
  return within.freedom > spent && excess > Math.max(margin + 8 * Math.sqrt(2 * spent), share * whole.freedom)
}

/** Whether the level changes in a short pattern along the rows, or steps between their halves by more than a drift would. */
export function rowsTakeTurns(values: Float64Array): boolean {
  const by = (keyOf: (row: number) => number): Grouping => groupingOf(values.map((_, row) => keyOf(row)))
  const all = by(() => 0)
  return (
    [2, 3, 4, 6].some((period) =>
      dependsOn(
        values,
        all,
        by((row) => row % period),
        0,
        6
      )
    ) ||
    dependsOn(
      values,
      all,
      by((row) => Number(2 * row < values.length)),
      0.15,
      6
    )
  )
}
