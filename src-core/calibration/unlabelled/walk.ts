import type { Values } from '../models/likelihood'
import type { Solution } from './solution'

const STRIDES = 7
const STEPS_A_STRIDE = 4
const FIRST_STRIDE = 0.2

/**
 * Pulls a quantity, given as a logarithm, up or down from a fit while the other parameters follow, until the deviance
 * reaches `ceiling`. That traces its profile likelihood along curved ridges, which standard errors miss.
 */
export function walk(
  start: Solution,
  quantity: (values: Values) => number,
  direction: number,
  ceiling: number
): Solution[] {
  const room = ceiling - start.deviance
  const origin = quantity(start.values)
  const path = [start]
  let [reached, target, tooFar] = [0, FIRST_STRIDE, Infinity]
  for (let stride = 0; stride < STRIDES; stride++) {
    const distanceOf = (values: Values): number => direction * (quantity(values) - origin)
    const [aim, length] = [target, target - reached]
    const pull = (values: Values): number => (3 * Math.sqrt(room) * (distanceOf(values) - aim)) / length
    const trial = start.mixture.fit(start.variant, path[path.length - 1].values, STEPS_A_STRIDE, pull)
    const used = Math.max(1e-9, (trial.deviance - start.deviance) / room)
    const distance = distanceOf(trial.values)
    if (used <= 1) {
      path.push(trial)
      if (used > 0.85 || distance <= 1.01 * reached) break
      reached = distance
    } else tooFar = distance
    // Where a parabola would reach the ceiling.
    const guess = Math.min(distance * Math.max(Math.sqrt(0.93 / used), 0.05), Math.max(3 * distance, aim))
    target = guess > reached && guess < tooFar ? guess : (reached + tooFar) / 2
    if (!(target > reached)) break
  }
  return path.slice(1)
}
