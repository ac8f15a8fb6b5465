import { clamp, sum } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import { perState, type Interval, type Pair } from '../../values'
import type { Fit } from '../cross-validation'
import type { Frame } from '../frame'
import type { Component } from '../models/model'

const APART = 3
const WIDEST_BLOB = 2

function isThirdBlob({ centre: [u, v], covariance, weight, thirdWeight }: Component, frame: Frame): boolean {
  const half = frame.separation / 2
  const nearerSpread = Math.max(1, u > 0 ? frame.spread.plus : frame.spread.minus)
  const distance = Math.hypot((u - clamp(u, -half, half)) / nearerSpread, v)
  if (thirdWeight !== undefined)
    return (
      thirdWeight > 2 * Math.max(weight.minus, weight.plus) &&
      Math.hypot((Math.abs(u) - half) / nearerSpread, v) > 1.5
    )
  const size =
    frame.dimensions === 2
      ? Math.sqrt(Math.max(0, covariance[0] * covariance[2] - covariance[1] ** 2))
      : covariance[0]
  return distance > APART && Math.sqrt(size) < WIDEST_BLOB * nearerSpread
}

/**
 * The mixture's weight in compact components away from both states and from the path of decay
 * between them; with a third prepared state, in the components that it dominates.
 */
export function leakageOf({ models, frame, physicalModel }: Fit, shots: Pair<number>): Pair<Interval> | null {
  const mixture = models.find(({ model }) => model === 'mixture')?.parameters
  // Skewed readouts have far components by nature.
  if (mixture?.form !== 'components' || physicalModel !== 'decay') return null
  const blobs = mixture.components.filter((component) => isThirdBlob(component, frame))
  return perState((state) =>
    binomialInterval(shots[state] * sum(blobs.map(({ weight }) => weight[state])), shots[state])
  )
}
