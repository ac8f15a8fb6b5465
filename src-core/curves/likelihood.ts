import { clamp, dot, times } from '../numerics/arrays'
import {
  levenbergMarquardt,
  type CurvedCost,
  type Expansion,
  type Range
} from '../numerics/levenberg-marquardt'
import { diagonal, inverse, type Matrix } from '../numerics/linear-algebra'
import { totalPull, type Evidence } from './evidence'
import { scalesOf, type CurveModel, type Points } from './model'
import { optimumNear } from './starts'
import type { Sweep } from './sweep'

/** A place in a fit: the model's parameters, each as (parameter − start) / scale, and then the unknowns of the readout. */
export type Place = number[]

const DIFFERENCE_STEP = 1e-6
/** Is added to the information, in scaled coordinates, so that a free direction has a huge variance and not none. */
const RIDGE = 1e-6

/** Each point by itself, with its shot noise. */
export function pointsOf({ points }: Sweep, evidence: Evidence, readout = evidence.readout): Points {
  const y = evidence.heights(readout)
  return {
    x: points.map(({ x }) => x),
    y,
    sigma: evidence.pulls(y, readout).map((pulls) => totalPull(pulls).information ** -0.5),
    ...(points.some(({ isInterleaved }) => isInterleaved) && {
      isInterleaved: points.map(({ isInterleaved }) => isInterleaved)
    })
  }
}

/** Makes an information matrix invertible. Its first `scaled` coordinates are of order one. */
function steadied(information: Matrix, scaled: number): Matrix {
  return information.map((row, a) => row.with(a, row[a] * (1 + 1e-11) + (a < scaled ? RIDGE : 0)))
}

export function covarianceOf(information: Matrix): Matrix {
  return inverse(information) ?? diagonal(information.map(() => 1 / RIDGE))
}

/** The likelihood of a model's parameters near a start, together with the unknowns of the readout. */
export class Likelihood {
  readonly size: number
  readonly scales: number[]
  readonly bounds: Range[]

  constructor(
    readonly model: CurveModel,
    readonly evidence: Evidence,
    readonly points: Points,
    private readonly start: number[]
  ) {
    this.size = start.length
    this.scales = scalesOf(model, points, start)
    this.bounds = [
      ...model.parameters.map(
        ({ bounds }, a) => bounds.map((end) => (end - start[a]) / this.scales[a]) as Range
      ),
      ...evidence.readout.map((): Range => [-Infinity, Infinity])
    ]
  }

  origin(readout = this.evidence.readout): Place {
    return [...this.start.map(() => 0), ...readout]
  }

  parametersAt(place: Place): number[] {
    return this.start.map((start, a) =>
      clamp(start + place[a] * this.scales[a], ...this.model.parameters[a].bounds)
    )
  }

  readoutAt(place: Place): number[] {
    return place.slice(this.size)
  }

  curveAt(place: Place): number[] {
    const parameters = this.parametersAt(place)
    const { x, isInterleaved } = this.points
    return x.map((each, i) => this.model.value(each, parameters, isInterleaved?.[i] ?? false))
  }

  /** A small step along each of the model's coordinates, away from any upper bound. */
  private stepsAt(place: Place): number[] {
    return times(
      this.size,
      (a) => (place[a] + DIFFERENCE_STEP > this.bounds[a][1] ? -1 : 1) * DIFFERENCE_STEP
    )
  }

  /** By the model's coordinates. */
  gradientOf(of: (parameters: number[]) => number, place: Place): number[] {
    const base = of(this.parametersAt(place))
    return this.stepsAt(place).map(
      (step, a) => (of(this.parametersAt(place.with(a, place[a] + step))) - base) / step
    )
  }

  /** For each of the model's coordinates, the slope of the curve at each point. */
  slopesAt(place: Place, curve = this.curveAt(place)): Matrix {
    return this.stepsAt(place).map((step, a) =>
      this.curveAt(place.with(a, place[a] + step)).map((y, i) => (y - curve[i]) / step)
    )
  }

  expansionAt(place: Place, use: 'search' | 'errors', curve = this.curveAt(place)): Expansion {
    const { slope, information, cross, readout } = this.evidence.derivatives(
      curve,
      this.readoutAt(place),
      use
    )
    const slopes = this.slopesAt(place, curve)
    const mixed = slopes.map((own) => {
      const row = readout.gradient.map(() => 0)
      for (let i = 0; i < own.length; i++) for (let b = 0; b < row.length; b++) row[b] += own[i] * cross[i][b]
      return row
    })
    const upper = slopes.map((own, a) => {
      const weighted = own.map((each, i) => each * information[i])
      return [...slopes.map((other) => dot(weighted, other)), ...mixed[a]]
    })
    return {
      gradient: [...slopes.map((own) => dot(own, slope)), ...readout.gradient],
      curvature: [...upper, ...readout.curvature.map((row, b) => [...mixed.map((own) => own[b]), ...row])]
    }
  }

  /** The Fisher information on all coordinates, and on the model's if the readout were known. */
  informationAt(place: Place): { joint: Matrix; ofShots: Matrix } {
    const joint = steadied(this.expansionAt(place, 'errors').curvature, this.size)
    return { joint, ofShots: joint.slice(0, this.size).map((row) => row.slice(0, this.size)) }
  }

  costAt(place: Place): number {
    return this.evidence.cost(this.curveAt(place), this.readoutAt(place))
  }

  /**
   * The least-squares optimum with one coordinate held. It solves for the linear parameters at each step, and so follows a
   * curved ridge along which the likelihood's own search would crawl.
   */
  leastSquaresFrom(from: Place, held: number): Place {
    const start = this.parametersAt(from)
    const { name, scale } = this.model.parameters[held]
    const parameters = this.model.parameters.with(held, { name, scale, bounds: [start[held], start[held]] })
    const found = optimumNear(
      { ...this.model, parameters, canonical: undefined },
      this.points,
      start
    ).parameters
    const place = found.map((each, a) => (a === held ? from[a] : (each - this.start[a]) / this.scales[a]))
    return [...place, ...this.readoutAt(from)]
  }

  /** The nearest optimum. A `held` coordinate stays where it is. */
  optimumFrom(from: Place, held = -1): { place: Place; cost: number } {
    const cost: CurvedCost = (place) => {
      const curve = this.curveAt(place)
      return {
        value: this.evidence.cost(curve, this.readoutAt(place)),
        expansion: () => {
          const { gradient, curvature } = this.expansionAt(place, 'search', curve)
          if (held < 0) return { gradient, curvature }
          curvature.forEach((row, a) => (row[held] = curvature[held][a] = +(a === held)))
          return { gradient: gradient.with(held, 0), curvature }
        }
      }
    }
    const { point, value } = levenbergMarquardt(cost, from, {
      bounds: this.bounds,
      iterations: 50,
      tolerance: 5e-4
    })
    return { place: point, cost: value }
  }
}
