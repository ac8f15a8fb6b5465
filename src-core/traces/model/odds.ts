// The inner loops of this folder read their numbers from typed arrays into plain variables, one by one.
// Destructuring, or a constant of the module, would leave them boxed and halve the speed.

const TABLE = Float64Array.from({ length: 5122 }, (_, i) => Math.exp(i / 64 - 40))

/** e to a log-likelihood ratio, to four digits. No sample counts for more than ±40, so that products stay in range. */
export function odds(logRatio: number): number {
  let place = (logRatio + 40) * 64
  if (!(place > 0 && place < 5120)) place = place > 0 ? 5120 : 0
  const below = place | 0
  const low = TABLE[below]
  return low + (place - below) * (TABLE[below + 1] - low)
}
