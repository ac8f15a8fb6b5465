import type { Calibration } from '../calibration/calibration'
import { countAtOrBelow, minBy, normalised, sum, times } from '../numerics/arrays'
import { binCentres, binTotals, cumulative } from '../numerics/bins'
import { Z95 } from '../numerics/elementary'
import { projection, readsPlus } from '../readout/threshold'
import { perState, STATES, type Pair } from '../values'

/** A few ranges of the signal along the threshold's axis, and last a bin for all beyond the calibration's histogram. */
export interface OutcomeBins {
  size: number
  /** A missing outcome gets `size`. */
  binOf(x: number, y: number): number
  /** The bin of a signal that is already projected on the threshold's axis. */
  rangeOf(signal: number): number
  /** The calibration's shots. */
  observed: Pair<number[]>
  /** The chances under the calibration's densities. */
  modelled: Pair<number[]>
  /** The chances for a readout during which the qubit flips. */
  midway: number[]
  /** The fraction of each bin that the calibration's threshold reads as +. */
  readPlus: number[]
}

const MOST_RANGES = 8
/** Ranges that differ by less than this fraction of all the information are merged even when there are few. */
const NEGLIGIBLE = 0.002
const MIDWAY_WEIGHT = 0.05
const QUANTILES = 400
const MOMENTS = 16

/**
 * The distribution of the signal when the qubit flips at a uniformly random time in the readout. The signal then lies
 * that fraction of the way from a quantile of one state to the same quantile of the other.
 */
export function midwayDistribution(distributions: Pair<number[]>): number[] {
  const places = perState((state) => {
    const below = cumulative(normalised(distributions[state]))
    return times(QUANTILES, (i) => {
      const level = (i + 0.5) / QUANTILES
      const bin = countAtOrBelow(below, level) - 1
      return bin + (level - below[bin]) / (below[bin + 1] - below[bin])
    })
  })
  const binOf = (item: number): number => {
    const [i, moment] = [Math.floor(item / MOMENTS), (item % MOMENTS) + 0.5]
    return Math.floor(places.minus[i] + ((places.plus[i] - places.minus[i]) * moment) / MOMENTS)
  }
  return normalised(binTotals(QUANTILES * MOMENTS, distributions.minus.length, binOf))
}

/** The first bin of each range, after greedily merging the neighbours whose merger loses the least mutual information. */
function rangeStarts(distributions: number[][]): number[] {
  const entropy = (masses: number[]): number =>
    sum(masses.map((mass) => (mass > 0 ? mass * Math.log(sum(masses) / mass) : 0)))
  const ranges = distributions[0].map((_, start) => ({
    start,
    masses: distributions.map((own) => own[start])
  }))
  const information = entropy(distributions.map(sum)) - sum(ranges.map(({ masses }) => entropy(masses)))
  const joined = (i: number): number[] => ranges[i].masses.map((mass, k) => mass + ranges[i + 1].masses[k])
  const loss = (i: number): number =>
    entropy(joined(i)) - entropy(ranges[i].masses) - entropy(ranges[i + 1].masses)
  while (ranges.length > 2) {
    const cheapest = minBy(times(ranges.length - 1, Number), loss)
    if (ranges.length <= MOST_RANGES && loss(cheapest) > NEGLIGIBLE * information) break
    ranges.splice(cheapest, 2, { start: ranges[cheapest].start, masses: joined(cheapest) })
  }
  return ranges.map(({ start }) => start)
}

/** How many labelled shots one shot is worth. Without labels it is less than one, as the width of the error's interval shows. */
function worthOfAShot({ plusShare, error, shots }: Calibration): Pair<number> {
  return perState((state) => {
    const { low, high } = error[state]
    const middle = (low + high) / 2
    return plusShare
      ? Math.min(1, (middle * (1 - middle) * (Z95 / (middle - low)) ** 2) / shots[state]) || 1
      : 1
  })
}

export function outcomeBins(calibration: Calibration): OutcomeBins {
  const { histogram, shots, threshold } = calibration
  const { edges, observed, expected } = histogram
  const chances = perState((state) => expected[state].map((count) => count / shots[state]))
  const midway = midwayDistribution(chances)
  const starts = rangeStarts([chances.minus, chances.plus, midway.map((chance) => MIDWAY_WEIGHT * chance)])
  const pooled = (values: number[], total: number): number[] => [
    ...binTotals(values.length, starts.length, (bin) => countAtOrBelow(starts, bin) - 1, values),
    Math.max(0, total - sum(values))
  ]
  const both = midway.map((_, bin) => sum(STATES.map((state) => chances[state][bin])))
  const onPlusSide = pooled(
    binCentres(edges).map((centre, bin) => (readsPlus(threshold, centre) ? both[bin] : 0)),
    0
  )
  const cuts = [...starts, midway.length].map((start) => edges[start])
  const [project, worth] = [projection(threshold), worthOfAShot(calibration)]
  const rangeOf = (signal: number): number => (countAtOrBelow(cuts, signal) || cuts.length) - 1
  return {
    size: cuts.length,
    binOf: (x, y) => (Number.isFinite(x + y) ? rangeOf(project(x, y)) : cuts.length),
    rangeOf,
    observed: perState((state) => pooled(observed[state], shots[state]).map((count) => count * worth[state])),
    modelled: perState((state) => pooled(chances[state], 1)),
    midway: pooled(midway, 0),
    readPlus: pooled(both, 0).map((chance, bin) => (chance > 0 ? onPlusSide[bin] / chance : 0.5))
  }
}
