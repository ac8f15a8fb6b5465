import type { LinearFilter, Reducer } from '../filter'

export function weightedSum(filter: LinearFilter): Reducer {
  const weights = Float64Array.from(filter.weights)
  return (trace) => {
    let total = 0
    for (let i = 0; i < weights.length; i++) total += weights[i] * trace[i]
    return total
  }
}
