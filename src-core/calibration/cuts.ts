import { times } from '../numerics/arrays'
import { usefulCuts } from '../readout/cut-front'
import type { Threshold } from '../readout/threshold'
import type { Sample } from '../shots/sample'
import { perState, type Pair, type State } from '../values'
import { ALL_FOLDS, foldsExcept } from './cells'
import { countCuts, type CutCounts } from './cut-counts'
import { statesInFolds } from './folds'
import { toU, type Frame } from './frame'
import { PSEUDO_COUNT } from './models/background'
import { thresholdOf } from './threshold'
import { thresholdAxis } from './threshold-axis'

/** Cuts that trade ε₋ against ε₊, from which one is picked for a code or an estimate. */
export interface Ladder {
  /** Each cut's ε₋ and ε₊ on all shots, smoothed and never zero. */
  errors: Pair<number>[]
  /** For each fold, the cuts and `errors` of the other four, and the fraction of each state's shots that is in this fold and misread. */
  folds: { errors: Pair<number>; misread: Pair<number> }[][]
}

export interface Cuts {
  one: Ladder & { thresholds: Threshold[] }
  /** One state between two parallel cuts. */
  two: Ladder
}

/** From the single-shot threshold's angle, in standard coordinates. */
const TILTS = [-0.8, -0.45, -0.2, 0.2, 0.45, 0.8]
const MOST_RUNGS = 48
const EDGES_TO_PAIR = 50

/** Cuts, with the number of shots in some folds that each misreads: as counted, and as smoothed for choosing among them. */
interface Candidates {
  thresholds: Threshold[]
  misread(state: State, folds: number[]): Float64Array
  smoothedMisread(state: State, folds: number[]): Float64Array
}

/** The threshold turned by `tilt` in standard coordinates, so that it still crosses the axis between the peaks near the same u. */
function turned(threshold: Threshold, frame: Frame, tilt: number, sample: Sample): Threshold {
  const {
    offset,
    direction: [cos, sin]
  } = thresholdAxis(frame, threshold)
  const [{ angle, value }, [x, y]] = [threshold, frame.origin]
  const pivot = toU(frame)(x + (value - offset) * Math.cos(angle), y + (value - offset) * Math.sin(angle))
  const direction = Math.atan2(sin, cos) + tilt
  return thresholdOf([pivot * Math.cos(direction), direction], frame, sample)
}

/** Tails fall about exponentially, so counts are smoothed as logarithms, and more widely where they are few. */
function smoothed(counts: Float64Array, spread: number): Float64Array {
  const [logs, smooth] = [new Float64Array(counts.length), new Float64Array(counts.length)]
  for (let at = 0; at < logs.length; at++) logs[at] = Math.log(counts[at] + PSEUDO_COUNT)
  for (let at = 0; at < logs.length; at++) {
    const fraction = Math.min(0.8, 2 / Math.sqrt(Math.sqrt(counts[at] + 1)))
    const reach = Math.min(spread * fraction, at + 1, logs.length - at)
    let total = 0
    let weights = 0
    for (let step = (0 - Math.floor(reach - 1e-9)) | 0; step < reach; step++) {
      total += (reach - Math.abs(step)) * logs[at + step]
      weights += reach - Math.abs(step)
    }
    smooth[at] = Math.exp(total / weights)
  }
  return smooth
}

/** A state's shots at or above each edge in these folds and, last, all of them. */
function aboveIn({ above }: CutCounts, state: State, folds: number[]): Float64Array {
  const total = new Float64Array(above[state][0].length)
  for (const fold of folds) {
    const own = above[state][fold]
    for (let edge = 0; edge < total.length; edge++) total[edge] += own[edge]
  }
  return total
}

