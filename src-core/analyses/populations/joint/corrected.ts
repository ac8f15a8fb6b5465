import type { Calibration } from '../../../calibration/calibration'
import { countsInRegions } from '../../../calibration/diagnostics/profile'
import { dot, normalised, sum, times } from '../../../numerics/arrays'
import { cholesky, product, quadraticForm, solve, type Matrix } from '../../../numerics/linear-algebra'
import type { Group } from '../../../shots/sample'
import { jointStates, mapInterval, perDecoder, perState, type Decoders } from '../../../values'
import {
  populationInterval,
  shotVariance,
  unconstrainedInterval,
  UNSEEN_ERRORS,
  type MeanScore
} from '../levels/interval'
import type { GroupPopulations } from '../result'
import { expand } from './products'
import type { QubitScores } from './scores'

// Estimates that need no independent readouts. The calibration points of all joint states show how the products of
// the qubits' scores respond to each state, and that response is inverted, as a joint assignment matrix is.

/** For each qubit, each shot's score. */
type Columns = Float64Array[]

/** Of the shots' products, of which there is one for each joint state. */
interface ProductMoments {
  shots: number
  mean: number[]
  covariance: Matrix
}

function momentsOfProducts(columns: Columns): ProductMoments {
  const [shots, size] = [columns[0].length, 2 ** columns.length]
  const factors = columns.map((scores) => scores.map((s) => (1 + s) / 2))
  const [products, totals] = [new Float64Array(size), new Float64Array(size)]
  const squares = times(size, () => new Float64Array(size))
  for (let shot = 0; shot < shots; shot++) {
    expand(factors, shot, 0, factors.length, products)
    for (let a = 0; a < size; a++) {
      totals[a] += products[a]
      for (let b = 0; b <= a; b++) squares[a][b] += products[a] * products[b]
    }
  }
  const mean = Array.from(totals, (total) => total / shots)
  const covariance = mean.map((first, a) =>
    mean.map((second, b) => squares[Math.max(a, b)][Math.min(a, b)] / shots - first * second)
  )
  return { shots, mean, covariance }
}

const bitOf = (state: number, qubit: number, qubits: number): number => (state >> (qubits - 1 - qubit)) & 1

/** The densities were fitted to these very shots, which flatters their scores. This gives each qubit's states their held-out means of ∓1. */
function asHeldOut(points: Columns[]): Columns[] {
  const qubits = points[0].length
  const shifts = times(qubits, (qubit) =>
    [0, 1].map((bit) => {
      const own = points.filter((_, state) => bitOf(state, qubit, qubits) === bit).map((each) => each[qubit])
      return 2 * bit - 1 - sum(own.map((scores) => sum(scores))) / sum(own.map(({ length }) => length))
    })
  )
  return points.map((columns, state) =>
    columns.map((scores, qubit) => scores.map((s) => s + shifts[qubit][bitOf(state, qubit, qubits)]))
  )
}

/** The probabilities that lie nearest to these values. */
function nearestProbabilities(values: number[]): number[] {
  const falling = values.toSorted((a, b) => b - a)
  const excess = Math.max(...falling.map((_, i) => (sum(falling.slice(0, i + 1)) - 1) / (i + 1)))
  return values.map((value) => Math.max(0, value - excess))
}

/** A set of joint states, with 1 for each that is in it and 0 for the others. */
type Members = number[]

/** The unbiased score for the probability of a set of states, in shots with these populations. */
type SetScore = (data: ProductMoments, populations: number[]) => MeanScore

