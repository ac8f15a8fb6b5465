import { dot, sum, times } from '../numerics/arrays'
import { chiSquarePValue, studentPValue } from '../numerics/significance'
import { normalCdf, normalQuantile } from '../numerics/special'
import { totalPull, type Pull } from './evidence'
import type { CurveFit } from './result'

/** From this many sequences or repeats on, a point has a scatter of its own. */
const FEWEST_REPEATS = 3
const MOST_PERIODS = 500

/** A point's variance: that of its shots, or that between its groups if it is more. */
export function varianceOf(pulls: Pull[]): number {
  const { score, information } = totalPull(pulls)
  if (pulls.length < FEWEST_REPEATS) return 1 / information
  const squares = pulls.map((own) => (own.score - (own.information * score) / information) ** 2)
  return Math.max(1 / information, (sum(squares) * pulls.length) / (pulls.length - 1) / information ** 2)
}

/** The chance that independent residuals of any size follow their neighbours, or one wave, as closely as these. */
function patternPValue(residuals: number[]): number {
  const count = residuals.length
  const power = dot(residuals, residuals)
  const products = residuals.slice(1).map((each, i) => each * residuals[i])
  // The products' own squares give the variance, so that uneven scatter is not taken for a pattern.
  const spread = Math.max(Math.sqrt(dot(products, products)), power / Math.sqrt(count))
  const ofNeighbours = normalCdf(-sum(products) / spread)
  const waves = times(Math.min(count >> 1, MOST_PERIODS), (k) => {
    const along = (wave: (angle: number) => number): number =>
      sum(residuals.map((each, i) => each * wave((2 * Math.PI * (k + 1) * i) / count)))
    return ((2 * (k + 1) === count ? 1 : 2) * (along(Math.cos) ** 2 + along(Math.sin) ** 2)) / (count * power)
  })
  // Fisher's test for the largest share of a periodogram.
  const ofWaves = waves.length * Math.max(0, 1 - Math.max(...waves)) ** (count / 2 - 1)
  return Math.min(1, 2 * ofNeighbours, 2 * ofWaves) || (power > 0 ? 0 : 1)
}

/**
 * A model fails if the residuals exceed shot noise and are also systematic. Where points were repeated, that means larger
 * than the repeats' scatter allows, and otherwise forming a pattern. `ofCurve` is what the scatter adds to the fitted
 * curve's variance at each point.
 */
export function goodnessOf(pulls: Pull[][], parameters: number, ofCurve: number[]): CurveFit['goodness'] {
  const totals = pulls.map(totalPull)
  const residuals = totals.map(({ score, information }) => score / Math.sqrt(information))
  const chiSquare = dot(residuals, residuals)
  const degreesOfFreedom = Math.max(0, pulls.length - parameters)
  const beyondRepeats = (): number => {
    const normal = totals.map(({ score, information }, i) => {
      const t = score / information / Math.sqrt(varianceOf(pulls[i]) + ofCurve[i])
      return normalQuantile(Math.max(1e-300, studentPValue(t, pulls[i].length - 1) / 2))
    })
    return chiSquarePValue(dot(normal, normal), degreesOfFreedom)
  }
  const ofPattern = pulls.every((own) => own.length >= FEWEST_REPEATS)
    ? beyondRepeats()
    : patternPValue(residuals)
  return {
    pValue: Math.max(chiSquarePValue(chiSquare, degreesOfFreedom), ofPattern),
    chiSquare,
    degreesOfFreedom
  }
}
