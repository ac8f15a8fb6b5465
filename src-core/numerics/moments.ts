import { dot } from './arrays'

export interface Moments {
  mean: number
  variance: number
}

export function momentsOf(values: number[], weights: number[]): Moments {
  const mean = dot(values, weights)
  let variance = 0
  for (let i = 0; i < values.length; i++) variance += weights[i] * (values[i] - mean) ** 2
  return { mean, variance }
}
