// Weighted items in bins. The items may be shots, outcomes or finer bins.

/** The bin of the item at this place in its list, as a whole number. */
export type BinOf = (item: number) => number

/** The total weight in each of the bins 0 to `size` − 1. Items in no such bin are left out. Without weights each counts 1. */
export function binTotals(
  items: number,
  size: number,
  binOf: BinOf,
  weights?: ArrayLike<number> | null
): number[] {
  const totals = new Float64Array(size)
  for (let item = 0; item < items; item++) {
    const bin = binOf(item)
    if (bin >= 0 && bin < size) totals[bin] += weights ? weights[item] : 1
  }
  return Array.from(totals)
}

/** The bins that hold any weight, in rising order. Each list has one entry for each of them. */
export interface Pool {
  bins: number[]
  weights: number[]
  /** The sum of weight times value, given a value for each item. */
  totals(values: ArrayLike<number>): number[]
  /** The weighted mean of the values. */
  means(values: ArrayLike<number>): number[]
}

/** Adds up each item's weight, times its value if there are any. It meets one kind of array only, which keeps it quick. */
function added(
  places: Int32Array,
  size: number,
  weights: Float64Array | null,
  values: Float64Array | null
): Float64Array {
  const totals = new Float64Array(size)
  for (let i = 0; i < places.length; i++)
    totals[places[i]] += (weights ? weights[i] : 1) * (values ? values[i] : 1)
  return totals
}

function asFloats(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values)
}

/** Replaces many items by one for each bin. Bins may be negative, and memory grows with the span of their numbers. */
export function pool(items: number, binOf: BinOf, itemWeights?: ArrayLike<number> | null): Pool {
  const places = new Int32Array(items)
  let [lowest, highest] = [0, 0]
  for (let item = 0; item < items; item++) {
    const bin = (places[item] = binOf(item) | 0)
    if (bin < lowest) lowest = bin
    if (bin > highest) highest = bin
  }
  if (lowest < 0) for (let item = 0; item < items; item++) places[item] -= lowest
  const [size, own] = [highest - lowest + 1, itemWeights ? asFloats(itemWeights) : null]
  const all = added(places, size, own, null)
  const filled: number[] = []
  for (let place = 0; place < size; place++) if (all[place] > 0) filled.push(place)
  const weights = filled.map((place) => all[place])
  const totals = (values: ArrayLike<number>): number[] => {
    const sums = added(places, size, own, asFloats(values))
    return filled.map((place) => sums[place])
  }
  return {
    bins: filled.map((place) => place + lowest),
    weights,
    totals,
    means: (values) => totals(values).map((total, i) => total / weights[i])
  }
}

export function binCentres(edges: number[]): number[] {
  return edges.slice(1).map((edge, i) => (edge + edges[i]) / 2)
}

/** The total weight below each edge of the bins, from 0 to that of them all. */
export function cumulative(weights: number[]): number[] {
  const below = [0]
  for (let bin = 0; bin < weights.length; bin++) below.push(below[bin] + weights[bin])
  return below
}
