import { clamp, dot, sum, times } from '../numerics/arrays'
import { clampedInterval, percentileInterval } from '../numerics/intervals'
import { cholesky, solve } from '../numerics/linear-algebra'
import { Random } from '../numerics/random'
import { STATES, type Interval } from '../values'
import { binChances } from './binned-evidence'
import { Likelihood, type Place } from './likelihood'
import type { Reading } from './reading'
import type { Solution } from './solution'

const DRAWS = 80

/**
 * The share of the thresholded fit's shots that the soft fit does without, for the same shot noise in one parameter. Both
 * variances come from the Fisher information of one curve and one readout, so chance in the two fits does not enter.
 * A calibration counts as known, but clouds from the sweep itself have to be learned from the same shots.
 */
export function shotSaving(
  { likelihood, place, parameters, covariance }: Solution,
  index: number,
  { bits, cut, basis }: Reading,
  seed: number
): Interval | null {
  const ofBits = new Likelihood(likelihood.model, bits, likelihood.points, parameters)
  const varianceOf = (own: Likelihood, at: Place): number => {
    const information = own.informationAt(at)[basis === 'calibration' ? 'ofShots' : 'joint']
    const along = times(information.length, (a) => +(a === index))
    return solve(information, along)[index]
  }
  const savingAt = (at: Place): number => {
    const chances = binChances(likelihood.readoutAt(at))
    const readout = STATES.map((state) => sum(chances[state].slice(0, cut)))
    return 1 - varianceOf(likelihood, at) / varianceOf(ofBits, [...at.slice(0, likelihood.size), ...readout])
  }
  const { lower, pivots } = cholesky(covariance.joint)
  const random = new Random(seed)
  const draws = times(DRAWS, () => {
    const noise = pivots.map((pivot) => Math.sqrt(Math.max(0, pivot)) * random.normal())
    return savingAt(
      place.map((each, a) => clamp(each + noise[a] + dot(lower[a], noise), ...likelihood.bounds[a]))
    )
  })
  const value = savingAt(place)
  // The bits are sums of the soft bins, so they never hold more information.
  return Number.isFinite(value) ? clampedInterval(percentileInterval(value, draws), 0, 1) : null
}
