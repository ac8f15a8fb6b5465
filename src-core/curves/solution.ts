import { minBy } from '../numerics/arrays'
import { quadraticForm, type Matrix } from '../numerics/linear-algebra'
import type { Evidence, Pull } from './evidence'
import { covarianceOf, Likelihood, type Place } from './likelihood'
import type { CurveModel, Points } from './model'
import { scatterOf, type Scatter } from './scatter'
import type { Sweep } from './sweep'

export interface Optimum {
  parameters: number[]
  readout: number[]
  cost: number
}

/** The best fit of a model by one method, with what its errors rest on. */
export interface Solution extends Optimum {
  likelihood: Likelihood
  place: Place
  /** The other optima that were found. */
  rivals: Optimum[]
  pulls: Pull[][]
  scatter: Scatter
  /** Of the whole place; of the model's coordinates alone; and of those if the readout were known. */
  covariance: { joint: Matrix; ofModel: Matrix; ofShots: Matrix }
}

/** Maximises the likelihood from each start. */
export function bestSolution(
  sweep: Sweep,
  model: CurveModel,
  evidence: Evidence,
  points: Points,
  starts: number[][]
): Solution {
  const optima = starts.map((start): Optimum => {
    const near = new Likelihood(model, evidence, points, start)
    const { place, cost } = near.optimumFrom(near.origin())
    const found = near.parametersAt(place)
    return { parameters: model.canonical?.(found) ?? found, readout: near.readoutAt(place), cost }
  })
  const best = minBy(optima, ({ cost }) => (Number.isNaN(cost) ? Infinity : cost))
  const likelihood = new Likelihood(model, evidence, points, best.parameters)
  const place = likelihood.origin(best.readout)
  const information = likelihood.informationAt(place)
  const [joint, ofShots] = [information.joint, information.ofShots].map(covarianceOf)
  const ofModel = ofShots.map((row, a) => joint[a].slice(0, row.length))
  const pulls = evidence.pulls(likelihood.curveAt(place), best.readout)
  return {
    ...best,
    likelihood,
    place,
    rivals: optima.filter((each) => each !== best),
    pulls,
    scatter: scatterOf(sweep, pulls, likelihood.slopesAt(place), ofShots),
    covariance: { joint, ofModel, ofShots }
  }
}

/** The variance of a function of the parameters, to first order, with the readout's uncertainty and the scatter. */
export function varianceAlong({ covariance, scatter }: Solution, gradient: number[]): number {
  return quadraticForm(covariance.ofModel, gradient) + scatter.addedVariance(gradient)
}
