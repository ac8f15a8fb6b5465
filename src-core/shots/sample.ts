import { concatenated, countAtOrBelow, sum } from '../numerics/arrays'
import type { ShotFunction } from '../values'
import type { Traces } from './traces'

/** Shots, or the bins of a histogram. */
export interface Sample {
  /** O, or I; for a histogram, the bin centres. */
  x: Float64Array
  /** Q, if there is one. */
  y: Float64Array | null
  /** The bins' counts; null for shots. */
  weight: Float64Array | null
  /** The bins' widths; null for shots. */
  width: Float64Array | null
  /** If the shots are traces: one for each. `x` and `y` are then their integrals. */
  traces?: Traces
  /** Each shot's readout before the preparation. */
  herald?: Pick<Sample, 'x' | 'y'>
}

/** The shots at one point of a sweep. */
export interface Group {
  key: string | number | null
  /** The value of a second swept setting. */
  second?: string | number
  /** The random sequence, as in benchmarking. */
  sequence?: string | number
  /** The basis that was measured, such as XY. */
  basis?: string
  /** The place in a record. */
  readout?: string | number
  sample: Sample
}

/** One qubit's shots along a sweep. */
export interface QubitGroups {
  qubit: string
  groups: Group[]
}

export function shotsSample(x: ArrayLike<number>, y: ArrayLike<number> | null = null): Sample {
  return { x: Float64Array.from(x), y: y && Float64Array.from(y), weight: null, width: null }
}

export function shotCount(sample: Sample): number {
  return sample.weight ? sum(sample.weight) : sample.x.length
}

export function pick(sample: Sample, indices: ArrayLike<number>): Sample {
  const take = (values: Float64Array): Float64Array => {
    const taken = new Float64Array(indices.length)
    for (let i = 0; i < taken.length; i++) taken[i] = values[indices[i]]
    return taken
  }
  const { x, y, weight, width } = sample
  return { x: take(x), y: y && take(y), weight: weight && take(weight), width: width && take(width) }
}

/** At most `limit` shots, spread evenly over the acquisition. A histogram is kept whole. */
export function thinned(sample: Sample, limit: number): Sample {
  const length = sample.x.length
  if (sample.weight || length <= limit) return sample
  const indices = new Uint32Array(limit)
  for (let i = 0; i < indices.length; i++) indices[i] = (i * length) / limit
  return pick(sample, indices)
}

export function valuesOf({ x, y }: Sample, valueOf: ShotFunction): Float64Array {
  const values = new Float64Array(x.length)
  for (let i = 0; i < x.length; i++) values[i] = valueOf(x[i], y ? y[i] : 0)
  return values
}

export function joined(samples: Sample[]): Sample {
  const join = (key: Exclude<keyof Sample, 'traces' | 'herald'>): Float64Array | null =>
    samples[0][key] && concatenated(samples.map((sample) => sample[key] as Float64Array))
  return { x: join('x') as Float64Array, y: join('y'), weight: join('weight'), width: join('width') }
}

/**
 * Counts below the first edge, between each two edges, and above the last. The count of a
 * histogram bin that straddles an edge is shared out by length.
 */
export function countBetween(sample: Sample, valueOf: ShotFunction, edges: number[]): number[] {
  const counts = new Array<number>(edges.length + 1).fill(0)
  const { x, y, weight, width } = sample
  for (let i = 0; i < x.length; i++) {
    if (!weight || !width) {
      counts[countAtOrBelow(edges, valueOf(x[i], y ? y[i] : 0))]++
      continue
    }
    const ends = [valueOf(x[i] - width[i] / 2, 0), valueOf(x[i] + width[i] / 2, 0)]
    const from = Math.min(...ends)
    const to = Math.max(...ends)
    for (let bin = countAtOrBelow(edges, from); bin <= countAtOrBelow(edges, to); bin++) {
      const overlap = Math.min(to, edges[bin] ?? Infinity) - Math.max(from, edges[bin - 1] ?? -Infinity)
      counts[bin] += (weight[i] * overlap) / (to - from)
    }
  }
  return counts
}
