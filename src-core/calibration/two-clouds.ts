import { clamp } from '../numerics/arrays'
import { quickExp } from '../numerics/quick'
import type { Sample } from '../shots/sample'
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
const ROUNDS = 30

/** Clouds of one shape. What `shares` leave is spread widely about them. */
interface Clouds {
  centres: Point[]
  shares: number[]
  covariance: Covariance
}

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

function densityOf({ centre: [x0, y0], covariance }: Blob, scale: number): (x: number, y: number) => number {
  const determinant = determinantOf(covariance)
  const [xx, xy, yy] = covariance.map((entry) => entry / determinant)
  const peak = scale / Math.sqrt(determinant)
  return (x, y) => peak * quickExp(xy * (x - x0) * (y - y0) - (yy * (x - x0) ** 2 + xx * (y - y0) ** 2) / 2)
}

/** A step of EM, with the log-likelihood before it. */
function improved(shots: Point[], whole: Blob, clouds: Clouds): Clouds & { logLikelihood: number } {
  const densities = clouds.centres.map((centre, k) =>
    densityOf({ centre, covariance: clouds.covariance }, clouds.shares[k])
  )
  const wide = densityOf(
    { centre: whole.centre, covariance: whole.covariance.map((entry) => 9 * entry) as Covariance },
    clouds.shares.reduce((left, share) => left - share, 1.001)
  )
  const sums = densities.map(() => new Float64Array(3))
  const squares = new Float64Array(3)
  const parts = new Float64Array(densities.length)
  let logLikelihood = 0
  for (const [x, y] of shots) {
    let total = wide(x, y)
    for (let k = 0; k < parts.length; k++) total += parts[k] = densities[k](x, y)
    logLikelihood += Math.log(total)
    for (let k = 0; k < parts.length; k++) {
      const share = parts[k] / total
      sums[k][0] += share
      sums[k][1] += share * x
      sums[k][2] += share * y
      squares[0] += share * x * x
      squares[1] += share * x * y
      squares[2] += share * y * y
    }
  }
  const held = sums.reduce((all, [count]) => all + count, 0)
  const within = (entry: number, a: number, b: number): number =>
    sums.reduce((left, own) => left - (own[a] * own[b]) / own[0], squares[entry]) / held
  return {
    centres: sums.map(([count, x, y]) => [x / count, y / count]),
    shares: sums.map(([count]) => count / shots.length),
    covariance: [within(0, 1, 1), within(1, 1, 2), within(2, 2, 2)],
    logLikelihood
  }
}

function fitted(
  shots: Point[],
  whole: Blob,
  centres: Point[],
  covariance: Covariance
): ReturnType<typeof improved> {
  let clouds = improved(shots, whole, {
    centres,
    shares: centres.map(() => 0.96 / centres.length),
    covariance
  })
  for (let round = 1, gain = Infinity; round < ROUNDS && gain > 0.05; round++) {
    const next = improved(shots, whole, clouds)
    gain = next.logLikelihood - clouds.logLikelihood
    clouds = next
  }
  return clouds
}

/** The greater cloud, if what passed for a state's main peak is two, and the lesser is not of decay or wrong preparation. */
export function greaterCloud({ x, y, weight }: Sample, peak: Blob, other: Blob): Blob | null {
  const excess = excessOf(peak.covariance, other.covariance)
  if (!excess || !y || weight) return null
  const inPeak = productUnder(peak.covariance)
  const shots = Array.from(x, (each, i) => from(peak.centre, [each, y[i]])).filter(
    (at) => inPeak(at, at) < 100
  )
  const whole: Blob = { centre: [0, 0], covariance: peak.covariance }
  const two = fitted(shots, whole, [excess, from(excess, whole.centre)], other.covariance)
  const one = fitted(shots, whole, [whole.centre], peak.covariance)
  const [greater, lesser] = two.shares[0] > two.shares[1] ? two.centres : two.centres.toReversed()
  const product = productUnder(two.covariance)
  const [path, step] = [from(greater, from(peak.centre, other.centre)), from(greater, lesser)]
  const along = clamp(product(step, path) / product(path, path), 0, 1)
  const aside = from([along * path[0], along * path[1]], step)
  const isSplit =
    two.logLikelihood > one.logLikelihood + CLEAR_GAIN &&
    Math.min(...two.shares) > LEAST_SHARE &&
    Math.min(product(step, step), product(path, path)) > APART.clouds ** 2 &&
    product(aside, aside) > APART.path ** 2
  return isSplit
    ? { centre: [peak.centre[0] + greater[0], peak.centre[1] + greater[1]], covariance: two.covariance }
    : null
}
