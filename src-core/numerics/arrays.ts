function sumOfFloats(values: Float64Array): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

export function sum(values: ArrayLike<number>): number {
  // A loop that meets many kinds of array runs several times slower, so the long ones have their own.
  if (values instanceof Float64Array) return sumOfFloats(values)
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

/** The sum answers at once, unless it overflows. */
export function areFinite(values: Float64Array): boolean {
  return Number.isFinite(sumOfFloats(values)) || values.every(Number.isFinite)
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = []
  for (let index = 0; index < count; index++) items.push(make(index))
  return items
}

export function concatenated(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(sum(parts.map(({ length }) => length)))
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0)
  return all
}

export function linearSpace(from: number, to: number, count: number): number[] {
  return times(count, (i) => from + ((to - from) * i) / (count - 1))
}

export function logSpace(from: number, to: number, count: number): number[] {
  return linearSpace(Math.log(from), Math.log(to), count).map(Math.exp)
}

export function normalised(weights: number[]): number[] {
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}

export function minBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score)
  return items[scores.reduce((best, value, i) => (value < scores[best] ? i : best), 0)]
}

/** How many of the ascending `edges` are at or below `value`. */
export function countAtOrBelow(edges: ArrayLike<number>, value: number): number {
  let low = 0
  let high = edges.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (edges[middle] <= value) low = middle + 1
    else high = middle
  }
  return low
}

/** The value that sorting would put at `rank`, by Hoare's selection. It reorders `values`. */
export function rankedAt(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank]
    let i = low
    let j = high
    while (i <= j) {
      while (values[i] < pivot) i++
      while (pivot < values[j]) j--
      if (i > j) break
      const other = values[i]
      values[i++] = values[j]
      values[j--] = other
    }
    if (j < rank) low = i
    if (rank < i) high = j
  }
  return values[rank]
}

/** Quantiles that are always one of the values, so that lattice data stays on its lattice. */
export function quantiles(
  values: ArrayLike<number>,
  weights: ArrayLike<number> | null,
  levels: number[]
): number[] {
  if (!weights) {
    const copy = new Float64Array(values)
    const rankOf = (level: number): number => clamp(Math.floor(level * copy.length), 0, copy.length - 1)
    // Selection is quicker for a few levels, but only sorting has a place for NaN.
    if (levels.length <= 3 && !copy.includes(NaN)) return levels.map((level) => rankedAt(copy, rankOf(level)))
    copy.sort()
    return levels.map((level) => copy[rankOf(level)])
  }
  const order = times(values.length, (i) => i)
    .filter((i) => weights[i] > 0)
    .sort((a, b) => values[a] - values[b])
  let total = 0
  const cumulative = order.map((i) => (total += weights[i]))
  return levels.map(
    (level) => values[order[Math.min(countAtOrBelow(cumulative, level * total), order.length - 1)]]
  )
}

/** Shared memory, so that shots pass between threads without a copy. */
export function sharedFloats(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT))
}

export function inSharedMemory(values: Float64Array): Float64Array {
  if (values.buffer instanceof SharedArrayBuffer) return values
  const shared = sharedFloats(values.length)
  shared.set(values)
  return shared
}

export function rangeOf(values: Float64Array): [low: number, high: number] {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
  }
  return [low, high]
}
