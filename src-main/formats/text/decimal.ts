import { times } from '../../../src-core/numerics/arrays'

// Exact rounding matters because one delay of a sweep must be one key, however many digits spell it.

export const LARGEST_EXPONENT = 60
const SCALE_BITS = 400
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))

/** Each power of ten as the sum of two doubles. */
const POWERS = Float64Array.from(
  times(2 * LARGEST_EXPONENT + 1, (i) => {
    const scaled = ((10n ** BigInt(i)) << BigInt(SCALE_BITS)) / 10n ** BigInt(LARGEST_EXPONENT)
    return [scaled, scaled - BigInt(Number(scaled))].map((part) => Number(part) / 2 ** SCALE_BITS)
  }).flat()
)

/** What rounding took from the product of a and b, by Dekker's splitting. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a)
  const bHigh = b * 134217729 - (b * 134217729 - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/**
 * The double nearest to (head × 10^tailLength + tail) × 10^exponent. `head` and `tail` are whole
 * numbers of up to 15 digits.
 */
export function fromDigits(head: number, tail: number, tailLength: number, exponent: number): number {
  if (tailLength === 0 && exponent <= 0 && exponent >= -22) return head / EXACT_POWERS[-exponent]
  const shifted = head * EXACT_POWERS[tailLength]
  const rest = productError(head, EXACT_POWERS[tailLength]) + tail
  const high = shifted + rest
  const low = rest - (high - shifted)
  const at = 2 * (exponent + LARGEST_EXPONENT)
  return high * POWERS[at] + (productError(high, POWERS[at]) + high * POWERS[at + 1] + low * POWERS[at])
}
