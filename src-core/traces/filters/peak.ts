import { logSpace, minBy } from '../../numerics/arrays'
import { accumulate, directionOf, firstOf, meanGap, windowMarks, type Batch } from '../batch'
import { bestCut } from '../cut'
import type { FilterKind, PeakFilter } from '../filter'

// The paper's peak signal. Its bins slide by one sample, which loses no pulse to an edge.

const VALUES_TO_SEARCH = 2e6
const MARKS = 12
const STARTS = [0, 1, 3, 6]

interface Tried {
  filter: PeakFilter
  error: number
}

function best(tried: Tried[]): Tried {
  return minBy(tried, ({ error }) => error)
}

function largestRise(sums: Float64Array, bin: number, from: number, to: number): number {
  let largest = -Infinity
  for (let t = from; t < to; t++) {
    const rise = sums[t + bin] - sums[t]
    if (rise > largest) largest = rise
  }
  return largest
}

/** Every window of one bin time, judged from each shot's peak between neighbouring marks. */
function windowsOf(
  { labels, length }: Batch,
  sums: Float64Array[],
  marks: number[],
  shape: Omit<PeakFilter, 'window'>
): Tried[] {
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
        if (own[shot] > sign * outputs[shot]) outputs[shot] = sign * own[shot]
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
    const search = (some: Batch, sign: number, widths: number[]): Tried => {
      const direction = directionOf(gap, length, 0, length).map((part) => sign * part)
      const room = new Float64Array(some.traces.length * (length + 1))
      const sums = some.traces.map((trace, shot) => {
        const own = room.subarray(shot * (length + 1), (shot + 1) * (length + 1))
        accumulate(trace, direction, own)
        return own
      })
      return best(
        widths.flatMap((bin) => windowsOf(some, sums, marks, { name: 'peak', bin, direction, sign }))
      )
    }
    // Either state may be the one with the pulse. A rough search on fewer shots says which, and about how wide.
    const few = firstOf(batch, (VALUES_TO_SEARCH * whole.channels) / 4)
    const rough = best(
      [1, -1].map((sign) =>
        search(
          few,
          sign,
          bins.filter((_, i) => i % 2 === 0)
        )
      )
    ).filter
    const near = bins.filter((_, i) => Math.abs(i - bins.indexOf(rough.bin)) <= 2)
    const { filter } = search(batch, rough.sign, near)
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
