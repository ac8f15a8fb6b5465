import { clamp, times } from '../../numerics/arrays'
import {
  levenbergMarquardt,
  type CurvedCost,
  type Expansion,
  type Range
} from '../../numerics/levenberg-marquardt'
import { diagonal, gramMatrix, inverse, quadraticForm } from '../../numerics/linear-algebra'
import { profileEnd, RISE_95 } from '../../numerics/profile-likelihood'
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

function nudged(values: Values, { key, logarithmic }: FreeParameter, by: number): Values {
  const moved = { ...values }
  moved[key] = logarithmic ? values[key] * Math.exp(by) : values[key] + by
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

export function logLikelihood(problem: LikelihoodProblem, values: Values): number {
  const { counts } = problem
  const probabilities = probabilitiesOf(problem, values)
  let total = 0
  for (let i = 0; i < counts.length; i++) if (counts[i] > 0) total += counts[i] * Math.log(probabilities[i])
  return total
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

/** Gives the gradient of −ln posterior, and the outer product of the shots' scores as its curvature. */
function scorer(problem: LikelihoodProblem): (values: Values) => Expansion {
  const { free, counts } = problem
  const seen = new Int32Array(times(counts.length, Number).filter((i) => counts[i] > 0))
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
        (typical ? PRIOR_PRECISION * Math.log(values[key] / typical) : 0) - pseudoCount - products[a][0]
    )
    const curvature = products.map((row) => row.slice(1))
    free.forEach(({ pseudoCount = 0, typical }, a) => {
      curvature[a][a] += pseudoCount + (typical ? PRIOR_PRECISION : 0) + RIDGE
    })
    return { gradient, curvature }
  }
}

/** Fisher scoring with Levenberg–Marquardt damping, inside the parameters' bounds. */
export function maximiseLikelihood(
  problem: LikelihoodProblem,
  start: Values,
  iterations: number,
  tolerance = 0.003
): LikelihoodFit {
  const { free } = problem
  const coordinate = (value: number, a: number): number => (free[a].logarithmic ? Math.log(value) : value)
  const valuesAt = (point: number[]): Values => {
    const values = { ...start }
    free.forEach(({ key, logarithmic, min, max }, a) => {
      values[key] = clamp(logarithmic ? Math.exp(point[a]) : point[a], min, max)
    })
    return values
  }
  const expansionAt = scorer(problem)
  const cost: CurvedCost = (point) => {
    const values = valuesAt(point)
    return { value: -logPosterior(problem, values), expansion: () => expansionAt(values) }
  }
  const bounds = free.map(({ min, max }, a): Range => [coordinate(min, a), coordinate(max, a)])
  const { point, value } = levenbergMarquardt(
    cost,
    free.map(({ key }, a) => coordinate(start[key], a)),
    { bounds, iterations, tolerance, longestStep: 1.5 }
  )
  return { values: valuesAt(point), logPosterior: -value }
}

/** The standard error of any function of the fitted values, by the delta method. */
export function standardErrors(
  problem: LikelihoodProblem,
  values: Values
): (quantity: (values: Values) => number) => number {
  const { curvature } = scorer(problem)(values)
  const damped = (by: number): number[][] => curvature.map((row, a) => row.with(a, row[a] * (1 + by)))
  const covariance = inverse(damped(1e-12)) ?? inverse(damped(1e-6)) ?? diagonal(curvature.map(() => 1))
  return (quantity) => {
    const base = quantity(values)
    const slope = problem.free.map((parameter) => (quantity(nudged(values, parameter, 1e-3)) - base) / 1e-3)
    return Math.sqrt(quadraticForm(covariance, slope))
  }
}

/** The fits along the profile likelihood of a positive parameter, either way, that the shots allow at 95%. */
export function fitsAlongRidge(problem: LikelihoodProblem, best: Values, key: string): Values[] {
  const { min, max } = problem.free.find((parameter) => parameter.key === key) as FreeParameter
  const rest = { ...problem, free: problem.free.filter((parameter) => parameter.key !== key) }
  const peak = logLikelihood(problem, best)
  return [min, max].flatMap((limit) => {
    const way = Math.log(limit / best[key])
    const { tried } = profileEnd({
      start: { fit: best, rise: 0 },
      refit(distance, from) {
        const held = clamp(best[key] * Math.exp(Math.sign(way) * distance), min, max)
        const { values } = maximiseLikelihood(rest, { ...from.fit, [key]: held }, 5)
        return { fit: values, distance, rise: peak - logLikelihood(problem, values) }
      },
      firstStep: 0.5,
      longestStep: 0.7,
      furthest: Math.abs(way),
      tolerance: 0.5,
      mostFits: 12
    })
    return tried.filter(({ rise }) => rise < RISE_95).map(({ fit }) => fit)
  })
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
