import { sum } from './arrays'

/** For populations p, writes ∂ ln L/∂p over the number of shots for the states in `active`, and returns ln L. */
export type Gradient = (populations: Float64Array, active: Int32Array, out: Float64Array) => number

/** The search ends when so many steps together gain less than this in ln L. */
const CLOSE_ENOUGH = { steps: 6, gain: 0.005 }
const MOST_STEPS = 600
const LONGEST_STRIDE = 30

/**
 * The maximum-likelihood populations of states whose densities are known, by over-relaxed expectation maximisation.
 * `start` may leave the simplex. `work` bounds the steps times the states whose population is not yet zero.
 */
export function mixtureWeights(
  start: ArrayLike<number>,
  shots: number,
  gradientAt: Gradient,
  work = Infinity
): number[] {
  const floor = 0.3 / shots + 1e-4 / start.length
  const normalised = (values: Float64Array): Float64Array => {
    const total = sum(values)
    return values.map((value) => value / total)
  }
  let populations = normalised(Float64Array.from(start, (p) => Math.max(p, floor)))
  let active = Int32Array.from(populations.keys())
  let slopes = new Float64Array(start.length)
  let logLikelihood = gradientAt(populations, active, slopes)
  const history: number[] = []
  for (let step = 0, stride = 1, left = work; step < MOST_STEPS && (left > 0 || step < 12); step++) {
    if (logLikelihood - history[history.push(logLikelihood) - 1 - CLOSE_ENOUGH.steps] < CLOSE_ENOUGH.gain)
      break
    const next = normalised(populations.map((p, state) => p && p * Math.min(slopes[state] ** stride, 1e3)))
    const nextSlopes = new Float64Array(start.length)
    const nextLogLikelihood = gradientAt(next, active, nextSlopes)
    left -= active.length
    if (stride > 1 && !(nextLogLikelihood >= logLikelihood)) {
      stride = 1
      continue
    }
    stride = Math.min(1.6 * stride, LONGEST_STRIDE)
    ;[populations, slopes, logLikelihood] = [next, nextSlopes, nextLogLikelihood]
    const isGone = (state: number): boolean => populations[state] * shots < 1e-4 && slopes[state] < 1
    for (const state of active) if (isGone(state)) populations[state] = 0
    active = active.filter((state) => populations[state] > 0)
  }
  // The steps only ever approach a population of zero.
  return Array.from(
    normalised(populations.map((p, state) => (p * shots < 0.05 && slopes[state] < 1 ? 0 : p)))
  )
}
