import { binCentres } from '../../numerics/bins'
import { countBetween, shotCount, thinned, valuesOf, type Sample } from '../../shots/sample'
import { clamp, linearSpace, quantiles, sum, times } from '../../numerics/arrays'
import { chiSquarePValue } from '../../numerics/significance'
import type { LogDensities } from '../../readout/readout'
import { projection, type Threshold } from '../../readout/threshold'
import { perState, STATES, type Pair } from '../../values'
import { isDiscrete, narrowestSpread, type Frame } from '../frame'
import { projectedDensities, thresholdAxis, type ThresholdAxis } from '../threshold-axis'

export interface ProjectedHistogram {
  edges: number[]
  observed: Pair<number[]>
  expected: Pair<number[]>
}

/** Pearson's χ² of both projected histograms. */
export interface Goodness {
  chiSquare: number
  bins: number
  pValue: number
  /** The fraction of shots that would have to move for the fit to be perfect, beyond what noise explains. */
  misplaced: number
}

const MOST_BINS = 160

function ownEdges({ x, width }: Sample, [from, to]: [number, number]): number[] {
  if (!width) return []
  const inside = times(x.length, (i) => i)
    .filter((i) => x[i] >= from && x[i] <= to)
    .sort((a, b) => x[a] - x[b])
  if (inside.length < 2) return []
  const merged = Math.ceil(inside.length / MOST_BINS)
  const last = inside[inside.length - 1]
  return [
    ...inside.filter((_, i) => i % merged === 0).map((i) => x[i] - width[i] / 2),
    x[last] + width[last] / 2
  ]
}

/** A histogram's own edges; else even bins over the shots, aligned with any lattice they lie on. */
export function histogramEdges(samples: Pair<Sample>, frame: Frame, threshold: Threshold): number[] {
  const axis = thresholdAxis(frame, threshold)
  const own = [samples.minus, samples.plus].map((sample) => ownEdges(sample, axis.range))
  if (own[0].length > 0 && own[0].join() === own[1].join()) return own[0]

  const ends = STATES.flatMap((state) => {
    const some = thinned(samples[state], 20_000)
    const inRange = valuesOf(some, projection(threshold)).filter(
      (signal) => signal >= axis.range[0] && signal <= axis.range[1]
    )
    return inRange.length > 0 ? quantiles(inRange, null, [0, 1]) : axis.range
  })
  const [from, to] = [Math.min(...ends), Math.max(...ends)]
  const shots = Math.min(shotCount(samples.minus), shotCount(samples.plus))
  const wanted = Math.max(
    axis.scale * narrowestSpread(frame) * clamp(3.5 / Math.cbrt(shots), 0.12, 0.6),
    (to - from) / MOST_BINS
  )
  const step = frame.step * axis.scale
  const width = step > 0 ? step * Math.ceil(wanted / step) : wanted
  const first = from - (step || width) / 2
  return times(Math.floor((to - first) / width) + 2, (i) => first + i * width)
}

/** The widths along O of one cell of the lattice that IQ data lies on. */
function grainAlong({ grain }: Frame, { angle }: Threshold): number[] {
  return [grain[0] * Math.cos(angle), grain[1] * Math.sin(angle)]
}

/** The R₂ sequence, whose multiples fill the unit square evenly. */
const DITHER = [0.7548776662466927, 0.5698402909980532]

function fractionOf(value: number): number {
  return value - Math.floor(value)
}

/** Counts shots in even bins. Those on an IQ lattice are spread over their cells, or it would beat against the bins. */
function countShots({ x, y }: Sample, frame: Frame, threshold: Threshold, edges: number[]): number[] {
  const counts = new Float64Array(edges.length - 1)
  const perUnit = counts.length / (edges[counts.length] - edges[0])
  const cos = Math.cos(threshold.angle)
  const sin = Math.sin(threshold.angle)
  const [grainI, grainQ] = grainAlong(frame, threshold)
  const isLattice = grainI !== 0 || grainQ !== 0
  const first = edges[0] + (grainI + grainQ) / 2
  for (let i = 0; i < x.length; i++) {
    const dither = isLattice ? grainI * fractionOf(i * DITHER[0]) + grainQ * fractionOf(i * DITHER[1]) : 0
    const place = (x[i] * cos + (y ? y[i] * sin : 0) + dither - first) * perUnit
    if (place >= 0 && place < counts.length) counts[place | 0]++
  }
  return Array.from(counts)
}

