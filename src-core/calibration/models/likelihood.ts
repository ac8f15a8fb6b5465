import { clamp, dot, times } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { gramMatrix, solveIfPositive } from '../../numerics/linear-system'
import { diagonal } from '../../numerics/quasi-newton'
import { logRatio } from '../../numerics/quick'

export type Values = Record<string, number>

export interface FreeParameter {
  key: string
  /** Fitted as its logarithm. */
  logarithmic: boolean
  min: number
  max: number
  /** A prior value^pseudoCount, which keeps a small share off zero. */
  pseudoCount?: number
  /** A log-normal prior about this value, wide enough to matter only where the shots say nothing. */
  typical?: number
}

export interface LikelihoodProblem {
  free: FreeParameter[]
  counts: Float64Array
  /** Fills in the probability of each entry of `counts`, which must be above zero. */
  probabilities(values: Values, into: Float64Array): void
}

export interface LikelihoodFit {
  values: Values
  logPosterior: number
}

const DIFFERENCE_STEP = 1e-5
const PRIOR_PRECISION = 1 / 3 ** 2
/** Keeps the information matrix invertible when a parameter has no effect. */
const RIDGE = 1e-2
/** The log-likelihood that one to four needless parameters gain by chance, at 95%. */
const HALF_CHI_SQUARE_95 = [1.92, 3, 3.91, 4.74]

function shifted(value: number, logarithmic: boolean, by: number): number {
  return logarithmic ? value * Math.exp(by) : value + by
}

function nudged(values: Values, { key, logarithmic }: FreeParameter, by: number): Values {
  const moved = { ...values }
  moved[key] = shifted(values[key], logarithmic, by)
  return moved
}

export function zeroed(values: Values, keys: string[]): Values {
  return { ...values, ...Object.fromEntries(keys.map((key) => [key, 0])) }
}

export function probabilitiesOf(problem: LikelihoodProblem, values: Values): Float64Array {
  const probabilities = new Float64Array(problem.counts.length)
  problem.probabilities(values, probabilities)
  return probabilities
}

function summedLogs(counts: Float64Array, probabilities: Float64Array): number {
  let total = 0
  for (let i = 0; i < counts.length; i++) if (counts[i] > 0) total += counts[i] * Math.log(probabilities[i])
  return total
}

export function logLikelihood(problem: LikelihoodProblem, values: Values): number {
  return summedLogs(problem.counts, probabilitiesOf(problem, values))
}

function logPosterior(problem: LikelihoodProblem, values: Values): number {
  let total = logLikelihood(problem, values)
  for (const { key, pseudoCount, typical } of problem.free) {
    if (pseudoCount) total += pseudoCount * Math.log(values[key])
    if (typical) total -= 0.5 * PRIOR_PRECISION * Math.log(values[key] / typical) ** 2
  }
  return total
}

/** Each score carries the root of its count, so that a product of two has it once. */
function fillScores(
  scores: Float64Array,
  roots: Float64Array,
  seen: Int32Array,
  base: Float64Array,
  moved: Float64Array
): void {
  const perStep = 1 / DIFFERENCE_STEP
  const log = logRatio
  for (let i = 0; i < seen.length; i++) scores[i] = roots[i] * log(moved[seen[i]], base[seen[i]]) * perStep
}

function placesAboveZero(counts: Float64Array): number[] {
  const places: number[] = []
  for (let i = 0; i < counts.length; i++) if (counts[i] > 0) places.push(i)
  return places
}

/** Gives the gradient, and the outer product of the shots' scores as the information matrix. */
function scorer(
  problem: LikelihoodProblem
): (values: Values) => { gradient: number[]; information: number[][] } {
  const { free, counts } = problem
  const seen = new Int32Array(placesAboveZero(counts))
  const room = new Float64Array((free.length + 1) * seen.length)
  const rows = times(free.length + 1, (a) => room.subarray(a * seen.length, (a + 1) * seen.length))
  const [roots, ...scores] = rows
  for (let i = 0; i < seen.length; i++) roots[i] = Math.sqrt(counts[seen[i]])
  const [base, moved] = times(2, () => new Float64Array(counts.length))
  return (values) => {
    problem.probabilities(values, base)
    scores.forEach((score, a) => {
      problem.probabilities(nudged(values, free[a], DIFFERENCE_STEP), moved)
      fillScores(score, roots, seen, base, moved)
    })
    const products = gramMatrix(rows).slice(1)
    const gradient = free.map(
      ({ key, pseudoCount = 0, typical }, a) =>
        pseudoCount - (typical ? PRIOR_PRECISION * Math.log(values[key] / typical) : 0) + products[a][0]
    )
    const information = products.map((row) => row.slice(1))
    free.forEach(({ pseudoCount = 0, typical }, a) => {
      information[a][a] += pseudoCount + (typical ? PRIOR_PRECISION : 0) + RIDGE
    })
    return { gradient, information }
  }
}

