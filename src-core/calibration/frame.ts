import { joined, pick, thinned, valuesOf, type Sample } from '../shots/sample'
import { InputError } from '../errors'
import { clamp, quantiles, sum, times } from '../numerics/arrays'
import { otherState, perState, STATES, type Pair, type ShotFunction } from '../values'
import { latticeStep, saturation } from './digitiser'
import { greaterCloud } from './two-clouds'
import { blobWithin, distanceQuantile, mainBlob, medianPoint, type Blob, type Point } from './robust'

/**
 * Standard coordinates (u, v), in which every model is fitted: the noise has unit variance in both,
 * and the states sit at u = ∓separation/2. So no result depends on units, offset, sign or IQ angle.
 */
export interface Frame {
  /** 1 also for IQ data that lies on a line. */
  dimensions: 1 | 2
  origin: Point
  /** u = along · (shot − origin), and v likewise. */
  along: Point
  across: Point
  separation: number
  /** The width of each state's main peak along u. */
  spread: Pair<number>
  /** The range of u that holds all but stray shots. */
  range: [number, number]
  /** The spacing of the values along u, for data on a lattice; otherwise 0. */
  step: number
  /** The spacings of I and of Q in their own units, for IQ data on a lattice; otherwise 0. */
  grain: Point
  /** The fraction of shots that sit on the rails of a saturated signal. */
  clipped: number
  /** Whole numbers in steps of one, none negative. */
  counts: boolean
  /** Only two values occur. */
  binary: boolean
}

export const SHOTS_FOR_FRAME = 5000
const FAR = 1e9
const MOST_LISTED = 1e6
/** A state's peak counts as no narrower than this, however much wider the other is. */
const LEAST_SPREAD = 0.005

export function toU({ origin: [x0, y0], along: [a, b] }: Pick<Frame, 'origin' | 'along'>): ShotFunction {
  const numbers = Float64Array.of(a, x0, b, y0)
  return (x, y) => clamp(numbers[0] * (x - numbers[1]) + numbers[2] * (y - numbers[3]), -FAR, FAR)
}

export function toV({ origin, across }: Frame): ShotFunction {
  return toU({ origin, along: across })
}

export const BLOCK = 2048

function project(values: Float64Array, { x, y }: Sample, start: number, origin: Point, axis: Point): void {
  const x0 = +origin[0]
  const y0 = +origin[1]
  const a = +axis[0]
  const b = +axis[1]
  const far = +FAR
  for (let i = 0; i < values.length; i++) {
    const value = a * (x[start + i] - x0) + b * ((y ? y[start + i] : 0) - y0)
    values[i] = value < -far ? -far : value > far ? far : value
  }
}

/** Hands over all shots' u and v, a block at a time, which is several times quicker than `toU` and `toV` for each. */
export function inBlocks(
  sample: Sample,
  { origin, along, across }: Frame,
  visit: (u: Float64Array, v: Float64Array, start: number) => void
): void {
  const [us, vs] = [new Float64Array(BLOCK), new Float64Array(BLOCK)]
  for (let start = 0; start < sample.x.length; start += BLOCK) {
    const [u, v] = [us, vs].map((all) => all.subarray(0, sample.x.length - start))
    project(u, sample, start, origin, along)
    project(v, sample, start, origin, across)
    visit(u, v, start)
  }
}

/** The shot at (u, v). */
export function fromFrame(
  { dimensions, origin, along: [a, b], across: [c, d] }: Frame,
  u: number,
  v: number
): Point {
  if (dimensions === 1) return [origin[0] + (u * a) / (a * a + b * b), origin[1] + (u * b) / (a * a + b * b)]
  const determinant = a * d - b * c
  return [origin[0] + (d * u - b * v) / determinant, origin[1] + (a * v - c * u) / determinant]
}

/** Standard length or area for each unit of the signal's. */
export function jacobian({ dimensions, along: [a, b], across: [c, d] }: Frame): number {
  return dimensions === 1 ? Math.hypot(a, b) : Math.abs(a * d - b * c)
}

export function narrowestSpread({ spread }: Frame): number {
  return Math.min(spread.minus, spread.plus)
}

/** The longest step between neighbouring values of a lattice, in standard units. */
export function coarsestStep({ step, grain, along, across }: Pick<Frame, keyof Axes>): number {
  return Math.max(step, ...grain.map((each, axis) => each * Math.hypot(along[axis], across[axis])))
}

/** Whether the lattice is coarse enough that sums over it differ from integrals. */
export function isDiscrete(frame: Frame): boolean {
  return frame.counts || frame.step > narrowestSpread(frame) / 4
}

/** Whether a table can have an entry for each value of the lattice. A digitiser's sums may span billions. */
export function isListable({ range: [from, to], step }: Frame): boolean {
  return to - from <= MOST_LISTED * step
}

