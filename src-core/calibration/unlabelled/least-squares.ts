import { clamp, dot, times } from '../../numerics/arrays'
import type { Values } from '../models/likelihood'

/** The least and the greatest value of each free parameter. */
export type Bounds = Record<string, [number, number]>

export interface LeastSquares {
  bounds: Bounds
  residuals(values: Values): Float64Array
}

const DIFFERENCE_STEP = 1e-6
const TOLERANCE = 0.02
/** Damps also the parameters that have no effect. */
const RIDGE = 1000

/** Cholesky's method. A matrix that is not positive definite gives NaN. */
function solve(matrix: number[][], right: number[]): number[] {
  const lower = matrix.map((row) => row.slice())
  const x = right.slice()
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) lower[i][j] -= lower[i][k] * lower[j][k]
      lower[i][j] = i === j ? Math.sqrt(lower[i][i]) : lower[i][j] / lower[j][j]
      x[i] = i === j ? x[i] / lower[i][i] : x[i] - lower[i][j] * x[j]
    }
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k]
    x[i] /= lower[i][i]
  }
  return x
}

/** The Newton step. A parameter that would leave its `room` stops at the edge, and the rest make up for it. */
function boundedStep(curvature: number[][], descent: number[], room: [number, number][]): number[] {
  const step = descent.map(() => 0)
  for (let free = times(step.length, (a) => a); ;) {
    const solved = solve(
      free.map((a) => free.map((b) => curvature[a][b])),
      free.map((a) => descent[a] - dot(curvature[a], step))
    )
    const inside = free.filter((a, i) => !(solved[i] < room[a][0] || solved[i] > room[a][1]))
    free.forEach((a, i) => {
      if (inside.length === free.length || !inside.includes(a)) step[a] = clamp(solved[i], ...room[a])
    })
    if (inside.length === free.length) return step
    free = inside
  }
}

/** Levenberg–Marquardt inside the bounds. It stops when a step gains less than `TOLERANCE`. */
export function leastSquares({ bounds, residuals }: LeastSquares, start: Values, iterations: number): Values {
  const keys = Object.keys(bounds)
  let values = { ...start }
  for (const key of keys) values[key] = clamp(values[key], ...bounds[key])
  let misses = residuals(values)
  let damping = 1e-5
  for (let iteration = 0; iteration < iterations; iteration++) {
    const [from, base, cost] = [values, misses, dot(misses, misses)]
    const slopes = keys.map((key) => {
      const slope = residuals({ ...from, [key]: from[key] + DIFFERENCE_STEP })
      for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - base[i]) / DIFFERENCE_STEP
      return slope
    })
    const curvature = keys.map(() => keys.map(() => 0))
    slopes.forEach((slope, a) => {
      for (let b = 0; b <= a; b++) curvature[a][b] = curvature[b][a] = dot(slope, slopes[b])
    })
    const descent = slopes.map((slope) => -dot(slope, base))
    const room = keys.map((key): [number, number] => [bounds[key][0] - from[key], bounds[key][1] - from[key]])
    while (values === from && damping < 1e4) {
      const damped = curvature.map((row, a) =>
        row.map((entry, b) => (a === b ? entry + damping * (entry + RIDGE) : entry))
      )
      const step = boundedStep(damped, descent, room)
      const trial = { ...from }
      keys.forEach((key, a) => (trial[key] = clamp(from[key] + (step[a] || 0), ...bounds[key])))
      const trialMisses = residuals(trial)
      if (dot(trialMisses, trialMisses) < cost) [values, misses] = [trial, trialMisses]
      damping = values === from ? damping * 6 : damping / 6
    }
    if (!(cost - dot(misses, misses) > TOLERANCE)) break
  }
  return values
}
