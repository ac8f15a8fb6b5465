import { sum } from '../numerics/arrays'
import { quickExp } from '../numerics/quick'

/** The distribution of one qubit's vote: its LLR, signed so that positive favours the true state. */
export interface Votes {
  value: number[]
  weight: number[]
}

/** A distribution reweighted by e^(−λ·value) and normalised. */
export interface TiltedVotes extends Votes {
  /** ln ⟨e^(−λ·value)⟩ under the original distribution. */
  logMass: number
  mean: number
  variance: number
}

export function tilt({ value, weight }: Votes, lambda: number): TiltedVotes {
  const exp = quickExp
  let lowest = Infinity
  for (let i = 0; i < value.length; i++) if (weight[i] > 0 && value[i] < lowest) lowest = value[i]
  const tilted = weight.slice()
  let mass = 0
  for (let i = 0; i < value.length; i++)
    if (weight[i] > 0) mass += tilted[i] *= exp(-lambda * (value[i] - lowest))
  let mean = 0
  let square = 0
  for (let i = 0; i < value.length; i++) {
    const moment = (tilted[i] /= mass) * value[i]
    mean += moment
    square += moment * value[i]
  }
  const variance = Math.max(0, square - mean * mean)
  return { value, weight: tilted, logMass: Math.log(mass) - lambda * lowest, mean, variance }
}

export interface Centred {
  lambda: number
  tilted: TiltedVotes[]
}

/** The tilt λ ≥ 0 that centres the sum of the votes on zero, where errors are decided. It is ½ for true LLRs near the Gaussian. */
export function centringTilt(votes: Votes[], tolerance: number): Centred {
  let low = 0
  let high = 64
  let lambda = 0.5
  for (let iteration = 0; ; iteration++) {
    const tilted = votes.map((own) => tilt(own, lambda))
    const mean = sum(tilted.map((own) => own.mean))
    const variance = sum(tilted.map((own) => own.variance))
    if (Math.abs(mean) <= tolerance * Math.sqrt(variance) || iteration === 40) return { lambda, tilted }
    if (mean > 0) low = lambda
    else high = lambda
    const newton = lambda + mean / variance
    lambda = newton > low && newton < high ? newton : (low + high) / 2
  }
}
