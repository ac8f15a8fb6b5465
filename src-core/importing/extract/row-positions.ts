import { quantiles, sum, times } from '../../numerics/arrays'
import { dependsOn, groupingOf } from '../dependence'

// Which point of a sweep each row belongs to, where points may share a value.

/** How many more points than values a sweep may have. A longer pattern is a shuffled sweep. */
const MOST_REPEATS = 64

/** The shortest pattern whose repeats make the list, by Knuth, Morris and Pratt's borders. */
function periodOf(items: number[]): number {
  const borders = new Int32Array(items.length)
  for (let i = 1, border = 0; i < items.length; i++) {
    while (border > 0 && !Object.is(items[i], items[border])) border = borders[border - 1]
    borders[i] = border += Number(Object.is(items[i], items[border]))
  }
  const period = items.length - borders[items.length - 1]
  // A sweep that ends as it began is not yet a repeat.
  return 2 * period <= items.length ? period : items.length
}

/** Each row's point, where the rows form blocks that begin at `starts`. */
function positionsOf(values: Float64Array, starts: number[]): Float64Array | null {
  const blocks = starts.map((row) => values[row])
  const period = periodOf(blocks)
  if (period > new Set(blocks).size + MOST_REPEATS) return null
  const positions = new Float64Array(values.length)
  starts.forEach((row, block) => positions.fill(block % period, row, starts[block + 1]))
  return positions
}

/** A step must beat chance by this in χ², and explain this share of the variance, which a drift does not. */
const STEP = { chiSquare: 40, share: 0.1 }

function hasStep(signal: Float64Array): boolean {
  const values = signal.filter(Number.isFinite)
  const mean = sum(values) / values.length
  const squares = sum(values.map((value) => (value - mean) ** 2))
  let explained = 0
  // A few stray shots at either end are no step.
  for (let i = 0, ahead = 0, margin = values.length / 20; i < values.length - margin; i++) {
    if (i > margin)
      explained = Math.max(explained, (ahead * ahead * values.length) / (i * (values.length - i)))
    ahead += values[i] - mean
  }
  return explained / squares > Math.max(STEP.share, STEP.chiSquare / values.length)
}

/** In a shuffled or broken pattern each value is one point, unless some come much more often than the others. */
function byValue(values: Float64Array): Float64Array | null {
  const { codes, count } = groupingOf(values)
  const sizes = new Float64Array(count)
  for (const code of codes) sizes[code]++
  const [least, most] = quantiles(sizes, null, [0, 1])
  return most < 1.5 * least ? Float64Array.from(codes) : null
}

/** Null where points that share a value cannot be told apart for certain. */
export function positionsInRows(values: Float64Array, signals: Float64Array[]): Float64Array | null {
  const starts = times(values.length, Number).filter(
    (row) => row === 0 || !Object.is(values[row], values[row - 1])
  )
  const lengths = starts.map((row, i) => (starts[i + 1] ?? values.length) - row)
  const shortest = lengths.reduce((a, b) => Math.min(a, b), Infinity)
  const evenStarts =
    lengths.every((length) => length % shortest === 0) &&
    times(values.length / shortest, (block) => block * shortest)
  const [byRuns, finer] = [positionsOf(values, starts), evenStarts && positionsOf(values, evenStarts)]
  if (shortest === 1) return finer || byValue(values)
  if (!byRuns) return byValue(values)
  const isUniform = (own: number[]): boolean =>
    !signals.some((signal) => own.some((row, i) => hasStep(signal.subarray(row, own[i + 1]))))
  // A run of twice the usual length is two points with one value, if its halves differ.
  if (
    evenStarts &&
    finer &&
    signals.some((signal) => dependsOn(signal, groupingOf(byRuns), groupingOf(finer), 0))
  )
    return isUniform(evenStarts) ? finer : null
  return isUniform(starts) ? byRuns : null
}