function distinctValuesUpTo(samples: Sample[], limit: number): number {
  const seen: Point[] = []
  for (const { x, y, weight } of samples) {
    for (let i = 0; i < x.length; i++) {
      if (weight?.[i] === 0 || seen.some(([a, b]) => a === x[i] && b === (y?.[i] ?? 0))) continue
      if (seen.push([x[i], y?.[i] ?? 0]) === limit) return limit
    }
  }
  return seen.length
}

function holdsCounts({ x, y, width }: Sample): boolean {
  return (
    (!y || y.every((q) => q === 0)) &&
    x.every((k) => k >= 0 && Number.isInteger(k)) &&
    (!width || width.every((w) => w === 1))
  )
}

/** A digitiser that pads its samples with zero bits gives only multiples of some number. */
function skipsNumbers({ x, width }: Sample): boolean {
  return !width && latticeStep(x) > 1
}

/** The direction of the line that all shots lie on, if they do. */
function lineThrough(pooled: Sample, centre: Point): Point | null {
  if (!pooled.y) return [1, 0]
  const radius = 1e3 * distanceQuantile(pooled, centre, 0.9) || Infinity
  const [xx, xy, yy] = blobWithin(pooled, centre, radius).covariance
  if (yy <= 1e-26 * xx) return [1, 0]
  if (xx <= 1e-26 * yy) return [0, 1]
  if ((xy / xx) * (xy / yy) < 1 - 1e-9) return null
  return [Math.sqrt(xx / (xx + yy)), Math.sign(xy) * Math.sqrt(yy / (xx + yy))]
}

type Axes = Pick<Frame, 'dimensions' | 'origin' | 'along' | 'across' | 'step' | 'grain'>

function lineAxes(samples: Pair<Sample>, [a, b]: Point, knownStep: number, leastNoise: number): Axes {
  const onLine = perState((state) => ({
    ...samples[state],
    x: valuesOf(samples[state], (x, y) => a * x + b * y),
    y: null
  }))
  const pooled = joined([onLine.minus, onLine.plus])
  const step = knownStep || (pooled.width ? 0 : latticeStep(pooled.x))
  const binWidth = pooled.width ? quantiles(pooled.width, pooled.weight, [0.5])[0] : 0
  const [low, high] = quantiles(pooled.x, pooled.weight, [0.05, 0.95])
  const floor =
    Math.max(step / 2, binWidth / 2, leastNoise) ||
    1e-4 * (high - low) ||
    distanceQuantile(pooled, [low, 0], 1) ||
    1
  const { minus, plus } = perState((state) => mainBlob(onLine[state], floor))
  const sigma = Math.sqrt((minus.covariance[0] + plus.covariance[0]) / 2)
  const scale = (plus.centre[0] >= minus.centre[0] ? 1 : -1) / sigma
  const middle = (minus.centre[0] + plus.centre[0]) / 2
  const offLine = a * (samples.minus.y?.[0] ?? 0) - b * samples.minus.x[0]
  return {
    dimensions: 1,
    origin: [a * middle - b * offLine, b * middle + a * offLine],
    along: [a * scale, b * scale],
    across: [0, 0],
    step: step / sigma,
    grain: [0, 0]
  }
}

/** `clouds` are the main peaks that have a second cloud beside them, with which they may merge along u. */
function planeAxes(
  samples: Pair<Sample>,
  pooled: Sample,
  centre: Point,
  leastNoise: number
): { axes: Axes; clouds?: Pair<Blob | null> } {
  const radius = 10 * distanceQuantile(pooled, centre, 0.9) || Infinity
  const [wideX, , wideY] = blobWithin(pooled, centre, radius).covariance
  const grain: Point = [latticeStep(pooled.x), latticeStep(pooled.y ?? pooled.x)]
  const floor = Math.max(1e-4 * Math.sqrt(Math.min(wideX, wideY)), Math.min(...grain) / 2, leastNoise)
  const trimmed = perState((state) => mainBlob(samples[state], floor))
  // The values of a coarse lattice, or the piles on a rail, would pass for clouds.
  const isSmooth = STATES.every((state) => {
    const [xx, , yy] = trimmed[state].covariance
    return Math.min(xx, yy) > (1.5 * floor) ** 2
  })
  const clouds = perState((state) =>
    isSmooth ? greaterCloud(samples[state], trimmed[state], trimmed[otherState(state)]) : null
  )
  const { minus, plus } = perState((state) => clouds[state] ?? trimmed[state])
  const [xx, xy, yy] = minus.covariance.map((entry, i) => (entry + plus.covariance[i]) / 2)
  const gap: Point = [plus.centre[0] - minus.centre[0], plus.centre[1] - minus.centre[1]]
  // Where both states lie mostly in one blob, the rest of their shots say which way + lies.
  const [from, to] = STATES.map((state) => blobWithin(samples[state], centre, radius).centre)
  const shift: Point = [to[0] - from[0], to[1] - from[1]]
  const direction = Math.hypot(...shift) > 2 * Math.hypot(...gap) ? shift : gap
  const [dx, dy] = direction[0] === 0 && direction[1] === 0 ? [1, 0] : direction
  const withUnitNoise = (a: number, b: number): Point => {
    const sigma = Math.sqrt(a * a * xx + 2 * a * b * xy + b * b * yy)
    return [a / sigma, b / sigma]
  }
  const origin: Point = [minus.centre[0] + gap[0] / 2, minus.centre[1] + gap[1] / 2]
  const across = withUnitNoise(-dy, dx)
  // The sign of v follows the data's lean, so that mirrored data gets the same frame.
  const lean =
    Math.sign(sum(valuesOf(pooled, toU({ origin, along: across })).map((v) => clamp(v, -3, 3) ** 3))) || 1
  const along = withUnitNoise(yy * dx - xy * dy, xx * dy - xy * dx)
  return {
    axes: { dimensions: 2, origin, along, across: [lean * across[0], lean * across[1]], step: 0, grain },
    clouds
  }
}

