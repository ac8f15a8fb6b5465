import { clamp } from '../numerics/arrays'
import type { Pair } from '../values'
import type { Batch } from './batch'
import type { Fitted } from './filter'

const BINS = 256

/** Where a filter's outputs are best cut, with + above. */
export interface Cut {
  value: number
  /** Each shot counts by its distance from the cut, so that like filters get like errors. */
  smoothError: number
  means: Pair<number>
}

function blur(counts: Float64Array, keep: number): void {
  for (let i = 1; i < BINS; i++) counts[i] += keep * counts[i - 1]
  for (let i = BINS - 2; i >= 0; i--) counts[i] += keep * counts[i + 1]
}

/** From each edge of the bins: the share of the counts at or above it, or below it. */
function tail(counts: Float64Array, isUpper: boolean): Float64Array {
  const shares = new Float64Array(BINS + 1)
  if (isUpper) for (let i = BINS - 1; i >= 0; i--) shares[i] = shares[i + 1] + counts[i]
  else for (let i = 0; i < BINS; i++) shares[i + 1] = shares[i] + counts[i]
  const total = shares[isUpper ? 0 : BINS]
  for (let i = 0; i <= BINS; i++) shares[i] /= total
  return shares
}

export function bestCut(outputs: Float64Array, labels: Int8Array): Cut {
  const [count, total, squares] = [0, 1, 2].map(() => new Float64Array(2))
  const origin = outputs[0]
  for (let i = 0; i < outputs.length; i++) {
    const value = outputs[i] - origin
    count[labels[i]]++
    total[labels[i]] += value
    squares[labels[i]] += value * value
  }
  const [low, high] = total.map((each, state) => each / count[state])
  const means = { minus: origin + low, plus: origin + high }
  if (!(high > low)) return { value: origin + (low + high) / 2 || 0, smoothError: 0.5, means }
  const spreads = [low, high].map((mean, state) =>
    Math.sqrt(Math.max(0, squares[state] / count[state] - mean ** 2))
  )
  const margin = Math.max((high - low) / 4, 2 * Math.min(...spreads))
  const [from, width] = [means.minus - margin, (high - low + 2 * margin) / BINS]

  const counts = new Float64Array(2 * BINS)
  for (let i = 0, scale = 1 / width; i < outputs.length; i++)
    counts[labels[i] * BINS + (clamp((outputs[i] - from) * scale, 0, BINS - 1) | 0)]++
  const reach = Math.max(width / 2, 0.8 * Math.min(...spreads) * outputs.length ** -0.2)
  const [above, below] = [0, 1].map((state) => {
    const own = counts.subarray(state * BINS, (state + 1) * BINS)
    blur(own, Math.exp(-width / reach))
    return tail(own, state === 0)
  })
  let best = 0
  for (let edge = 1; edge <= BINS; edge++)
    if (above[edge] + below[edge] < above[best] + below[best]) best = edge
  return { value: from + best * width, smoothError: (above[best] + below[best]) / 2, means }
}

/** The best cut if the readout ended after each of `ends` samples. */
export function cutsAt(ends: number[], follow: Fitted['follow'], { traces, labels, length }: Batch): Cut[] {
  const [outputs, running] = [ends.map(() => new Float64Array(traces.length)), new Float64Array(length)]
  traces.forEach((trace, shot) => {
    follow(trace, running)
    for (let i = 0; i < ends.length; i++) outputs[i][shot] = running[ends[i] - 1]
  })
  return outputs.map((own) => bestCut(own, labels))
}
