import { dot } from '../numerics/arrays'
import { levenbergMarquardt, sumOfSquares, type Range } from '../numerics/levenberg-marquardt'
import { scalesOf, type CurveModel, type Points } from './model'
import { distinctValues } from './spacing'

export interface Optimum {
  parameters: number[]
  chiSquare: number
}

interface Projected extends Optimum {
  residuals: Float64Array
}

/** A term is left out when no more than this share of its square is independent of the earlier terms. */
const DEPENDENT = 1e-16

function indicesOf({ parameters }: CurveModel, isLinear: boolean): number[] {
  return parameters.flatMap((parameter, index) => (Boolean(parameter.isLinear) === isLinear ? [index] : []))
}

function subtract(from: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < from.length; i++) from[i] -= factor * other[i]
}

/** Gives the linear parameters their best values for the others as they are, by Gram–Schmidt orthogonalisation. */
export function withBestLinear(model: CurveModel, points: Points, parameters: number[]): Projected {
  const { x, y, sigma, isInterleaved } = points
  const linear = indicesOf(model, true)
  const best = parameters.map((value, index) => (linear.includes(index) ? 0 : value))
  const curveAt = (at: number[]): Float64Array => {
    const curve = new Float64Array(x.length)
    for (let i = 0; i < x.length; i++) curve[i] = model.value(x[i], at, isInterleaved?.[i]) / sigma[i]
    return curve
  }
  const rest = curveAt(best)
  const residuals = rest.map((value, i) => y[i] / sigma[i] - value)
  const terms: { index: number; term: Float64Array; square: number; overlaps: number[]; factor: number }[] =
    []
  for (const index of linear) {
    const term = curveAt(best.with(index, 1))
    subtract(term, 1, rest)
    const whole = dot(term, term)
    const overlaps = terms.map((earlier) => {
      const overlap = dot(term, earlier.term) / earlier.square
      subtract(term, overlap, earlier.term)
      return overlap
    })
    const square = dot(term, term)
    if (square <= DEPENDENT * whole) continue
    const factor = dot(term, residuals) / square
    subtract(residuals, factor, term)
    terms.push({ index, term, square, overlaps, factor })
  }
  for (const { index, overlaps, factor } of terms.toReversed()) {
    best[index] = factor
    overlaps.forEach((overlap, k) => (terms[k].factor -= factor * overlap))
  }
  const chiSquare = dot(residuals, residuals)
  return { parameters: best, residuals, chiSquare: Number.isNaN(chiSquare) ? Infinity : chiSquare }
}

/** The least-squares optimum that lies downhill of `start`. Only the nonlinear parameters are searched. */
export function optimumNear(model: CurveModel, points: Points, start: number[], iterations = 60): Optimum {
  const searched = indicesOf(model, false)
  const first = withBestLinear(model, points, start)
  if (searched.length === 0 || first.chiSquare === Infinity)
    return { parameters: first.parameters, chiSquare: first.chiSquare }
  const scales = scalesOf(model, points, first.parameters)
  const limits = searched.map(
    (index) => model.parameters[index].searched?.(points) ?? model.parameters[index].bounds
  )
  const at = (steps: number[]): Projected => {
    const moved = [...start]
    searched.forEach((index, k) => {
      moved[index] = Math.max(limits[k][0], start[index] + steps[k] * scales[index])
    })
    return withBestLinear(model, points, moved)
  }
  const { point } = levenbergMarquardt(
    sumOfSquares((steps) => at(steps).residuals),
    searched.map(() => 0),
    {
      bounds: searched.map(
        (index, k) => limits[k].map((end) => (end - start[index]) / scales[index]) as Range
      ),
      iterations,
      tolerance: 1e-4,
      longestStep: 2
    }
  )
  const { parameters, chiSquare } = at(point)
  return { parameters: model.canonical?.(parameters, points.x) ?? parameters, chiSquare }
}

/** How far the curve travels up and down when it is also followed between the points. An alias travels further. */
export function travelOf(
  model: CurveModel,
  x: number[],
  { parameters }: Optimum,
  shares = [0, 0.17, 0.41, 0.73]
): number {
  const curve = distinctValues(x).flatMap((value, i, values) =>
    shares.map((share) => model.value(value + share * ((values[i + 1] ?? value) - value), parameters))
  )
  return curve.reduce((total, value, i) => total + Math.abs(value - (curve[i - 1] ?? value)), 0)
}

/** Every start gets a few steps, and only the most promising ones are followed to the end. */
const SEARCH = { firstSteps: 4, followed: 5, sameChiSquare: 0.01 }

/**
 * The best few least-squares optima, the best first, found with no guess from the user. Of optima that fit equally well,
 * only the smoothest is kept. The list is empty if the model has no finite value at the points.
 */
export function bestStarts(model: CurveModel, points: Points): Optimum[] {
  const byFit = (a: Optimum, b: Optimum): number => a.chiSquare - b.chiSquare
  const areAlike = (a: Optimum, b: Optimum): boolean => Math.abs(byFit(a, b)) < SEARCH.sameChiSquare
  const distinct = (optima: Optimum[]): Optimum[] => {
    const kept: Optimum[] = []
    for (const optimum of optima.filter(({ chiSquare }) => chiSquare < Infinity).sort(byFit)) {
      const last = kept.at(-1)
      if (!last || !areAlike(last, optimum)) kept.push(optimum)
      else if (travelOf(model, points.x, optimum) < 0.9 * travelOf(model, points.x, last))
        kept[kept.length - 1] = optimum
    }
    return kept
  }
  const begun = model.starts(points).map((start) => optimumNear(model, points, start, SEARCH.firstSteps))
  return distinct(
    distinct(begun)
      .slice(0, SEARCH.followed)
      .map(({ parameters }) => optimumNear(model, points, parameters))
  )
}
