import { areFinite, clamp, minBy, quantiles, sum, times } from '../numerics/arrays'
import { head, remembering } from './shape'

// Finds a pattern that repeats along the rows.

const LONGEST_PERIOD = 200
/** A pattern may restart after a block of rows, which blurs it over longer stretches. */
const STRETCHES = [1000, 4000, 20_000]
const BLOCK_SLACK = 150
const ROWS_TO_FOLD = 200_000

/** With mean 0 and variance 1, stray values pulled in, and 0 for missing ones. */
export const standardised = remembering((all) => {
  const step = Math.ceil(all.length / 500)
  const [low, high] = quantiles(
    head(Float64Array.from({ length: Math.ceil(all.length / step) }, (_, i) => all[i * step])),
    null,
    [0.01, 0.99]
  )
  const reach = 10 * (high - low) || Infinity
  const values = new Float64Array(all.length)
  for (let row = 0; row < all.length; row++) values[row] = clamp(all[row], low - reach, high + reach)
  const present = areFinite(values) ? values : values.filter(Number.isFinite)
  const mean = sum(present) / present.length
  let squares = 0
  for (let row = 0; row < present.length; row++) squares += (present[row] - mean) ** 2
  const deviation = Math.sqrt(squares / present.length)
  for (let row = 0; row < values.length; row++) values[row] = (values[row] - mean) / deviation || 0
  return values
})

/** The same for the rows that a pattern is looked for in. */
export const firstRows = remembering((values) => standardised(values.subarray(0, ROWS_TO_FOLD)))

export interface Pattern {
  period: number
  block: number | null
}

/** From running sums over every `period`th row, gives the means at each position, among the first `rows` and with any block. */
function folder(
  values: Float64Array,
  period: number,
  running = new Float64Array(period + values.length)
): (block: number | null, rows?: number) => number[] {
  running.fill(0, 0, period)
  for (let row = 0; row < values.length; row++) running[period + row] = running[row] + values[row]
  return (block, rows = values.length) => {
    const [totals, counts] = [new Float64Array(period), new Float64Array(period)]
    for (let start = 0; start < rows; start += block ?? rows) {
      const length = Math.min(rows - start, block ?? rows)
      for (let position = 0; position < Math.min(period, length); position++) {
        const count = Math.ceil((length - position) / period)
        totals[position] += running[start + position + count * period] - running[start + position]
        counts[position] += count
      }
    }
    const mean = sum(totals) / rows
    return times(period, (position) => totals[position] / counts[position] - mean)
  }
}

/** The mean at each position of the pattern. */
export function folded(values: Float64Array, { period, block }: Pattern): number[] {
  return folder(values, period)(block)
}

export function power(means: number[]): number {
  return sum(means.map((mean) => mean * mean)) / means.length
}

/** Where the rows stop following the first stretch's pattern, if restarting it there fits far better. */
function blockOf(values: Float64Array, period: number, stretch: number): number | null {
  const template = folded(values.subarray(0, stretch), { period, block: null })
  let [running, most, breaksAt] = [0, 0, 0]
  for (let row = 0; row < values.length && running > most - 30; row++) {
    const expected = template[row % period]
    running += expected * (values[row] - expected / 2)
    if (running > most) [most, breaksAt] = [running, row]
  }
  if (running > most - 30) return null
  const foldedWith = folder(values.subarray(0, 12 * breaksAt), period)
  const powerWith = (block: number | null): number => power(foldedWith(block))
  const near = times(2 * BLOCK_SLACK, (i) => breaksAt - BLOCK_SLACK + i).filter(
    (block) => block > 4 * period && block % period
  )
  if (near.length === 0) return null
  // A file mostly ends with a whole block.
  const block = minBy(near, (each) => -powerWith(each) * (values.length % each === 0 ? 1.02 : 1))
  return powerWith(block) > 1.3 * powerWith(null) ? block : null
}

function stretchesOf(values: Float64Array): number[] {
  return [...new Set(STRETCHES.map((stretch) => Math.min(stretch, values.length)))]
}

/** What each period explains of each stretch, after the cost of its means. */
const gainsOf = remembering((values) => {
  const stretches = stretchesOf(values)
  const judged = values.subarray(0, stretches.at(-1))
  const room = new Float64Array(LONGEST_PERIOD + judged.length)
  return times(Math.min(LONGEST_PERIOD, Math.floor(judged.length / 10)) - 1, (i) => i + 2)
    .flatMap((period) => {
      const foldedWith = folder(judged, period, room)
      return stretches
        .filter((stretch) => 10 * period <= stretch)
        .map((stretch) => {
          const explained = stretch * power(foldedWith(null, stretch))
          return { period, stretch, gain: Math.max(0, explained - (period - 1) * Math.log(stretch)) }
        })
    })
    .sort((a, b) => a.stretch - b.stretch)
})

const blocksOf = remembering(() => new Map<number, number | null>())

/** The pattern that explains most of some standardised columns of one length. */
export function patternOf(columns: Float64Array[]): Pattern | null {
  const gains = columns.filter(({ length }) => length === columns[0].length).map(gainsOf)
  const clear = gains[0]
    .map((each, at) => ({ ...each, at, gain: sum(gains.map((own) => own[at].gain)) }))
    .filter(({ gain }) => gain > 15)
  if (clear.length === 0) return null
  const { period, stretch, at } = minBy(clear, ({ gain, stretch }) => -gain / stretch)
  const strongest = minBy(columns, (values) => -(gainsOf(values)[at]?.gain ?? 0))
  const blocks = blocksOf(strongest)
  if (!blocks.has(period)) blocks.set(period, blockOf(strongest, period, stretch))
  return { period, block: blocks.get(period) ?? null }
}
