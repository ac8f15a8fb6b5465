import { clamp, dot, normalised, sum, times } from '../numerics/arrays'
import { binomialInterval, meanInterval, normalInterval } from '../numerics/intervals'
import { softPlus } from '../numerics/special'
import { mixLaws, thresholdErrors, type Channel, type Law } from '../readout/channel'
import {
  logLikelihoodRatio,
  MAX_LLR,
  projection,
  readsPlus,
  type LogDensities,
  type ShotFunction,
  type Threshold
} from '../readout/readout'
import { otherState, perState, type Interval, type Pair } from '../values'
import type { FoldedSample } from './folds'
import { isDiscrete, narrowestSpread, toU, toV, type Frame } from './frame'
import { PSEUDO_COUNT } from './models/background'

/** How each state's shots score under fits that never saw them. The weights are numbers of shots. */
export type Scores = Pair<Law>

const ATOMS_PER_UNIT = 48
const ATOMS_A_SIDE = Math.ceil(ATOMS_PER_UNIT * Math.sqrt(MAX_LLR))
const TABULATE_FROM = 100_000

/** Interpolates a smooth LLR between nodes that are filled in on first use. */
function tabulated(llrAt: ShotFunction, frame: Frame): ShotFunction {
  const isPlane = frame.dimensions === 2
  const [from, to] = frame.range
  const perU = Math.min((isPlane ? 6 : 32) / narrowestSpread(frame), 2000 / (to - from))
  const perV = isPlane ? 2 : 0
  const columns = Math.ceil((to - from) * perU) + 2
  const rows = 12 * perV + 2
  const table = new Float64Array(columns * rows).fill(NaN)
  const node = (column: number, row: number): number => {
    const known = table[column * rows + row]
    return known === known
      ? known
      : (table[column * rows + row] = llrAt(from + column / perU, isPlane ? row / perV - 6 : 0))
  }
  return (u, v) => {
    if (!(u > from && u < to && v > -6 && v < 6)) return llrAt(u, v)
    const column = ((u - from) * perU) | 0
    const row = ((v + 6) * perV) | 0
    const du = (u - from) * perU - column
    const dv = (v + 6) * perV - row
    const lower = node(column, row) * (1 - du) + node(column + 1, row) * du
    return lower * (1 - dv) + (node(column, row + 1) * (1 - du) + node(column + 1, row + 1) * du) * dv
  }
}

/** Data on a lattice repeats a few values. */
function remembered(llrAt: ShotFunction): ShotFunction {
  const known = new Map<number, number>()
  return (u, v) => known.get(u) ?? (known.set(u, llrAt(u, v)).get(u) as number)
}

/** The LLR at (u, v), by the fastest route that is accurate for this many shots. */
export function bulkLlr(logDensities: LogDensities, frame: Frame, shots: number): ShotFunction {
  const llrAt = logLikelihoodRatio(logDensities)
  if (isDiscrete(frame)) return remembered(llrAt)
  return shots >= TABULATE_FROM ? tabulated(llrAt, frame) : llrAt
}

function scoreState(sample: FoldedSample, frame: Frame, llrs: ShotFunction[], thresholds: Threshold[]): Law {
  const { x, y, weight, fold } = sample
  const uOf = toU(frame)
  const vOf = toV(frame)
  const projections = thresholds.map(projection)
  const sums = new Float64Array((2 * ATOMS_A_SIDE + 1) * 2 * 3)
  for (let i = 0; i < x.length; i++) {
    const q = y ? y[i] : 0
    const count = weight ? weight[i] : 1
    const u = uOf(x[i], q)
    const llr = llrs[fold[i]](u, vOf(x[i], q))
    const bit = readsPlus(thresholds[fold[i]], projections[fold[i]](x[i], q)) ? 1 : 0
    const level = (ATOMS_PER_UNIT * Math.sqrt(Math.abs(llr)) + 0.5) | 0
    const at = 3 * (2 * (ATOMS_A_SIDE + (llr < 0 ? -level : level)) + bit)
    sums[at] += count
    sums[at + 1] += count * llr
    sums[at + 2] += count * u
  }
  const atoms = times(sums.length / 3, (atom) => atom).filter((atom) => sums[3 * atom] > 0)
  return {
    llr: atoms.map((atom) => sums[3 * atom + 1] / sums[3 * atom]),
    weight: atoms.map((atom) => sums[3 * atom]),
    bit: atoms.map((atom) => atom % 2),
    signal: atoms.map((atom) => sums[3 * atom + 2] / sums[3 * atom])
  }
}

/** Scores every shot with the densities and the threshold of its own fold, and pools nearly equal scores. */
export function scoreShots(
  samples: Pair<FoldedSample>,
  frame: Frame,
  densities: LogDensities[],
  thresholds: Threshold[]
): Scores {
  const llrs = densities.map((each) => bulkLlr(each, frame, samples.minus.x.length + samples.plus.x.length))
  return perState((state) => scoreState(samples[state], frame, llrs, thresholds))
}

export function scoredShots(scores: Scores): Pair<number> {
  return perState((state) => sum(scores[state].weight))
}

/** The scores as probabilities. A state that was never misread gets half a misread shot, never an error of zero. */
export function scoresAsChannel(scores: Scores): Channel {
  const misread = thresholdErrors(scores)
  const laws = perState((state) => ({ ...scores[state], weight: normalised(scores[state].weight) }))
  return perState((state) =>
    misread[state] > 0
      ? laws[state]
      : mixLaws(laws[state], laws[otherState(state)], PSEUDO_COUNT / (scoredShots(scores)[state] + 1))
  )
}

export interface SingleShotErrors extends Pair<Interval> {
  mean: Interval
}

export function singleShotErrors(scores: Scores): SingleShotErrors {
  const shots = scoredShots(scores)
  const misread = thresholdErrors(scores)
  const best = thresholdErrors(scoresAsChannel(scores))
  const errors = perState((state) => {
    const { low, high } = binomialInterval(misread[state], shots[state])
    return { value: clamp(best[state], low, high), low, high }
  })
  return { ...errors, mean: meanInterval(errors) }
}

/** The mean of log₂(1 + e^(∓LLR)) with equal priors, in bits. Guessing scores 1. */
export function logLoss(scores: Scores): Interval {
  return meanInterval(
    perState((state) => {
      const { llr, weight } = scores[state]
      const shots = sum(weight)
      const losses = llr.map((value) => softPlus(state === 'plus' ? -value : value) / Math.LN2)
      const mean = dot(losses, weight) / shots
      const interval = normalInterval(
        mean,
        Math.sqrt(
          dot(
            losses.map((loss) => (loss - mean) ** 2),
            weight
          )
        ) / shots
      )
      return { ...interval, low: Math.max(0, interval.low) }
    })
  )
}
