import { sum } from '../../../numerics/arrays'
import { mixtureWeights, type Gradient } from '../../../numerics/mixture-weights'
import type { MeanScore } from '../levels/interval'
import { expand, pooledOutcomes, productMoments, transformed, type Outcomes } from './products'
import { calibrationVariance, type QubitScores } from './scores'

/** Outcomes times states times steps that one search for the maximum may take. */
const MOST_WORK = 6e8

/** A state's likelihood is that of its first qubits times that of the rest, so only the states in play cost time. */
function gradientOf({ factors, weights }: Outcomes, shots: number): Gradient {
  const split = factors.length >> 1
  const lowBits = factors.length - split
  const [first, rest] = [new Float64Array(2 ** split), new Float64Array(2 ** lowBits)]
  const likelihoods = new Float64Array(2 ** factors.length)
  return (populations, active, out) => {
    let logLikelihood = 0
    for (let shot = 0; shot < weights.length; shot++) {
      expand(factors, shot, 0, split, first)
      expand(factors, shot, split, factors.length, rest)
      let total = 1e-300
      for (let i = 0; i < active.length; i++) {
        likelihoods[i] = first[active[i] >> lowBits] * rest[active[i] & (rest.length - 1)]
        total += likelihoods[i] * populations[active[i]]
      }
      logLikelihood += weights[shot] * Math.log(total)
      const weight = weights[shot] / total / shots
      for (let i = 0; i < active.length; i++) out[active[i]] += weight * likelihoods[i]
    }
    return logLikelihood
  }
}

/** For each state, the unbiased score that its interval rests on. */
function meanScores(
  qubits: QubitScores[],
  { mean, square }: ReturnType<typeof productMoments>,
  populations: number[]
): MeanScore[] {
  const shots = qubits[0].scores.length
  // The mean square of one qubit's factor for a state (row), given its true state (column).
  const squares = qubits.map(({ noise: { minus, plus } }) => [
    [1 + minus / 4, plus / 4],
    [minus / 4, 1 + plus / 4]
  ])
  // One shot's worth of population is spread over all states, so that none is taken to be impossible.
  const padded = populations.map((p) => p + 1 / (shots * populations.length))
  const [expected, total] = [transformed(padded, squares), sum(padded)]
  const bitOf = (qubit: number): number => 1 << (qubits.length - 1 - qubit)
  return populations.map((_, state) => {
    const own = squares.reduce(
      (product, matrix, i) => product * (state & bitOf(i) ? matrix[1][1] : matrix[0][0]),
      1
    )
    const slopes = qubits.map((_, i) => {
      const sign = state & bitOf(i) ? 0.5 : -0.5
      return { minus: sign * populations[state & ~bitOf(i)], plus: sign * populations[state | bitOf(i)] }
    })
    return {
      mean: mean[state],
      shots,
      observed: square[state] - mean[state] ** 2,
      noise: {
        within: own - 1,
        without: Math.max(0, (expected[state] - own * padded[state]) / (total - padded[state]))
      },
      calibration: calibrationVariance(qubits, slopes)
    }
  })
}

/** The populations of greatest likelihood, and the scores for their intervals at any populations. */
export function jointPopulations(qubits: QubitScores[]): {
  values: number[]
  scoresAt(populations: number[]): MeanScore[]
} {
  const shots = qubits[0].scores.length
  const moments = productMoments(
    pooledOutcomes(qubits.map(({ scores }) => scores.map((s) => (1 + s) / 2))),
    shots
  )
  const outcomes = pooledOutcomes(qubits.map(({ plus }) => plus))
  return {
    values: mixtureWeights(
      moments.mean,
      shots,
      gradientOf(outcomes, shots),
      MOST_WORK / outcomes.weights.length
    ),
    scoresAt: (populations) => meanScores(qubits, moments, populations)
  }
}
