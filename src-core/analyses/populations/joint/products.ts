import { pool } from '../../../numerics/bins'

// Sums over shots of products with one factor for each qubit, for every joint state. The first qubit is the highest bit.

/** For each qubit, each shot's factor for state 1. That for state 0 is what is left of 1. */
export type Factors = Float64Array[]

export interface Outcomes {
  factors: Factors
  /** How many shots each stands for. */
  weights: Float64Array
}

/** Writes one shot's product for every state of the qubits from `from` up to `to`. */
export function expand(factors: Factors, shot: number, from: number, to: number, out: Float64Array): void {
  out[0] = 1
  for (let qubit = to - 1, size = 1; qubit >= from; qubit--, size *= 2) {
    const one = factors[qubit][shot]
    for (let state = 0; state < size; state++) {
      out[state + size] = out[state] * one
      out[state] -= out[state + size]
    }
  }
}

/** Shots that agree in every factor count as one outcome. Thresholded shots have few. */
export function pooledOutcomes(factors: Factors): Outcomes {
  const shots = factors[0].length
  const isBinary = (own: Float64Array): boolean => {
    const other = own.find((value) => value !== own[0])
    return own.every((value) => value === own[0] || value === other)
  }
  if (!factors.every(isBinary)) return { factors, weights: new Float64Array(shots).fill(1) }
  const { weights, means } = pool(shots, (shot) => {
    let pattern = 0
    for (const own of factors) pattern = 2 * pattern + Number(own[shot] !== own[0])
    return pattern
  })
  return { factors: factors.map((own) => new Float64Array(means(own))), weights: new Float64Array(weights) }
}

/** The mean of each state's product, and of its square. */
export function productMoments(
  { factors, weights }: Outcomes,
  shots: number
): { mean: Float64Array; square: Float64Array } {
  const size = 2 ** factors.length
  const [products, mean, square] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)]
  for (let shot = 0; shot < weights.length; shot++) {
    expand(factors, shot, 0, factors.length, products)
    const weight = weights[shot] / shots
    for (let state = 0; state < size; state++) {
      mean[state] += weight * products[state]
      square[state] += weight * products[state] * products[state]
    }
  }
  return { mean, square }
}

/** Applies a 2 × 2 matrix for each qubit to a value for each state. */
export function transformed(values: ArrayLike<number>, matrices: number[][][]): Float64Array {
  return matrices.reduce((before, matrix, qubit) => {
    const bit = 1 << (matrices.length - 1 - qubit)
    return before.map((_, state) => {
      const row = matrix[Number((state & bit) > 0)]
      return row[0] * before[state & ~bit] + row[1] * before[state | bit]
    })
  }, Float64Array.from(values))
}