function setScores(points: ProductMoments[], sets: Members[]): SetScore[] {
  const columns = points.map((_, k) => points.map(({ mean }) => mean[k]))
  const gram = cholesky(columns.map((a) => columns.map((b) => dot(a, b))))
  return sets.map((members) => {
    const weights = solve(gram, product(columns, members))
    const noise = points.map(({ covariance }) => Math.max(0, quadraticForm(covariance, weights)))
    return ({ shots, mean, covariance }, populations) => {
      const noiseOf = (member: number): number =>
        dot(normalised(populations.map((p, k) => (members[k] === member ? p + 1 / shots : 0))), noise)
      return {
        mean: dot(weights, mean),
        shots,
        observed: quadraticForm(covariance, weights),
        noise: { within: noiseOf(1), without: noiseOf(0) },
        calibration: sum(
          points.map((own, k) => (populations[k] ** 2 * (noise[k] + UNSEEN_ERRORS / own.shots)) / own.shots)
        )
      }
    }
  })
}

/** `points` has the qubits' scores in each joint state. An experiment's must come from the same, untuned, scorers. */
export function correctedEstimator(
  points: Decoders<QubitScores[]>[],
  wanted: number[][],
  flipSign: boolean
): (scored: Decoders<QubitScores[]>) => Omit<GroupPopulations, 'key' | 'shots'> {
  const count = points[0].soft.length
  const states = jointStates(count)
  const columnsOf = (qubits: QubitScores[]): Columns => qubits.map(({ scores }) => scores)
  const alone = states.map((_, own) => states.map((_, state) => Number(state === own)))
  const positive = wanted.map((qubits) =>
    states.map((state) => 1 - (qubits.filter((n) => state[n - 1] === (flipSign ? '1' : '0')).length % 2))
  )
  const scorers = perDecoder((decoder) =>
    setScores(asHeldOut(points.map((each) => columnsOf(each[decoder]))).map(momentsOfProducts), [
      ...alone,
      ...positive
    ])
  )
  return (scored) => {
    const data = perDecoder((decoder) => momentsOfProducts(columnsOf(scored[decoder])))
    const even = states.map(() => 1 / states.length)
    const values = perDecoder((decoder) =>
      nearestProbabilities(alone.map((_, k) => scorers[decoder][k](data[decoder], even).mean))
    )
    const scores = perDecoder((decoder) => scorers[decoder].map((each) => each(data[decoder], values.soft)))
    const shares = [...alone, ...positive].map((members) => dot(members, values.soft))
    const savingOf = (sets: number[]): number => {
      const variance = perDecoder((decoder) =>
        sum(sets.map((k) => shotVariance(scores[decoder][k], shares[k])))
      )
      return 1 - variance.soft / variance.thresholded || 0
    }
    return {
      populations: states.map((state, k) => ({
        state,
        ...perDecoder((decoder) => populationInterval(scores[decoder][k], values[decoder][k]))
      })),
      shotSaving: savingOf(times(states.length, Number)),
      correlators: wanted.map((qubits, i) => ({
        qubits,
        ...perDecoder((decoder) =>
          mapInterval(unconstrainedInterval(scores[decoder][states.length + i]), (p) => 2 * p - 1)
        ),
        shotSaving: savingOf([states.length + i])
      }))
    }
  }
}

/** A qubit's calibration for the check of a mismatch, with its neighbours' states in the proportions that the experiment has. */
export function besideNeighbours(
  calibration: Calibration,
  qubit: number,
  points: Group[],
  results: GroupPopulations[]
): Calibration {
  const { frame, profile } = calibration
  const counts = perState((_, bit) => {
    const own = points.flatMap(({ sample }, state) => {
      if (bitOf(state, qubit, Math.log2(points.length)) !== bit) return []
      const shots = 1 + sum(results.map((each) => each.shots * each.populations[state].soft.value))
      return { shots, scale: shots / sample.x.length, counts: countsInRegions(sample, frame, profile) }
    })
    const effective = sum(own.map(({ shots }) => shots)) / sum(own.map(({ shots, scale }) => shots * scale))
    return own[0].counts.map((_, i) => effective * sum(own.map((each) => each.scale * each.counts[i])))
  })
  return { ...calibration, profile: { ...profile, counts } }
}