function singleCuts(counts: CutCounts, isTurned: boolean): Candidates {
  const { threshold, edges, spread } = counts
  const misread: Candidates['misread'] = (state, folds) => {
    const above = aboveIn(counts, state, folds)
    const own = above.subarray(0, edges.length)
    return (state === 'minus') === threshold.plusAbove ? own : own.map((shots) => above[edges.length] - shots)
  }
  const distances = edges.map(
    (value) => Math.abs(value - threshold.value) / (edges[edges.length - 1] - edges[0])
  )
  return {
    thresholds: edges.map((value) => ({ ...threshold, value })),
    misread,
    smoothedMisread: (state, folds) =>
      smoothed(misread(state, folds), spread).map(
        // With several angles to choose from, one would win by chance without this handicap.
        (count, edge) => count + (isTurned ? 0.5 * Math.sqrt(count + 1) : 0) + 1e-6 * distances[edge]
      )
  }
}

/** Each pair of edges is two candidates: with − between them, and then with +. */
function pairedCuts(counts: CutCounts): Candidates {
  const { threshold, edges } = counts
  const all = perState((state) => aboveIn(counts, state, ALL_FOLDS))
  const shots = (edge: number): number => all.minus[edge] + all.plus[edge]
  const filled = times(edges.length, Number).filter(
    (edge) => shots(edge) > 0 && shots(edge) < shots(edges.length)
  )
  const some = filled.filter((_, i) => i % Math.ceil(filled.length / EDGES_TO_PAIR) === 0)
  const size = Math.max(0, some.length * (some.length - 1))
  const misread: Candidates['misread'] = (state, folds) => {
    const [above, wrong] = [aboveIn(counts, state, folds), new Float64Array(size)]
    const whenInside = state === 'minus' ? 0 : 1
    for (let i = 0, at = 0; i < some.length; i++)
      for (let j = i + 1; j < some.length; j++, at += 2) {
        const between = above[some[i]] - above[some[j]]
        wrong[at + whenInside] = above[edges.length] - between
        wrong[at + 1 - whenInside] = between
      }
    return wrong
  }
  return {
    thresholds: times(size, () => threshold),
    misread,
    smoothedMisread: (state, folds) => misread(state, folds).map((count) => count + PSEUDO_COUNT)
  }
}

type Rung = Pair<number> & { family: number; cut: number }

function ladderOf(families: Candidates[], counts: CutCounts): Cuts['one'] {
  const shotsIn = (folds: number[]): Pair<number> =>
    perState((state) => aboveIn(counts, state, folds)[counts.edges.length])
  const front = (folds: number[]): Rung[] => {
    const [shots, judged] = [shotsIn(folds), [] as Rung[]]
    families.forEach(({ smoothedMisread }, family) => {
      const { minus, plus } = perState((state) => smoothedMisread(state, folds))
      for (let cut = 0; cut < minus.length; cut++)
        judged.push({
          minus: minus[cut] / (shots.minus + 1),
          plus: plus[cut] / (shots.plus + 1),
          family,
          cut
        })
    })
    return usefulCuts(judged, MOST_RUNGS)
  }
  const rounded = (fraction: (state: State) => number): Pair<number> =>
    perState((state) => Number(fraction(state).toPrecision(5)))
  const [all, best] = [shotsIn(ALL_FOLDS), front(ALL_FOLDS)]
  return {
    thresholds: best.map(({ family, cut }) => families[family].thresholds[cut]),
    errors: best.map((each) => rounded((state) => each[state])),
    folds: ALL_FOLDS.map((fold) => {
      const wrong = families.map(({ misread }) => perState((state) => misread(state, [fold])))
      return front(foldsExcept(fold)).map((each) => ({
        errors: rounded((state) => each[state]),
        misread: rounded((state) => wrong[each.family][state][each.cut] / all[state])
      }))
    })
  }
}

/** The cuts worth trying beside the single-shot threshold. No model enters. */
export function cutsOf(samples: Pair<Sample>, frame: Frame, threshold: Threshold, seed: number): Cuts {
  const folded = statesInFolds(samples, seed)
  const straight = countCuts(folded, frame, threshold)
  const tilts = frame.dimensions === 2 && samples.minus.y ? TILTS : []
  const others = tilts.map((tilt) =>
    singleCuts(countCuts(folded, frame, turned(threshold, frame, tilt, samples.minus)), true)
  )
  const { errors, folds } = ladderOf([pairedCuts(straight)], straight)
  return { one: ladderOf([singleCuts(straight, false), ...others], straight), two: { errors, folds } }
}
