import { sum, times } from '../numerics/arrays'
import { Random } from '../numerics/random'
import { usefulCuts } from '../readout/cut-front'
import type { Threshold } from '../readout/threshold'
import type { Sample } from '../shots/sample'
import { perState, type Pair, type State } from '../values'
import { ALL_FOLDS, foldsExcept } from './cells'
import { countCuts, type CutCounts } from './cut-counts'
import { intoFolds } from './folds'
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

/** A cut by the shots of some folds that it misreads. `guess` is what it is judged by. */
interface Candidate {
  threshold: Threshold
  misread(state: State, folds: number[]): number
  guess(state: State, folds: number[]): number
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
function smoothed(counts: number[], spread: number): number[] {
  const logs = counts.map((count) => Math.log(count + PSEUDO_COUNT))
  return logs.map((_, at) => {
    const reach = Math.min(spread * Math.min(0.8, 2 * (counts[at] + 1) ** -0.25), at + 1, logs.length - at)
    let [total, weights] = [0, 0]
    for (let step = -Math.floor(reach - 1e-9); step < reach; step++) {
      total += (reach - Math.abs(step)) * logs[at + step]
      weights += reach - Math.abs(step)
    }
    return Math.exp(total / weights)
  })
}

function singleCuts({ threshold, edges, spread, above }: CutCounts, isTurned: boolean): Candidate[] {
  const misread = (state: State, folds: number[], edge: number): number =>
    folds.reduce((total, fold) => {
      const own = above[state][fold]
      return total + ((state === 'minus') === threshold.plusAbove ? own[edge] : own[edges.length] - own[edge])
    }, 0)
  const known = new Map<string, number[]>()
  const guesses = (state: State, folds: number[]): number[] => {
    const key = state + (folds.length === ALL_FOLDS.length ? '' : sum(folds))
    if (!known.has(key))
      known.set(
        key,
        smoothed(
          edges.map((_, edge) => misread(state, folds, edge)),
          spread
        )
      )
    return known.get(key) as number[]
  }
  const distance = (value: number): number =>
    Math.abs(value - threshold.value) / (edges[edges.length - 1] - edges[0])
  return edges.map((value, edge) => ({
    threshold: { ...threshold, value },
    misread: (state, folds) => misread(state, folds, edge),
    guess(state, folds) {
      const count = guesses(state, folds)[edge]
      // Another angle must gain more than chance would give one of them.
      return count + (isTurned ? 0.5 * Math.sqrt(count + 1) : 0) + 1e-6 * distance(value)
    }
  }))
}

function pairedCuts({ threshold, edges, above }: CutCounts): Candidate[] {
  const shots = (edge: number): number => sum([...above.minus, ...above.plus].map((own) => own[edge]))
  const filled = times(edges.length, Number).filter(
    (edge) => shots(edge) > 0 && shots(edge) < shots(edges.length)
  )
  const some = filled.filter((_, i) => i % Math.ceil(filled.length / EDGES_TO_PAIR) === 0)
  return some.flatMap((from, i) =>
    some.slice(i + 1).flatMap((to) =>
      (['minus', 'plus'] as const).map((inside) => {
        const misread = (state: State, folds: number[]): number =>
          folds.reduce((total, fold) => {
            const own = above[state][fold]
            return total + (state === inside ? own[edges.length] - own[from] + own[to] : own[from] - own[to])
          }, 0)
        return {
          threshold,
          misread,
          guess: (state: State, folds: number[]) => misread(state, folds) + PSEUDO_COUNT
        }
      })
    )
  )
}

function ladderOf(candidates: Candidate[], { above, edges }: CutCounts): Cuts['one'] {
  const shotsIn = (folds: number[]): Pair<number> =>
    perState((state) => sum(folds.map((fold) => above[state][fold][edges.length])))
  const front = (folds: number[]): (Pair<number> & { cut: Candidate })[] => {
    const { minus, plus } = shotsIn(folds)
    const judged = candidates.map((cut) => ({
      cut,
      minus: cut.guess('minus', folds) / (minus + 1),
      plus: cut.guess('plus', folds) / (plus + 1)
    }))
    return usefulCuts(judged, MOST_RUNGS)
  }
  const rounded = (share: (state: State) => number): Pair<number> =>
    perState((state) => Number(share(state).toPrecision(5)))
  const [all, best] = [shotsIn(ALL_FOLDS), front(ALL_FOLDS)]
  return {
    thresholds: best.map(({ cut }) => cut.threshold),
    errors: best.map((each) => rounded((state) => each[state])),
    folds: ALL_FOLDS.map((fold) =>
      front(foldsExcept(fold)).map((each) => ({
        errors: rounded((state) => each[state]),
        misread: rounded((state) => each.cut.misread(state, [fold]) / all[state])
      }))
    )
  }
}

/** The cuts worth trying beside the single-shot threshold. No model enters. */
export function cutsOf(samples: Pair<Sample>, frame: Frame, threshold: Threshold, seed: number): Cuts {
  const folded = perState((state, row) => intoFolds(samples[state], new Random(seed, 100 + row)))
  const straight = countCuts(folded, frame, threshold)
  const tilts = frame.dimensions === 2 && samples.minus.y ? TILTS : []
  const others = tilts.flatMap((tilt) =>
    singleCuts(countCuts(folded, frame, turned(threshold, frame, tilt)), true)
  )
  const { errors, folds } = ladderOf(pairedCuts(straight), straight)
  return { one: ladderOf([...singleCuts(straight, false), ...others], straight), two: { errors, folds } }
}
