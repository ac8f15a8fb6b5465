import { logSpace, minBy } from '../../numerics/arrays'
import { accumulate, directionOf, firstOf, meanGap, windowMarks, type Batch } from '../batch'
import { bestCut } from '../cut'
import type { FilterKind, PeakFilter } from '../filter'

// The paper's peak signal. Its bins slide by one sample, which loses no pulse to an edge.

const VALUES_TO_SEARCH = 2e6
const MARKS = 16
const STARTS = [0, 1, 2, 4, 6, 9]

function largestRise(sums: Float64Array, bin: number, from: number, to: number): number {
  let largest = -Infinity
  for (let t = from; t < to; t++) largest = Math.max(largest, sums[t + bin] - sums[t])
  return largest
}

/** Every window of one bin time, judged from each shot's peak between neighbouring marks. */
function windowsOf(
  { labels, length }: Batch,
  sums: Float64Array[],
  marks: number[],
  shape: Omit<PeakFilter, 'window'>
): { filter: PeakFilter; error: number }[] {
  const { bin, sign } = shape
  const edges = [...marks.filter((mark) => mark <= length - bin), length - bin + 1]
  const peaks = edges.slice(1).map((edge, i) => {
    const own = new Float64Array(sums.length)
    for (let shot = 0; shot < own.length; shot++) own[shot] = largestRise(sums[shot], bin, edges[i], edge)
    return own
  })
  return STARTS.flatMap((first) => {
    const outputs = new Float64Array(labels.length).fill(-sign * Infinity)
    return peaks.slice(first).map((own, i) => {
      for (let shot = 0; shot < own.length; shot++)
        outputs[shot] = sign * Math.max(sign * outputs[shot], own[shot])
      return {
        filter: { ...shape, window: [edges[first], edges[first + i + 1] + bin - 1] },
        error: bestCut(outputs, labels).smoothError
      }
    })
  })
}

export const peak: FilterKind<PeakFilter> = {
  reducer({ window: [from, to], bin, direction, sign }) {
    let sums: Float64Array | undefined
    return (trace) => {
      accumulate(trace, direction, (sums ??= new Float64Array(trace.length / direction.length + 1)))
      return (sign * largestRise(sums, bin, from, to - bin + 1)) / bin
    }
  },

  fit(whole) {
    const [batch, { length }] = [firstOf(whole, VALUES_TO_SEARCH * whole.channels), whole]
    const gap = meanGap(whole)
    const marks = windowMarks(gap, length, MARKS)
    const bins = [...new Set(logSpace(1, Math.max(2, length / 2), 14).map(Math.round))]
    // Either state may be the one with the pulse.
    const tried = [1, -1].flatMap((sign) => {
      const direction = directionOf(gap, length, 0, length).map((part) => sign * part)
      const sums = batch.traces.map((trace) => {
        const own = new Float64Array(length + 1)
        accumulate(trace, direction, own)
        return own
      })
      return bins.flatMap((bin) => windowsOf(batch, sums, marks, { name: 'peak', bin, direction, sign }))
    })
    const { filter } = minBy(tried, ({ error }) => error)
    const { window, bin, direction, sign } = filter
    const sums = new Float64Array(length + 1)
    return {
      filter,
      follow(trace, outputs) {
        accumulate(trace, direction, sums)
        const firstFull = window[0] + bin
        for (let end = 1, largest = -Infinity; end <= length; end++) {
          if (end >= firstFull) largest = Math.max(largest, sums[end] - sums[end - bin])
          outputs[end - 1] = sign * (end >= firstFull ? largest : sums[end])
        }
      }
    }
  }
}
