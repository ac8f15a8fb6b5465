// The inner loops of this folder read their numbers from typed arrays into plain variables, one by one.
// Destructuring, or a constant of the module, would leave them boxed or checked anew, and halve the speed.

/** The table's steps in one unit of log-likelihood ratio, and the place of zero in it. */
export const ODDS_STEPS = 16384
export const EVEN_ODDS = 40 * ODDS_STEPS

/** The odds at a place in the table, as the product of a coarse and a fine step. */
export const oddsAt = ((): ((place: number) => number) => {
  const size = 2 * EVEN_ODDS
  const coarse = Float64Array.from({ length: size / 1024 }, (_, i) =>
    Math.exp((1024 * i - EVEN_ODDS) / ODDS_STEPS)
  )
  const fine = Float64Array.from({ length: 1024 }, (_, i) => Math.exp((i + 0.5) / ODDS_STEPS))
  return (place) => {
    if (!(place > 0 && place < size)) place = place > 0 ? size - 1 : 0
    const step = place | 0
    return coarse[step >> 10] * fine[step & 1023]
  }
})()

/**
 * e to a log-likelihood ratio, within a factor of 1 ± 2⁻¹⁵. No sample counts for more than ±40, so that products
 * stay in range.
 */
export const odds = ((): ((logRatio: number) => number) => {
  const at = oddsAt
  const steps = ODDS_STEPS
  const even = EVEN_ODDS
  return (logRatio) => at(logRatio * steps + even)
})()
