import { normalised, sum } from '../../numerics/arrays'
import type { ShotFunction } from '../../values'
import type { Blob, Covariance } from '../robust'
import { Expectation, STATISTICS, type Cells } from './expectation'
import { Kernel } from './kernel'

export interface SharedMixture {
  blobs: Blob[]
  /** For each row of counts, the weight of each component and, last, of the outliers. */
  weights: number[][]
  logLikelihood: number
}

export interface EmSettings {
  dimensions: 1 | 2
  /** The density of outliers, of which only the weight is fitted. */
  outliers: ShotFunction
  leastVariance: number
  /** Imaginary shots in each component and in the outliers, which keep every weight above zero. */
  pseudoCount: number
  /** Whether all components have the same covariance. */
  isTied?: boolean
  /** Student's ν; 0 for Gaussians. */
  tail: number
  /** How many imaginary shots pull each covariance towards the noise of the main peaks. */
  priorShots: number
  iterations: number
  /** Stop when a step gains less log-likelihood than this. */
  tolerance: number
  /** Over-relaxation: goes this many times as far as each EM step, to converge in fewer. It must be below 2. */
  stride?: number
}

/** The first steps are long, and the last ones let any overshoot settle. */
const PLAIN_STEPS = { first: 4, last: 2 }

/** A covariance that would lose much of its area goes no further than the plain step. */
function carriedOn(from: Blob, to: Blob, stride: number): Blob {
  const on = (start: number, end: number): number => start + stride * (end - start)
  const [a, b, c] = to.covariance
  const [uu, uv, vv] = [on(from.covariance[0], a), on(from.covariance[1], b), on(from.covariance[2], c)]
  const isSound = uu > 0.8 * a && vv > 0.8 * c && uu * vv - uv * uv > 0.6 * (a * c - b * b)
  return isSound
    ? {
        centre: [on(from.centre[0], to.centre[0]), on(from.centre[1], to.centre[1])],
        covariance: [uu, uv, vv]
      }
    : to
}

/** Gives every component the mean of their covariances, weighted by their shots. */
function tied(blobs: Blob[], sums: Float64Array): Blob[] {
  const weights = normalised(blobs.map((_, k) => sums[k * STATISTICS]))
  const mean = (entry: number): number =>
    sum(blobs.map(({ covariance }, k) => weights[k] * covariance[entry]))
  const covariance: Covariance = [mean(0), mean(1), mean(2)]
  return blobs.map(({ centre }) => ({ centre, covariance }))
}

/** Expectation maximisation of components that all rows of counts share, each row with its own weights. */
export function fitSharedMixture(cells: Cells, start: Blob[], settings: EmSettings): SharedMixture {
  const { dimensions, outliers, leastVariance, pseudoCount, tail, priorShots } = settings
  const background = cells.u.map((u, i) => outliers(u, cells.v[i]))
  const width = start.length + 1
  const totals = cells.counts.map(sum)
  // A peak far narrower than the other state's must not be pulled to their mean width.
  const priors = start.map(({ covariance }) =>
    [covariance[0], covariance[2]].map((each) => Math.min(1, 4 * each))
  )

  const expectation = new Expectation(cells, background, start.length)
  const { sums, shares } = expectation
  const moved = (blob: Blob, k: number): Blob => {
    const at = k * STATISTICS
    const pulled = sums[at + 1]
    if (!(pulled > 1e-9)) return blob
    const u = sums[at + 2] / pulled
    const v = sums[at + 3] / pulled
    const shots = sums[at] + priorShots
    const uu = (sums[at + 4] - sums[at + 2] * u + priorShots * priors[k][0]) / shots
    const uv = (sums[at + 5] - sums[at + 2] * v) / shots
    const vv = (sums[at + 6] - sums[at + 3] * v + priorShots * priors[k][1]) / shots
    return { centre: [u, v], covariance: [Math.max(uu, leastVariance), uv, Math.max(vv, leastVariance)] }
  }

  let blobs = start
  const weights = new Float64Array(totals.length * width).map((_, i) =>
    i % width === start.length ? 0.01 : 0.99 / start.length
  )
  let logLikelihood = -Infinity
  for (let iteration = 0; iteration < settings.iterations; iteration++) {
    const previous = logLikelihood
    logLikelihood = expectation.run(
      blobs.map((blob) => new Kernel(blob, tail, dimensions)),
      weights
    )
    const isSettled = iteration > 5 && Math.abs(logLikelihood - previous) < settings.tolerance
    const isPlain =
      isSettled || iteration < PLAIN_STEPS.first || iteration >= settings.iterations - PLAIN_STEPS.last
    const stride = isPlain ? 1 : (settings.stride ?? 1)
    totals.forEach((total, row) => {
      const own = weights.subarray(row * width, (row + 1) * width)
      for (let k = 0; k < width; k++) {
        const share = (shares[row * width + k] + pseudoCount) / (total + width * pseudoCount)
        own[k] = stride === 1 ? share : Math.max(own[k] + stride * (share - own[k]), 0.8 * share)
      }
      if (stride > 1) for (let k = 0, all = sum(own); k < width; k++) own[k] /= all
    })
    blobs = blobs.map((blob, k) => (stride === 1 ? moved(blob, k) : carriedOn(blob, moved(blob, k), stride)))
    if (settings.isTied) blobs = tied(blobs, sums)
    if (isSettled) break
  }
  return {
    blobs,
    weights: totals.map((_, row) => Array.from(weights.subarray(row * width, (row + 1) * width))),
    logLikelihood
  }
}
