import type { Sample } from '../shots/sample'
import { quantiles } from '../numerics/arrays'

export type Point = [number, number]
/** A symmetric 2×2 matrix. */
export type Covariance = [xx: number, xy: number, yy: number]

export interface Blob {
  centre: Point
  covariance: Covariance
}

/** The points whose dx², dx·dy and dy², in these proportions, add up to no more than the limit. */
type Ellipse = [xx: number, xy: number, yy: number, limit: number]

/** Weighted mean and covariance of the points within an ellipse. */
function blobInside({ x, y, weight }: Sample, about: Point, ellipse: Ellipse): Blob {
  const numbers = Float64Array.of(...about, ...ellipse)
  const x0 = numbers[0]
  const y0 = numbers[1]
  const a = numbers[2]
  const b = numbers[3]
  const c = numbers[4]
  const limit = numbers[5]
  let n = 0
  let sx = 0
  let sy = 0
  let xx = 0
  let xy = 0
  let yy = 0
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - x0
    const dy = y ? y[i] - y0 : 0
    if (!(a * dx * dx + b * dx * dy + c * dy * dy <= limit)) continue
    const w = weight ? weight[i] : 1
    n += w
    sx += w * dx
    sy += w * dy
    xx += w * dx * dx
    xy += w * dx * dy
    yy += w * dy * dy
  }
  if (n === 0) return { centre: about, covariance: [0, 0, 0] }
  const [mx, my] = [sx / n, sy / n]
  return {
    centre: [x0 + mx, y0 + my],
    covariance: [Math.max(0, xx / n - mx * mx), xy / n - mx * my, Math.max(0, yy / n - my * my)]
  }
}

/** Weiszfeld's step covers about half the way for a Gaussian blob, and converges if it is lengthened less than twofold. */
const STRIDE = 1.8

/** A step towards the geometric median. */
function nearerMedian({ x, weight }: Sample, y: Float64Array, from: Point, softening: number): Point {
  const x0 = +from[0]
  const y0 = +from[1]
  let n = 0
  let sx = 0
  let sy = 0
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - x0
    const dy = y[i] - y0
    const w = (weight ? weight[i] : 1) / Math.sqrt(dx * dx + dy * dy + softening)
    n += w
    sx += w * dx
    sy += w * dy
  }
  return n === 0 ? from : [x0 + (STRIDE * sx) / n, y0 + (STRIDE * sy) / n]
}

export function distanceQuantile({ x, y, weight }: Sample, from: Point, level: number): number {
  const squares = new Float64Array(x.length)
  for (let i = 0; i < x.length; i++) squares[i] = (x[i] - from[0]) ** 2 + (y ? (y[i] - from[1]) ** 2 : 0)
  return Math.sqrt(quantiles(squares, weight, [level])[0])
}

/** The geometric median: it ignores outliers and, unlike each axis's own median, turns with the plane. */
export function medianPoint(sample: Sample): Point {
  const median = (values: Float64Array): number => quantiles(values, sample.weight, [0.5])[0]
  if (!sample.y) return [median(sample.x), 0]
  let centre: Point = [median(sample.x), median(sample.y)]
  const softening = (0.01 * distanceQuantile(sample, centre, 0.5)) ** 2
  for (let i = 0, moved = Infinity; i < 12 && softening > 0 && moved > 1e-6 * softening; i++) {
    const next = nearerMedian(sample, sample.y, centre, softening)
    moved = (next[0] - centre[0]) ** 2 + (next[1] - centre[1]) ** 2
    centre = next
  }
  return centre
}

/** The mean and covariance of everything within `radius` of `centre`. */
export function blobWithin(sample: Sample, centre: Point, radius: number): Blob {
  return blobInside(sample, centre, [1, 0, 1, radius * radius])
}

/** A Gaussian trimmed at either of the cuts below keeps this share of its variance. */
const TRIMMED_VARIANCE = 0.91

/** The main peak of a state, by repeated trimming. `floor` is the least standard deviation to report. */
export function mainBlob(sample: Sample, floor: number): Blob {
  const centre = medianPoint(sample)
  const cut = sample.y ? 7.5 : 6.25
  const variance = Math.max(distanceQuantile(sample, centre, 0.5) / (sample.y ? 1.177 : 0.6745), floor) ** 2
  let blob: Blob = { centre, covariance: [variance, 0, variance] }
  for (let i = 0; i < 10; i++) {
    const [xx, xy, yy] = blob.covariance
    const determinant = xx * yy - xy * xy
    const kept = blobInside(sample, blob.centre, [yy, -2 * xy, xx, cut * determinant])
    const [a, b, c] = kept.covariance.map((entry) => entry / TRIMMED_VARIANCE)
    const along = Math.max(a * (1 + 1e-9), floor * floor)
    blob = {
      centre: kept.centre,
      covariance: [along, b, sample.y ? Math.max(c * (1 + 1e-9), floor * floor) : along]
    }
  }
  return blob
}
