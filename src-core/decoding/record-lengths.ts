import { logSpace, times } from '../numerics/arrays'

const MOST_IN_FULL = 1000
const THINNED_LENGTHS = 200

/** At most `count` whole numbers from 1 to `last`, both included, spread evenly in the logarithm if not all fit. */
export function spreadUpTo(last: number, count: number): number[] {
  return last <= count ? times(last, (n) => n + 1) : [...new Set(logSpace(1, last, count).map(Math.round))]
}

/** The numbers of a record's first outcomes for which errors are counted. */
export function measuredLengths(width: number): number[] {
  return spreadUpTo(width, width <= MOST_IN_FULL ? width : THINNED_LENGTHS)
}
