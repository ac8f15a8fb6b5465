import { fitSharedMixture } from '../calibration/models/expectation-maximisation'
import type { Blob } from '../calibration/robust'
import { clamp, dot, linearSpace, minBy, quantiles, sum, times } from '../numerics/arrays'
import { binTotals, cumulative } from '../numerics/bins'
import { joined, thinned, valuesOf } from '../shots/sample'
import { perState, type Pair } from '../values'
import type { MeanSignal } from './mean-signal'
import type { Sweep } from './sweep'
import { columnTotals, merged, runsOf, type Tally } from './tally'

// Without a calibration, the sweep's own shots show what the two states look like.

const CELLS = 160
const BINS = 16
/** In standard deviations of a cloud. Closer clouds leave little to gain over the mean signal. */
const LEAST_SEPARATION = 2.5
/** A point's shots must be wider than one cloud by this factor in variance, or they are one cloud that moves, as averages do. */
const LEAST_MIXING = 1.2
/** The lowest and the highest points, weighted as this many shots, set the scale of the heights and little else. */
const REFERENCE_SHOTS = 100

/** The two clouds' centres and their width, in cells; null unless they separate. Each row has its own mix of them. */
function twoClouds(rows: number[][], noise: number): { centres: number[]; sigma: number } | null {
  const places = times(CELLS, Number)
  const [[low], [high]] = [quantiles(places, rows[0], [0.2]), quantiles(places, rows[rows.length - 1], [0.9])]
  // The mixture's fit expects clouds about one unit wide.
  const unit = Math.max(1, high - low) / 4
  const none = new Float64Array(CELLS)
  const u = Float64Array.from(places, (place) => place / unit)
  const start = [low, high].map((centre): Blob => ({ centre: [centre / unit, 0], covariance: [1, 0, 1] }))
  const { blobs } = fitSharedMixture(
    { u, v: none, uu: none, uv: none, vv: none, counts: rows.map((row) => Float64Array.from(row)) },
    start,
    {
      ...{ dimensions: 1, isTied: true, tail: 0, leastVariance: 1 / unit ** 2 },
      ...{ pseudoCount: 0.01, priorShots: 0, iterations: 150, tolerance: 0.02 },
      outliers: () => unit / CELLS
    }
  )
  const centres = blobs.map(({ centre }) => unit * centre[0]).sort((a, b) => a - b)
  const sigma = unit * Math.sqrt(blobs[0].covariance[0])
  const areTwo = centres[1] - centres[0] > LEAST_SEPARATION * sigma && noise > LEAST_MIXING * sigma ** 2
  return areTwo ? { centres, sigma } : null
}

/** The cut whose bits follow the points' mean signal most surely. */
function bestCut(ofPoints: number[][], means: number[]): number {
  const shots = ofPoints.map(sum)
  const below = ofPoints.map(cumulative)
  const middle = dot(shots, means) / sum(shots)
  const offsets = means.map((mean) => mean - middle)
  return minBy(
    times(ofPoints[0].length - 1, (bin) => bin + 1),
    (cut) => {
      const bits = below.map((own) => own[cut])
      const noise = sum(
        bits.map((count, i) => (count + 0.5) * (1 - count / (shots[i] + 1)) * offsets[i] ** 2)
      )
      return -(dot(bits, offsets) ** 2) / noise || 0
    }
  )
}

/** Pools the shots into bins along the main direction. The heights are in the signal's units. */
export function ownTally(
  { groups, points }: Sweep,
  { direction: [alongX, alongY], means, variances }: MeanSignal
): { tally: Tally; hasClouds: boolean } {
  const few = joined(groups.map(({ sample }) => thinned(sample, Math.ceil(20_000 / groups.length))))
  const signals = valuesOf(few, (x, y) => alongX * x + alongY * y)
  const [from, to] = quantiles(signals, few.weight, [0.001, 0.999])
  const width = (to - from || 1) / (CELLS - 1)
  const cells = groups.map(({ sample: { x, y, weight } }) => {
    const cellOf = (i: number): number =>
      clamp(Math.round((alongX * x[i] + (y ? alongY * y[i] : 0) - from) / width), 0, CELLS - 1)
    return binTotals(x.length, CELLS, cellOf, weight)
  })
  const ofPoints = points.map((point) => columnTotals(point.groups.map((group) => cells[group])))
  const shots = points.map((point) => point.shots)
  const rising = times(points.length, Number).sort((a, b) => means[a] - means[b])
  const quarter = Math.ceil(points.length / 4)
  const ends: Pair<number[]> = { minus: rising.slice(0, quarter), plus: rising.slice(-quarter) }
  const rows = [ends.minus, rising.slice(quarter, -quarter), ends.plus]
    .filter((own) => own.length > 0)
    .map((own) => columnTotals(own.map((i) => ofPoints[i])))
  const hasRepeats = sum(shots) >= 2 * points.length
  const clouds = hasRepeats ? twoClouds(rows, dot(variances, shots) / sum(shots) / width ** 2) : null

  const all = columnTotals(ofPoints)
  const [first, last] = clouds
    ? [clouds.centres[0] - clouds.sigma, clouds.centres[1] + clouds.sigma]
    : quantiles(times(CELLS, Number), all, [0.05, 0.95])
  const edges = new Set(linearSpace(first, last, BINS - 1).map(Math.round))
  const runs = runsOf(all, [0, CELLS], (cell) => edges.has(cell))
  const starts = runs.length > 1 ? runs : [0, CELLS / 2]
  const binned = ofPoints.map((row) => merged(row, starts))

  const shotsOf = (own: number[]): number => sum(own.map((i) => shots[i]))
  const heights = perState((state) => sum(ends[state].map((i) => shots[i] * means[i])) / shotsOf(ends[state]))
  const reference = perState((state) => {
    const weight = Math.min(0.1, REFERENCE_SHOTS / shotsOf(ends[state]))
    return columnTotals(ends[state].map((i) => binned[i])).map((count) => weight * (count + 0.5))
  })
  const counts = cells.map((row) => merged(row, starts))
  return { tally: { counts, reference, heights, cut: bestCut(binned, means) }, hasClouds: clouds !== null }
}