function solve(matrix: number[][], rights: number[][], damping: number): number[][] | null {
  const damped = matrix.map((row, a) => row.map((entry, b) => (a === b ? entry * (1 + damping) : entry)))
  return solveIfPositive(damped, rights)
}

/** Fisher scoring with Levenberg–Marquardt damping, inside the parameters' bounds. */
export function maximiseLikelihood(
  problem: LikelihoodProblem,
  start: Values,
  iterations: number,
  tolerance = 0.003
): LikelihoodFit {
  let best: LikelihoodFit = { values: start, logPosterior: logPosterior(problem, start) }
  const scoresAt = scorer(problem)
  let damping = 1e-4
  for (let iteration = 0; iteration < iterations; iteration++) {
    const from = best
    const { gradient, information } = scoresAt(from.values)
    const moving = times(gradient.length, (a) => a).filter((a) => {
      const { key, min, max } = problem.free[a]
      return gradient[a] > 0 ? from.values[key] < max : from.values[key] > min
    })
    const block = moving.map((a) => moving.map((b) => information[a][b]))
    while (best === from && damping < 1e7) {
      const step = solve(block, [moving.map((a) => gradient[a])], damping)?.[0]
      const values = { ...from.values }
      moving.forEach((a, row) => {
        const { key, logarithmic, min, max } = problem.free[a]
        values[key] = clamp(shifted(values[key], logarithmic, clamp(step?.[row] ?? 0, -1.5, 1.5)), min, max)
      })
      const trial = { values, logPosterior: logPosterior(problem, values) }
      if (trial.logPosterior > from.logPosterior) best = trial
      damping = best === from ? Math.max(damping * 8, 1e-5) : damping / 8
    }
    if (best.logPosterior - from.logPosterior < tolerance) break
  }
  return best
}

/** The standard error of any function of the fitted values, by the delta method. */
export function standardErrors(
  problem: LikelihoodProblem,
  values: Values
): (quantity: (values: Values) => number) => number {
  const { information } = scorer(problem)(values)
  const identity = diagonal(information.map(() => 1))
  const covariance = solve(information, identity, 1e-12) ?? solve(information, identity, 1e-6) ?? identity
  return (quantity) => {
    const base = quantity(values)
    const slope = problem.free.map((parameter) => (quantity(nudged(values, parameter, 1e-3)) - base) / 1e-3)
    return Math.sqrt(
      dot(
        slope,
        covariance.map((row) => dot(row, slope))
      )
    )
  }
}

/**
 * Other fits that the shots allow at 95%, found by stepping one parameter and refitting
 * the rest. They follow a curved ridge of the likelihood, which standard errors do not.
 */
export function fitsAlongRidge(problem: LikelihoodProblem, best: Values, key: string): Values[] {
  const { min, max } = problem.free.find((parameter) => parameter.key === key) as FreeParameter
  const rest = { ...problem, free: problem.free.filter((parameter) => parameter.key !== key) }
  const least = logLikelihood(problem, best) - Z95 ** 2 / 2
  const allowed: Values[] = []
  for (const factor of [0.6, 2]) {
    for (let values = best; factor < 1 ? values[key] > min : values[key] < max; allowed.push(values)) {
      values = maximiseLikelihood(rest, { ...values, [key]: clamp(values[key] * factor, min, max) }, 5).values
      if (!(logLikelihood(problem, values) > least)) break
    }
  }
  return allowed
}

/** The fit with some parameters held at zero, if the shots allow it at 95%. */
export function fitWithout(
  problem: LikelihoodProblem,
  best: Values,
  keys: string[]
): { problem: LikelihoodProblem; values: Values } | null {
  const rest = { ...problem, free: problem.free.filter(({ key }) => !keys.includes(key)) }
  const { values } = maximiseLikelihood(rest, zeroed(best, keys), 20)
  const limit = HALF_CHI_SQUARE_95[Math.min(keys.length, HALF_CHI_SQUARE_95.length) - 1]
  const isAllowed = logLikelihood(problem, values) > logLikelihood(problem, best) - limit
  return isAllowed ? { problem: rest, values } : null
}
