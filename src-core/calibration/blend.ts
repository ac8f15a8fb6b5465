import { sum, times } from '../numerics/arrays'
import { quickExp } from '../numerics/quick'
import type { LogDensities } from '../readout/readout'
import type { BinnedShots } from './cells'
import type { Frame } from './frame'
import { modelNamed } from './models'
import type { Parameters } from './models/model'

/** One fitted model and its weight in the calibration's densities. */
export interface Member {
  model: string
  weight: number
  parameters: Parameters
}

/** The members' weighted mean density, in standard coordinates. */
export function blendedLogDensities(members: Member[], frame: Frame): LogDensities {
  const densities = members.map(({ model, parameters }) => modelNamed(model).logDensities(parameters, frame))
  if (members.length === 1) return densities[0]
  return (u, v, out) => {
    let minus = 0
    let plus = 0
    for (let i = 0; i < members.length; i++) {
      densities[i](u, v, out)
      minus += members[i].weight * quickExp(out[0])
      plus += members[i].weight * quickExp(out[1])
    }
    out[0] = Math.log(minus)
    out[1] = Math.log(plus)
  }
}

/** ln P(O|−) and ln P(O|+), in turn, at each point (u, v), under the densities that `densitiesFor` gives for it. */
export function logDensitiesAt(
  { u, v }: Record<'u' | 'v', ArrayLike<number>>,
  densitiesFor: (point: number) => LogDensities
): Float64Array {
  const [logs, out] = [new Float64Array(2 * u.length), new Float64Array(2)]
  for (let point = 0; point < u.length; point++) {
    densitiesFor(point)(u[point], v[point], out)
    logs[2 * point] = out[0]
    logs[2 * point + 1] = out[1]
  }
  return logs
}

const WEIGHT_STEPS = 10

function weightGrid(members: number, left = WEIGHT_STEPS): number[][] {
  if (members === 1) return [[left / WEIGHT_STEPS]]
  return times(left + 1, (first) =>
    weightGrid(members - 1, left - first).map((rest) => [first / WEIGHT_STEPS, ...rest])
  ).flat()
}

/** The log loss of a blend, summed over the shots with both states weighted equally. */
function summedLogLoss(weights: number[], densities: Float64Array[], { space, totals }: BinnedShots): number {
  const losses = [0, 0]
  for (let cell = 0; cell < space.u.length; cell++) {
    let minus = 0
    let plus = 0
    for (let i = 0; i < weights.length; i++) {
      minus += weights[i] * densities[i][2 * cell]
      plus += weights[i] * densities[i][2 * cell + 1]
    }
    if (space.counts[0][cell] > 0) losses[0] += space.counts[0][cell] * Math.log(1 + plus / minus)
    if (space.counts[1][cell] > 0) losses[1] += space.counts[1][cell] * Math.log(1 + minus / plus)
  }
  return (losses[0] / totals[0] + losses[1] / totals[1]) * Math.min(totals[0], totals[1])
}

/**
 * Weighs every blend on a grid by its likelihood on the held-out folds, and takes the mean. With few
 * shots that hedges; with many it picks the best. `logs[fold][model]` are held-out log-densities.
 */
export function blendWeights(logs: Float64Array[][], heldOut: BinnedShots[]): (folds: number[]) => number[] {
  // A baseline comes alone, and its densities may underflow.
  if (logs[0].length === 1) return () => [1]
  const grid = weightGrid(logs[0].length)
  const losses = logs.map((models, fold) => {
    const densities = models.map((model) => model.map(Math.exp))
    return grid.map((weights) => summedLogLoss(weights, densities, heldOut[fold]))
  })
  return (folds) => {
    const total = grid.map((_, point) => sum(folds.map((fold) => losses[fold][point])))
    const least = Math.min(...total)
    const belief = total.map((loss) => Math.exp(least - loss))
    return grid[0].map(
      (_, member) => sum(grid.map((weights, point) => weights[member] * belief[point])) / sum(belief)
    )
  }
}
