import { sum } from '../../numerics/arrays'
import type { Cells } from '../cells'
import { coarsestStep, narrowestSpread, type Frame } from '../frame'
import type { Blob } from '../robust'
import { outlierDensity, PSEUDO_COUNT } from './background'
import { Kernel } from './components'

export interface SharedMixture {
  blobs: Blob[]
  /** For each row of counts, the weight of each component and, last, of the outliers. */
  weights: number[][]
  logLikelihood: number
}

export interface EmSettings {
  /** Student's ν; 0 for Gaussians. */
  tail: number
  /** How many imaginary shots pull each covariance towards the noise of the main peaks. */
  priorShots: number
  iterations: number
  /** Stop when a step gains less log-likelihood than this. */
  tolerance: number
}

const STATISTICS = 7

/** The E step: adds each component's moments to `sums` and its share of each row to `shares`. */
function expect(
  cells: Cells,
  kernels: Kernel[],
  weights: Float64Array,
  background: Float64Array,
  sums: Float64Array,
  shares: Float64Array
): number {
  const { u, v, uu, uv, vv, counts } = cells
  const size = kernels.length
  const density = new Float64Array(size + 1)
  const distance = new Float64Array(size)
  const owned = new Float64Array(size + 1)
  let logLikelihood = 0
  for (let i = 0; i < u.length; i++) {
    for (let k = 0; k < size; k++) {
      distance[k] = kernels[k].squaredDistance(u[i], v[i])
      density[k] = kernels[k].density(distance[k])
      owned[k] = 0
    }
    density[size] = background[i]
    for (let row = 0, at = 0; row < counts.length; row++, at += size + 1) {
      const count = counts[row][i]
      if (count === 0) continue
      let total = 0
      for (let k = 0; k <= size; k++) total += weights[at + k] * density[k]
      logLikelihood += count * Math.log(total)
      const scale = count / total
      for (let k = 0; k <= size; k++) {
        const share = scale * weights[at + k] * density[k]
        shares[at + k] += share
        owned[k] += share
      }
    }
    const squareU = u[i] * u[i] + uu[i]
    const product = u[i] * v[i] + uv[i]
    const squareV = v[i] * v[i] + vv[i]
    for (let k = 0, at = 0; k < size; k++, at += STATISTICS) {
      const pulled = owned[k] * kernels[k].pull(distance[k])
      sums[at] += owned[k]
      sums[at + 1] += pulled
      sums[at + 2] += pulled * u[i]
      sums[at + 3] += pulled * v[i]
      sums[at + 4] += pulled * squareU
      sums[at + 5] += pulled * product
      sums[at + 6] += pulled * squareV
    }
  }
  return logLikelihood
}

/** Fits components that all states share, each state with its own weights, from the given start. */
export function fitSharedMixture(
  cells: Cells,
  frame: Frame,
  start: Blob[],
  settings: EmSettings
): SharedMixture {
  const { tail, priorShots } = settings
  const stray = outlierDensity(frame)
  const background = cells.u.map((u, i) => stray(u, cells.v[i]))
  const width = start.length + 1
  const totals = cells.counts.map(sum)
  // Narrower than this, a component could collapse on one value of a lattice.
  const leastVariance = Math.max(0.2 * coarsestStep(frame) ** 2, 0.04 * narrowestSpread(frame) ** 2)
  // A peak far narrower than the other state's must not be pulled to their mean width.
  const priors = start.map(({ covariance }) =>
    [covariance[0], covariance[2]].map((each) => Math.min(1, 4 * each))
  )

  let blobs = start
  let weights = new Float64Array(totals.length * width).map((_, i) =>
    i % width === start.length ? 0.01 : 0.99 / start.length
  )
  let logLikelihood = -Infinity
  for (let iteration = 0; iteration < settings.iterations; iteration++) {
    const sums = new Float64Array(start.length * STATISTICS)
    const shares = new Float64Array(weights.length)
    const previous = logLikelihood
    logLikelihood = expect(
      cells,
      blobs.map((blob) => new Kernel(blob, tail, frame.dimensions)),
      weights,
      background,
      sums,
      shares
    )
    weights = shares.map(
      (share, i) => (share + PSEUDO_COUNT) / (totals[Math.floor(i / width)] + width * PSEUDO_COUNT)
    )
    blobs = blobs.map((blob, k): Blob => {
      const [shots, pulled, su, sv, suu, suv, svv] = sums.subarray(k * STATISTICS)
      if (!(pulled > 1e-9)) return blob
      const [u, v] = [su / pulled, sv / pulled]
      const shrunk = (scatter: number, prior: number): number =>
        (scatter + priorShots * prior) / (shots + priorShots)
      const [uu, vv] = [suu - su * u, svv - sv * v].map((scatter, axis) =>
        Math.max(shrunk(scatter, priors[k][axis]), leastVariance)
      )
      return { centre: [u, v], covariance: [uu, shrunk(suv - su * v, 0), vv] }
    })
    if (iteration > 5 && Math.abs(logLikelihood - previous) < settings.tolerance) break
  }
  return {
    blobs,
    weights: totals.map((_, row) => Array.from(weights.subarray(row * width, (row + 1) * width))),
    logLikelihood
  }
}
