import { rangeOf } from '../numerics/arrays'
import type { Range } from '../numerics/levenberg-marquardt'
import type { ModelName } from './model-names'

/** P(1), or any linear image of it, at each swept value. The values may come in any order and may repeat. */
export interface Points {
  x: number[]
  y: number[]
  /** The standard error of each y, above zero. */
  sigma: number[]
  isInterleaved?: boolean[]
}

/** How far the points reach along each axis. Both are above zero. */
export interface Extent {
  x: number
  y: number
  /** The swept values themselves. */
  swept: number[]
}

/** A coordinate of the fit, in the units of the data. Decays have a rate, so that "no decay" is a point like any other. */
export interface Parameter {
  name: string
  bounds: Range
  /** Narrower bounds for the search, where values outside them only repeat the curves of those inside. */
  searched?(points: Points): Range
  /** The curve is linear in all such parameters together, so least squares gives them without a search. */
  isLinear?: boolean
  /** A change that alters the curve markedly near `parameters`. */
  scale(extent: Extent, parameters: number[]): number
}

/** A number that a model reports. */
export interface Quantity {
  key: string
  label: string
  unit: 'x' | '1/x' | 'y' | ''
  isMain?: boolean
  /** May be infinite, as a decay time is at a rate of zero. */
  of(parameters: number[]): number
  /**
   * Is there if the quantity is a monotonic function of one parameter, as every main one is unless it is held. The ends
   * of that parameter's interval then give the quantity's. `at` is the inverse of the function.
   */
  parameter?: { index: number; at(value: number): number }
  /** The value at which the user holds it. */
  fixedAt?: number
}

export interface CurveModel {
  name: ModelName | 'formula'
  title: string
  formula: string
  parameters: Parameter[]
  quantities: Quantity[]
  value(x: number, parameters: number[], isInterleaved?: boolean): number
  /** Rough places to search from. The linear parameters may have any value. `held` has values by place. */
  starts(points: Points, held?: Map<number, number>): number[][]
  /** Of several sets of parameters that give the same curve, the one to report. A typed formula needs `swept` to tell. */
  canonical?(parameters: number[], swept?: number[]): number[]
  /** The model that is left when a tone is absent. Its quantities keep their keys. */
  simpler?: CurveModel
  /** The same curve in other parameters, for holding a quantity that is not a function of one parameter here. */
  otherForm?: CurveModel
}

export function extentOf({ x, y }: Points): Extent {
  const [alongX, alongY] = [x, y].map((values) => {
    const [low, high] = rangeOf(Float64Array.from(values))
    return high - low || Math.abs(high) || 1
  })
  return { x: alongX, y: alongY, swept: x }
}

/** The scale of each parameter near `parameters`. Optimisers work in (parameter − start) / scale. */
export function scalesOf(model: CurveModel, points: Points, parameters: number[]): number[] {
  const extent = extentOf(points)
  return model.parameters.map((parameter) => parameter.scale(extent, parameters))
}
