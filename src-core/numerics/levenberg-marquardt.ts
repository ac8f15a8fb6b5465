import { clamp, dot, times } from './arrays'
import { cholesky, gramMatrix, solve, type Matrix } from './linear-algebra'

/** The least and the greatest value of a coordinate. Either may be infinite. */
export type Range = [min: number, max: number]

/** A cost near a point, to second order. */
export interface Expansion {
  gradient: number[]
  /** Stands in for the second derivatives and has no negative eigenvalue, such as JᵀJ or the Fisher information. */
  curvature: Matrix
}

/** A cost at a point, and on demand its expansion there. A cost of NaN marks a point to stay away from. */
export type CurvedCost = (point: number[]) => { value: number; expansion(): Expansion }

export interface FitOptions {
  /** One for each coordinate. The start is moved inside them. */
  bounds: Range[]
  iterations: number
  /** The fit stops when a step lowers the cost by less than this. */
  tolerance: number
  /** The furthest that a coordinate may move in one step. */
  longestStep?: number
  /** Is added to each coordinate's curvature in the damping, so that one with hardly any effect is damped too. */
  leastCurvature?: number
}

export interface Fitted {
  point: number[]
  value: number
  /** False if the iterations ran out while the cost still fell, or if the cost is not finite. */
  hasConverged: boolean
}

const DAMPING = { first: 1e-5, most: 1e7, factor: 6 }

/** Newton's step. A coordinate that would leave its `room` stops at the edge, and the others are solved for again. */
function boundedStep({ gradient, curvature }: Expansion, room: Range[]): number[] {
  const step = gradient.map(() => 0)
  for (let free = times(step.length, Number); free.length > 0;) {
    const factors = cholesky(free.map((a) => free.map((b) => curvature[a][b])))
    if (!factors.isPositiveDefinite) break
    const solved = solve(
      factors,
      free.map((a) => -gradient[a] - dot(curvature[a], step))
    )
    const inside = free.filter((a, i) => !(solved[i] < room[a][0] || solved[i] > room[a][1]))
    const isDone = inside.length === free.length
    free.forEach((a, i) => {
      if (isDone || !inside.includes(a)) step[a] = clamp(solved[i], ...room[a]) || 0
    })
    free = isDone ? [] : inside
  }
  return step
}

/** Minimises a cost inside bounds, by Newton steps with Levenberg–Marquardt damping. */
export function levenbergMarquardt(cost: CurvedCost, start: number[], options: FitOptions): Fitted {
  const { bounds, iterations, tolerance, longestStep = Infinity, leastCurvature = 1e-12 } = options
  let point = start.map((x, a) => clamp(x, ...bounds[a]))
  let best = cost(point)
  let damping = DAMPING.first
  for (let iteration = 0; iteration < iterations; iteration++) {
    const [from, before] = [point, best.value]
    const { gradient, curvature } = best.expansion()
    const room = bounds.map(([min, max], a): Range => [
      Math.max(min - from[a], -longestStep),
      Math.min(max - from[a], longestStep)
    ])
    while (point === from && damping < DAMPING.most) {
      const damped = curvature.map((row, a) => row.with(a, row[a] + damping * (row[a] + leastCurvature)))
      const step = boundedStep({ gradient, curvature: damped }, room)
      const next = from.map((x, a) => clamp(x + step[a], ...bounds[a]))
      const trial = cost(next)
      if (trial.value < before) [point, best] = [next, trial]
      damping = point === from ? Math.max(damping * DAMPING.factor, DAMPING.first) : damping / DAMPING.factor
    }
    if (!(before - best.value > tolerance))
      return { point, value: best.value, hasConverged: Number.isFinite(best.value) }
  }
  return { point, value: best.value, hasConverged: false }
}

/** Suits coordinates of order one, so scale them to that. */
const DIFFERENCE_STEP = 1e-6

/**
 * The cost of least squares: half the sum of the squared residuals, each of which must be a new array. For residuals in
 * units of their standard errors that is −ln L, and the inverse of the curvature at the minimum is the covariance.
 * Slopes are forward differences, so the residuals must exist a little beyond an upper bound.
 */
export function sumOfSquares(residuals: (point: number[]) => Float64Array): CurvedCost {
  return (point) => {
    const base = residuals(point)
    const slopeAlong = (x: number, a: number): Float64Array => {
      const slope = residuals(point.with(a, x + DIFFERENCE_STEP))
      for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - base[i]) / DIFFERENCE_STEP
      return slope
    }
    return {
      value: dot(base, base) / 2,
      expansion() {
        const slopes = point.map(slopeAlong)
        return { gradient: slopes.map((slope) => dot(slope, base)), curvature: gramMatrix(slopes) }
      }
    }
  }
}
