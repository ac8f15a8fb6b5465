import { dot, normalised } from '../numerics/arrays'
import type { Pair } from '../values'

/** The pieces that a histogram's bins are cut into: each one's bin, and its probability under each state. */
export interface Pieces {
  bin: number[]
  mass: Pair<number[]>
}

/** Beyond this, the bins say next to nothing and the interval is the whole range anyway. */
const MOST_INFLATION = 1e6

/**
 * How many times larger the variance of a mean is when only each shot's bin is known. Sharing a bin's count among its
 * pieces makes up detail that no shot gave, and leans on the estimate of s itself for it. `scores` is ∂ ln P(O|s)/∂s.
 */
export function varianceInflation(
  { bin, mass }: Pieces,
  s: number,
  scores: Float64Array
): (values: Float64Array) => number {
  const weights = normalised(mass.minus.map((minus, i) => (1 - s) * minus + (1 + s) * mass.plus[i]))
  const covariance = (a: Float64Array, b: Float64Array): number => {
    const [meanA, meanB] = [dot(a, weights), dot(b, weights)]
    return dot(
      a.map((value, i) => (value - meanA) * (b[i] - meanB)),
      weights
    )
  }
  const binMeans = (values: Float64Array): Float64Array => {
    const [totals, masses] = [new Float64Array(bin.length), new Float64Array(bin.length)]
    values.forEach((value, i) => {
      totals[bin[i]] += weights[i] * value
      masses[bin[i]] += weights[i]
    })
    return values.map((_, i) => totals[bin[i]] / masses[bin[i]] || 0)
  }
  const binScores = binMeans(scores)
  const information = covariance(binScores, binScores)
  return (values) => {
    const variance = covariance(values, values)
    const squares = values.map((value) => value * value)
    const varies = variance > 1e-12 * dot(squares, weights)
    if (!varies) return 1
    const means = binMeans(values)
    const borrowed = (covariance(values, scores) - covariance(means, binScores)) / information
    const influence = means.map((mean, i) => mean + borrowed * binScores[i])
    return Math.min(covariance(influence, influence) / variance || MOST_INFLATION, MOST_INFLATION)
  }
}
