import type { Sample } from '../shots/sample'
import { quantiles } from '../numerics/arrays'

export type Point = [number, number]
/** A symmetric 2×2 matrix. */
export type Covariance = [xx: number, xy: number, yy: number]

export interface Blob {
  centre: Point
  covariance: Covariance
}

/** Weighted mean and covariance of the points that `weightOf` keeps. */
function weightedBlob(
  { x, y, weight }: Sample,
  about: Point,
  weightOf: (dx: number, dy: number) => number
): Blob {
  let [n, sx, sy, xx, xy, yy] = [0, 0, 0, 0, 0, 0]
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - about[0]
    const dy = y ? y[i] - about[1] : 0
    const w = weightOf(dx, dy) * (weight ? weight[i] : 1)
    if (w === 0) continue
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
    centre: [about[0] + mx, about[1] + my],
    covariance: [Math.max(0, xx / n - mx * mx), xy / n - mx * my, Math.max(0, yy / n - my * my)]
  }
}

export function distanceQuantile({ x, y, weight }: Sample, from: Point, level: number): number {
  const squares = x.map((value, i) => (value - from[0]) ** 2 + (y ? (y[i] - from[1]) ** 2 : 0))
  return Math.sqrt(quantiles(squares, weight, [level])[0])
}

/** The geometric median: it ignores outliers and, unlike each axis's own median, turns with the plane. */
export function medianPoint(sample: Sample): Point {
  const median = (values: Float64Array): number => quantiles(values, sample.weight, [0.5])[0]
  if (!sample.y) return [median(sample.x), 0]
  let centre: Point = [median(sample.x), median(sample.y)]
  const softening = (0.01 * distanceQuantile(sample, centre, 0.5)) ** 2
  for (let i = 0; i < 20 && softening > 0; i++) {
    centre = weightedBlob(sample, centre, (dx, dy) => 1 / Math.sqrt(dx * dx + dy * dy + softening)).centre
  }
  return centre
}

/** The mean and covariance of everything within `radius` of `centre`. */
export function blobWithin(sample: Sample, centre: Point, radius: number): Blob {
  return weightedBlob(sample, centre, (dx, dy) => Number(dx * dx + dy * dy <= radius * radius))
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
    const kept = weightedBlob(sample, blob.centre, (dx, dy) =>
      Number(yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy <= cut * determinant)
    )
    const [a, b, c] = kept.covariance.map((entry) => entry / TRIMMED_VARIANCE)
    const along = Math.max(a * (1 + 1e-9), floor * floor)
    blob = {
      centre: kept.centre,
      covariance: [along, b, sample.y ? Math.max(c * (1 + 1e-9), floor * floor) : along]
    }
  }
  return blob
}
