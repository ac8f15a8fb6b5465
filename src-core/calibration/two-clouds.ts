import { clamp } from '../numerics/arrays'
import type { Sample } from '../shots/sample'
import { fitSharedMixture, type SharedMixture } from './models/expectation-maximisation'
import { Kernel } from './models/kernel'
import type { Blob, Covariance, Point } from './robust'

// Trimming takes two clouds for one wide peak once the lesser holds about a quarter of a state's shots, as where a
// strong readout drives the qubit to a higher level. The other state shows how wide one cloud is.

/** The least ratio of the two states' variances, in some direction, that is worth a search. */
const WIDER = 1.4
/** In noise widths: between the clouds, and from the lesser one to the path of decay. */
const APART = { clouds: 2.4, path: 2 }
const LEAST_SHARE = 0.08
/** In log-likelihood. */
const CLEAR_GAIN = 12

function determinantOf([xx, xy, yy]: Covariance): number {
  return xx * yy - xy * xy
}

/** The scalar product under which this noise has unit variance. */
function productUnder(noise: Covariance): (a: Point, b: Point) => number {
  const [xx, xy, yy] = noise.map((entry) => entry / determinantOf(noise))
  return (a, b) => yy * a[0] * b[0] - xy * (a[0] * b[1] + a[1] * b[0]) + xx * a[1] * b[1]
}

function from(start: Point, end: Point): Point {
  return [end[0] - start[0], end[1] - start[1]]
}

/** The direction in which `own` exceeds `other` most, as long as that excess; null if it is slight. */
function excessOf(own: Covariance, other: Covariance): Point | null {
  const middle = (own[0] * other[2] + own[2] * other[0] - 2 * own[1] * other[1]) / (2 * determinantOf(other))
  const gap = Math.sqrt(Math.max(0, middle ** 2 - determinantOf(own) / determinantOf(other)))
  if (!(middle + gap > WIDER * Math.max(1, middle - gap))) return null
  const [xx, xy, yy] = own.map((entry, i) => entry - (middle - gap) * other[i])
  return [Math.sqrt(Math.max(0, xx)), Math.sqrt(Math.max(0, yy)) * (xy < 0 ? -1 : 1)]
}

/** Fits clouds of one shape, from each start, to the shots near a peak. Their centres are relative to the peak's. */
function cloudsFrom(
  starts: Blob[][],
  x: Float64Array,
  y: Float64Array,
  { centre, covariance }: Blob
): SharedMixture[] {
  const wide = new Kernel(
    { centre: [0, 0], covariance: covariance.map((each) => 9 * each) as Covariance },
    0,
    2
  )
  const [du, dv] = [x, y].map((values, axis) => values.map((value) => value - centre[axis]))
  // Within 10 standard deviations of the peak.
  const isNear = (_: number, i: number): boolean => 9 * wide.squaredDistance(du[i], dv[i]) < 100
  const [u, v] = [du.filter(isNear), dv.filter(isNear)]
  const none = new Float64Array(u.length)
  const shots = { u, v, uu: none, uv: none, vv: none, counts: [none.map(() => 1)] }
  return starts.map((start) =>
    fitSharedMixture(shots, start, {
      ...{ dimensions: 2, isTied: true, tail: 0, leastVariance: 0 },
      ...{ pseudoCount: 0.5, priorShots: 0, iterations: 30, tolerance: 0.05 },
      outliers: (a, b) => wide.density(wide.squaredDistance(a, b))
    })
  )
}

/** The greater cloud, if what passed for a state's main peak is two, and the lesser is not of decay or wrong preparation. */
export function greaterCloud({ x, y, weight }: Sample, peak: Blob, other: Blob): Blob | null {
  const excess = excessOf(peak.covariance, other.covariance)
  if (!excess || !y || weight) return null
  const halves = [excess, from(excess, [0, 0])].map((centre) => ({ centre, covariance: other.covariance }))
  const [two, one] = cloudsFrom([halves, [{ ...peak, centre: [0, 0] }]], x, y, peak)
  const [[first, second]] = two.weights
  const [{ centre: greater, covariance }, { centre: lesser }] =
    first > second ? two.blobs : two.blobs.toReversed()
  const product = productUnder(covariance)
  const [path, step] = [from(greater, from(peak.centre, other.centre)), from(greater, lesser)]
  const along = clamp(product(step, path) / product(path, path), 0, 1)
  const aside = from([along * path[0], along * path[1]], step)
  const isSplit =
    two.logLikelihood > one.logLikelihood + CLEAR_GAIN &&
    Math.min(first, second) > LEAST_SHARE &&
    Math.min(product(step, step), product(path, path)) > APART.clouds ** 2 &&
    product(aside, aside) > APART.path ** 2
  return isSplit ? { centre: [peak.centre[0] + greater[0], peak.centre[1] + greater[1]], covariance } : null
}
