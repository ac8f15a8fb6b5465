import { hashedCounts } from '../numerics/hashed-counts'
import type { Sample } from '../shots/sample'

/** Values in different slots of a hash differ, which settles continuous data without sorting it. */
function areMostlyDistinct(values: Float64Array): boolean {
  const bits = Math.min(24, Math.ceil(Math.log2(values.length + 1)) + 1)
  return hashedCounts(values, bits).filled - 1 > values.length / 2
}

/** How many shots lie on the lowest or the highest value, whichever holds more. */
function fullerEnd(values: Float64Array): number {
  let [low, high, atLow, atHigh] = [Infinity, -Infinity, 0, 0]
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= low) [low, atLow] = [values[i], values[i] === low ? atLow + 1 : 1]
    if (values[i] >= high) [high, atHigh] = [values[i], values[i] === high ? atHigh + 1 : 1]
  }
  return Math.max(atLow, atHigh)
}

/** The spacing of the lattice that the values lie on, or 0. */
export function latticeStep(values: Float64Array): number {
  if (areMostlyDistinct(values)) return 0
  const sorted = values.slice().sort()
  const gaps: number[] = []
  for (let i = 1; i < sorted.length; i++) if (sorted[i] > sorted[i - 1]) gaps.push(sorted[i] - sorted[i - 1])
  if (gaps.length === 0 || gaps.length > sorted.length / 2) return 0
  const step = gaps.reduce((least, gap) => Math.min(least, gap))
  const whole = gaps.filter((gap) => gap < 1e3 * step && Math.abs(gap / step - Math.round(gap / step)) < 0.02)
  // The gap to a stray shot may be too long to judge.
  return whole.length >= 0.9 * gaps.length ? step : 0
}

/** With fewer distinct values than this, a full end bin is no sign of saturation. */
const FEWEST_LEVELS = 8
const SMALLEST_PILE = 10

/** The values at the two ends of the range on which shots pile up. */
function railsOf(values: Float64Array, isCounts: boolean): number[] {
  if (fullerEnd(values) < SMALLEST_PILE) return []
  const sorted = values.slice().sort()
  const runs: number[] = []
  sorted.forEach((value, i) => (value === sorted[i - 1] ? runs[runs.length - 1]++ : runs.push(1)))
  if (runs.length < FEWEST_LEVELS) return []
  const isPile = (end: number, next: number): boolean =>
    end >= Math.max(SMALLEST_PILE, 0.005 * sorted.length, 3 * next)
  return [
    ...(isPile(runs[0], runs[1]) && !(isCounts && sorted[0] === 0) ? [sorted[0]] : []),
    ...(isPile(runs[runs.length - 1], runs[runs.length - 2]) ? [sorted[sorted.length - 1]] : [])
  ]
}

/** Tells which shots sit on a rail of a saturated amplifier or digitiser; null if none do. */
export function saturation(
  { x, y, weight }: Sample,
  isCounts: boolean
): ((x: number, y: number) => boolean) | null {
  if (weight) return null
  const [railsX, railsY] = [railsOf(x, isCounts), y ? railsOf(y, false) : []]
  return railsX.length + railsY.length > 0 ? (i, q) => railsX.includes(i) || railsY.includes(q) : null
}