export function observedCounts(
  samples: Pair<Sample>,
  threshold: Threshold,
  edges: number[],
  frame: Frame
): Pair<number[]> {
  return perState((state) =>
    samples[state].weight
      ? countBetween(samples[state], projection(threshold), edges).slice(1, -1)
      : countShots(samples[state], frame, threshold, edges)
  )
}

function binProbabilities(
  logDensities: LogDensities,
  axis: ThresholdAxis,
  frame: Frame,
  from: number,
  to: number
): number[] {
  const width = to - from
  const lattice = Math.round(width / (frame.step * axis.scale))
  const points =
    isDiscrete(frame) && lattice <= 20
      ? Math.max(1, lattice)
      : clamp(
          Math.ceil((8 * width) / (axis.scale * Math.min(1, 2 * narrowestSpread(frame)))),
          2,
          frame.dimensions === 2 ? 40 : 400
        )
  const densities = binCentres(linearSpace(from, to, points + 1)).map((signal) =>
    projectedDensities(logDensities, axis, signal)
  )
  return [0, 1].map((row) => (sum(densities.map((pair) => pair[row])) * width) / points)
}

export function expectedCounts(
  logDensities: LogDensities,
  frame: Frame,
  threshold: Threshold,
  edges: number[],
  shots: Pair<number>
): Pair<number[]> {
  const axis = thresholdAxis(frame, threshold)
  // Two shifted copies add the variance that spreading the shots over their cells does.
  const blur = Math.hypot(...grainAlong(frame, threshold)) / Math.sqrt(12)
  const copies = (blur > 0.02 * axis.scale ? [-blur, blur] : [0]).map((shift) =>
    edges.slice(1).map((to, i) => binProbabilities(logDensities, axis, frame, edges[i] + shift, to + shift))
  )
  return perState((state, row) =>
    copies[0].map((_, i) => (shots[state] * sum(copies.map((bins) => bins[i][row]))) / copies.length)
  )
}

/** Joins neighbouring bins until each expects enough shots for χ² to hold. */
function joinSparse(observed: number[], expected: number[]): { observed: number; expected: number }[] {
  const bins = [{ observed: 0, expected: 0 }]
  expected.forEach((count, i) => {
    if (bins[bins.length - 1].expected >= 5) bins.push({ observed: 0, expected: 0 })
    bins[bins.length - 1].observed += observed[i]
    bins[bins.length - 1].expected += count
  })
  // A thin last bin is judged as if it expected a few shots, so that one stray does not fail a model.
  const last = bins[bins.length - 1]
  const missing = Math.max(0, 3 - last.expected)
  bins[bins.length - 1] = { observed: last.observed + missing, expected: last.expected + missing }
  return bins
}

export function goodnessOfFit({ observed, expected }: Omit<ProjectedHistogram, 'edges'>): Goodness {
  const bins = STATES.flatMap((state) => joinSparse(observed[state], expected[state]))
  const chiSquare = sum(bins.map((bin) => (bin.observed - bin.expected) ** 2 / bin.expected))
  const excess = sum(
    bins.map((bin) => Math.max(0, Math.abs(bin.observed - bin.expected) - 2 * Math.sqrt(bin.expected)))
  )
  const misplaced = excess / sum(bins.map((bin) => bin.observed))
  return { chiSquare, bins: bins.length, pValue: chiSquarePValue(chiSquare, bins.length - 2), misplaced }
}

/** With millions of shots χ² rejects every model, so the discrepancy must also be large enough to matter. */
export function isMisfit({ pValue, misplaced }: Goodness): boolean {
  return pValue < 1e-4 && misplaced > 0.002
}