function alongU({ centre, covariance: [xx, xy, yy] }: Blob, axes: Axes): Blob {
  const [a, b] = axes.along
  return { centre: [toU(axes)(...centre), 0], covariance: [a * a * xx + 2 * a * b * xy + b * b * yy, 0, 0] }
}

/** A pile on a rail has no width, so the shots off the rails must set the scale of the noise. */
function clipping(
  samples: Pair<Sample>,
  pooled: Sample,
  counts: boolean
): { fraction: number; leastNoise: number } {
  const isClipped = saturation(pooled, counts)
  if (!isClipped) return { fraction: 0, leastNoise: 0 }
  const free = STATES.map((state) => {
    const { x, y } = samples[state]
    return pick(
      samples[state],
      times(x.length, (i) => i).filter((i) => !isClipped(x[i], y ? y[i] : 0))
    )
  })
  const widths = free
    .filter(({ x }) => x.length >= 4)
    .map((each) => distanceQuantile(each, medianPoint(each), 0.5))
  return {
    fraction: 1 - sum(free.map(({ x }) => x.length)) / pooled.x.length,
    leastNoise: widths.length > 0 ? 0.6 * Math.min(...widths) : 0
  }
}

export function frameOf(all: Pair<Sample>): Frame {
  const distinct = distinctValuesUpTo([all.minus, all.plus], 3)
  if (distinct < 2) {
    throw new InputError(
      'Every shot has the same value. Check that the signal column is the one that holds the readout.'
    )
  }
  const samples = perState((state) => thinned(all[state], SHOTS_FOR_FRAME))
  const pooled = joined([samples.minus, samples.plus])
  const counts = holdsCounts(all.minus) && holdsCounts(all.plus) && (distinct === 2 || !skipsNumbers(pooled))
  const middle = medianPoint(pooled)
  const line = lineThrough(pooled, middle)
  const { fraction: clipped, leastNoise } = clipping(samples, pooled, counts)
  const { axes, clouds } = line
    ? { axes: lineAxes(samples, line, Number(counts), leastNoise) }
    : planeAxes(samples, pooled, middle, leastNoise)
  const leastSpread = Math.max(coarsestStep(axes) / 2, leastNoise * Math.hypot(...axes.along), LEAST_SPREAD)

  const peaks = perState((state) => {
    const { weight, x, width } = samples[state]
    const u = valuesOf(samples[state], toU(axes))
    const binWidth = width ? quantiles(width, weight, [0.5])[0] * Math.abs(axes.along[0]) : 0
    const cloud = clouds?.[state]
    const blob = cloud
      ? alongU(cloud, axes)
      : mainBlob({ x: u, y: null, weight, width: null }, Math.max(leastSpread, binWidth / 2))
    const centre = blob.centre[0]
    const spread = Math.sqrt(blob.covariance[0])
    const stray = Math.max(0.002, 2.5 / (weight ? sum(weight) : x.length))
    const [low, high] = quantiles(u, weight, [stray, 1 - stray])
    const fence = Math.abs(centre) + 40
    const from = clamp(low - spread, -fence, centre - 6 * spread)
    return { centre, spread, from, to: clamp(high + spread, centre + 6 * spread, fence) }
  })
  return {
    ...axes,
    separation: Math.max(0, peaks.plus.centre - peaks.minus.centre),
    spread: perState((state) => peaks[state].spread),
    range: [Math.min(...STATES.map((s) => peaks[s].from)), Math.max(...STATES.map((s) => peaks[s].to))],
    clipped,
    counts,
    binary: distinct === 2
  }
}
