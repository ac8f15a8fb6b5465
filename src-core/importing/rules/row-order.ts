import { clamp, minBy, quantiles, sum, times } from '../../numerics/arrays'
import { head, remembering } from '../shape'

// Finds a pattern that repeats along the rows.

const LONGEST_PERIOD = 200
/** A pattern may restart after a block of rows, which blurs it over longer stretches. */
const STRETCHES = [1000, 4000, 20_000]
const BLOCK_SLACK = 150

/** With mean 0 and variance 1, stray values pulled in, and 0 for missing ones. */
export const standardised = remembering((all) => {
  const step = Math.ceil(all.length / 500)
  const [low, high] = quantiles(head(all.filter((_, row) => row % step === 0)), null, [0.01, 0.99])
  const reach = 10 * (high - low) || Infinity
  const bounded = all.map((value) => clamp(value, low - reach, high + reach))
  const present = bounded.filter(Number.isFinite)
  const mean = sum(present) / present.length
  const deviation = Math.sqrt(sum(present.map((value) => (value - mean) ** 2)) / present.length)
  return bounded.map((value) => (value - mean) / deviation || 0)
})

export interface Pattern {
  period: number
  block: number | null
}

/** The mean at each position of the pattern. */
export function folded(values: Float64Array, { period, block }: Pattern): number[] {
  const [totals, counts] = [new Float64Array(period), new Float64Array(period)]
  let mean = 0
  for (let start = 0; start < values.length; start += block ?? values.length) {
    const end = Math.min(values.length, start + (block ?? values.length))
    for (
      let row = start, position = 0;
      row < end;
      row++, position = position + 1 === period ? 0 : position + 1
    ) {
      totals[position] += values[row]
      counts[position]++
      mean += values[row] / values.length
    }
  }
  return Array.from(totals, (total, position) => total / counts[position] - mean)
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
  const some = values.subarray(0, 12 * breaksAt)
  const powerWith = (block: number | null): number => power(folded(some, { period, block }))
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
const gainsOf = remembering((values) =>
  stretchesOf(values).flatMap((stretch) =>
    times(Math.min(LONGEST_PERIOD, Math.floor(stretch / 10)) - 1, (i) => {
      const explained = stretch * power(folded(values.subarray(0, stretch), { period: i + 2, block: null }))
      return { period: i + 2, stretch, gain: Math.max(0, explained - (i + 1) * Math.log(stretch)) }
    })
  )
)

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
