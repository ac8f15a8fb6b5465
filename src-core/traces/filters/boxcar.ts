import { minBy, times } from '../../numerics/arrays'
import { accumulate, directionOf, meanGap, windowMarks, type Batch } from '../batch'
import { bestCut } from '../cut'
import type { FilterKind, Fitted, LinearFilter, Window } from '../filter'
import { arePhotons } from '../model/photons'
import { weightedSum } from './linear'

const MARKS = 36

/** The mean over a window along a direction, or for photons their sum. */
export function boxcarOver(batch: Batch, window: Window, direction: number[]): Fitted<LinearFilter> {
  const [{ length }, [from, to]] = [batch, window]
  const divisor = arePhotons(batch) ? 1 : to - from
  const sums = new Float64Array(length + 1)
  return {
    filter: {
      name: 'boxcar',
      window,
      weights: direction.flatMap((part) => times(length, (t) => (t >= from && t < to ? part / divisor : 0)))
    },
    follow(trace, outputs) {
      accumulate(trace, direction, sums)
      for (let t = 0; t < length; t++) outputs[t] = sums[t + 1] - sums[t < from ? 0 : from]
    }
  }
}

/** For each channel and mark: every shot's total up to there. */
function totalsAt({ traces, length, channels }: Batch, marks: number[]): Float64Array[][] {
  const sums = new Float64Array(length + 1)
  return times(channels, (channel) => {
    const totals = marks.map(() => new Float64Array(traces.length))
    traces.forEach((trace, shot) => {
      accumulate(trace.subarray(channel * length), [1], sums)
      for (let m = 0; m < marks.length; m++) totals[m][shot] = sums[marks[m]]
    })
    return totals
  })
}

export const boxcar: FilterKind<LinearFilter> = {
  reducer: weightedSum,
  fit(batch) {
    const { length, labels } = batch
    const gap = meanGap(batch)
    const marks = windowMarks(gap, length, MARKS)
    const totals = totalsAt(batch, marks)
    const outputs = new Float64Array(labels.length)
    const errorOf = ([first, last]: number[]): number => {
      outputs.fill(0)
      directionOf(gap, length, marks[first], marks[last]).forEach((part, channel) => {
        const [before, after] = [totals[channel][first], totals[channel][last]]
        for (let i = 0; i < outputs.length; i++) outputs[i] += part * (after[i] - before[i])
      })
      return bestCut(outputs, labels).smoothError
    }
    const pairs = marks.flatMap((_, first) => times(marks.length - 1 - first, (i) => [first, first + 1 + i]))
    const isRough = ([first, last]: number[]): boolean =>
      first % 3 === 0 && (last % 3 === 0 || last === marks.length - 1)
    const rough = minBy(pairs.filter(isRough), errorOf)
    const near = pairs.filter((pair) => pair.every((mark, end) => Math.abs(mark - rough[end]) <= 3))
    const [from, to] = minBy(near, errorOf).map((mark) => marks[mark])
    return boxcarOver(batch, [from, to], directionOf(gap, length, from, to))
  }
}
