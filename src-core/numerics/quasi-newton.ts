import { dot } from './arrays'
import { product, type Matrix } from './linear-algebra'

/** A cost at a point, and on demand its gradient there, which must be asked for before the next point is tried. */
export type SmoothCost = (point: number[]) => { value: number; gradient(): number[] }

export interface SmoothMinimum {
  point: number[]
  value: number
  /** The inverse of the cost's curvature, as far as the steps have shown it. */
  covariance: Matrix
}

const MOST_STEPS = 400
const MOST_RETREATS = 25

/** The BFGS update of the inverse curvature, from a step and the change of the gradient over it. */
function learn(covariance: Matrix, step: number[], turn: number[]): void {
  const bend = dot(step, turn)
  if (!(bend > 1e-12)) return
  const image = product(covariance, turn)
  const weight = 1 + dot(turn, image) / bend
  covariance.forEach((row, i) => {
    for (let j = 0; j < row.length; j++)
      row[j] += (weight * step[i] * step[j] - step[i] * image[j] - image[i] * step[j]) / bend
  })
}

/**
 * Minimises a cost with many parameters and a known gradient, by BFGS. It stops when two steps in a row gain less than
 * `tolerance`. `guess` is the covariance to start with: too large is safer than too small, and a variance of 0 fixes a coordinate.
 */
export function minimiseSmooth(
  cost: SmoothCost,
  start: number[],
  guess: Matrix,
  tolerance: number
): SmoothMinimum {
  const covariance = guess.map((row) => [...row])
  const first = cost(start)
  let [point, value, gradient] = [start, first.value, first.gradient()]
  for (let steps = 0, idle = 0; steps < MOST_STEPS && idle < 2; steps++) {
    const direction = covariance.map((row) => -dot(row, gradient))
    const slope = dot(direction, gradient)
    if (!(slope < 0)) break
    const along = (length: number): number[] => point.map((x, i) => x + length * direction[i])
    let length = Math.min(1, 0.3 / Math.max(...direction.map(Math.abs)))
    let trial = cost(along(length))
    for (let retreats = 0; !(trial.value <= value + 1e-4 * length * slope); retreats++) {
      if (retreats === MOST_RETREATS) return { point, value, covariance }
      const vertex = (-slope * length) / (2 * (trial.value - value - slope * length))
      length *= Math.max(0.1, Math.min(0.5, vertex || 0))
      trial = cost(along(length))
    }
    const [previous, next] = [gradient, trial.gradient()]
    learn(
      covariance,
      direction.map((each) => length * each),
      next.map((each, i) => each - previous[i])
    )
    idle = Math.max(value - trial.value, -slope / 2) < tolerance ? idle + 1 : 0
    point = along(length)
    value = trial.value
    gradient = next
  }
  return { point, value, covariance }
}

/** By forward differences, for a cheap function of coordinates of order one. */
export function gradientOf(f: (point: number[]) => number, point: number[]): number[] {
  const step = 3e-8
  const [base, moved] = [f(point), [...point]]
  return point.map((x, i) => {
    moved[i] = x + step
    const change = f(moved) - base
    moved[i] = x
    return change / step
  })
}
