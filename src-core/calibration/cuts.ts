import { times } from '../numerics/arrays'
import { usefulCuts } from '../readout/cut-front'
import type { Threshold } from '../readout/threshold'
import type { Sample } from '../shots/sample'
import { perState, type Pair, type State } from '../values'
import { ALL_FOLDS, foldsExcept } from './cells'
import { countCuts, type CutCounts } from './cut-counts'
import { statesInFolds } from './folds'
import { fromFrame, toU, type Frame } from './frame'
import { PSEUDO_COUNT } from './models/background'

/** Cuts that trade ε₋ against ε₊, from which one is picked for a code or an estimate. */
export interface Ladder {
  /** As all shots show them, with guarded tails. */
  errors: Pair<number>[]
  /** The same from each four folds, with the share of each state that is in the fifth and misread. */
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

/** Cuts, each with the shots of some folds that it misreads. `guesses` are what they are judged by. */
interface Candidates {
  thresholds: Threshold[]
  misread(state: State, folds: number[]): Float64Array
  guesses(state: State, folds: number[]): Float64Array
}

function turned({ angle, value }: Threshold, frame: Frame, tilt: number): Threshold {
  const signalAt = (u: number, v: number, own: number): number => {
    const [x, y] = fromFrame(frame, u, v)
    return x * Math.cos(own) + y * Math.sin(own)
  }
  const [origin, alongU, alongV] = [signalAt(0, 0, angle), signalAt(1, 0, angle), signalAt(0, 1, angle)]
  const direction = Math.atan2(alongV - origin, alongU - origin) + tilt
  const [x, y] = [0, 1].map(
    (part) => Math.cos(direction) * frame.along[part] + Math.sin(direction) * frame.across[part]
  )
  const own = Math.atan2(y, x)
  const through = toU(frame)(
    frame.origin[0] + (value - origin) * Math.cos(angle),
    frame.origin[1] + (value - origin) * Math.sin(angle)
  )
  return { angle: own, value: signalAt(through, 0, own), plusAbove: true }
}

/** Tails fall about exponentially, so counts are smoothed as logarithms, and more widely where they are few. */
function smoothed(counts: Float64Array, spread: number): Float64Array {
  const [logs, smooth] = [new Float64Array(counts.length), new Float64Array(counts.length)]
  for (let at = 0; at < logs.length; at++) logs[at] = Math.log(counts[at] + PSEUDO_COUNT)
  for (let at = 0; at < logs.length; at++) {
    const share = Math.min(0.8, 2 / Math.sqrt(Math.sqrt(counts[at] + 1)))
    const reach = Math.min(spread * share, at + 1, logs.length - at)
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
    guesses: (state, folds) =>
      smoothed(misread(state, folds), spread).map(
        // Another angle must gain more than chance would give one of them.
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
    guesses: (state, folds) => misread(state, folds).map((count) => count + PSEUDO_COUNT)
  }
}

type Rung = Pair<number> & { family: number; cut: number }

function ladderOf(families: Candidates[], counts: CutCounts): Cuts['one'] {
  const shotsIn = (folds: number[]): Pair<number> =>
    perState((state) => aboveIn(counts, state, folds)[counts.edges.length])
  const front = (folds: number[]): Rung[] => {
    const [shots, judged] = [shotsIn(folds), [] as Rung[]]
    families.forEach(({ guesses }, family) => {
      const { minus, plus } = perState((state) => guesses(state, folds))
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
  const rounded = (share: (state: State) => number): Pair<number> =>
    perState((state) => Number(share(state).toPrecision(5)))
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
    singleCuts(countCuts(folded, frame, turned(threshold, frame, tilt)), true)
  )
  const { errors, folds } = ladderOf([pairedCuts(straight)], straight)
  return { one: ladderOf([singleCuts(straight, false), ...others], straight), two: { errors, folds } }
}
