import { times } from '../numerics/arrays'
import type { TraceFormat } from '../shots/traces'
import type { Pair } from '../values'

/** Traces that a filter is fitted to, side by side and in random order. */
export interface Batch extends TraceFormat {
  /** Each holds the samples of O or I, then those of Q. */
  traces: Float64Array[]
  /** 0 for −, 1 for +, and −1 throughout for a mix without labels. */
  labels: Int8Array
}

const FEWEST_TRACES = 400

/** As many of the first traces as hold about this many values. */
export function firstOf(batch: Batch, values: number): Batch {
  const count = Math.max(FEWEST_TRACES, Math.ceil(values / (batch.length * batch.channels)))
  return { ...batch, traces: batch.traces.slice(0, count), labels: batch.labels.subarray(0, count) }
}

export function meanTrace(traces: Float64Array[]): Float64Array {
  const total = new Float64Array(traces[0].length)
  traces.forEach((trace) => {
    for (let i = 0; i < trace.length; i++) total[i] += trace[i]
  })
  return total.map((each) => each / traces.length)
}

export function byState({ traces, labels }: Batch): Pair<Float64Array[]> {
  return { minus: traces.filter((_, i) => labels[i] === 0), plus: traces.filter((_, i) => labels[i] === 1) }
}

/** Several filters ask for the gap of the same batch, and each time would be a pass over all its samples. */
const gaps = new WeakMap<Batch, Float64Array>()

/** The mean trace of + less that of −. */
export function meanGap(batch: Batch): Float64Array {
  const known = gaps.get(batch)
  if (known) return known
  const { minus, plus } = byState(batch)
  const low = meanTrace(minus)
  const gap = meanTrace(plus).map((high, i) => high - low[i])
  gaps.set(batch, gap)
  return gap
}

/** The unit vector in the IQ plane, or the sign, along which the states differ within a window. */
export function directionOf(gap: Float64Array, length: number, from: number, to: number): number[] {
  const totals = times(gap.length / length, (channel) =>
    gap.subarray(channel * length + from, channel * length + to).reduce((a, b) => a + b, 0)
  )
  const size = Math.hypot(...totals)
  return totals.map((total, channel) => (size > 0 ? total / size : Number(channel === 0)))
}

/** Fills `sums[t]` with the total of the first t samples along a direction. */
export function accumulate(trace: Float64Array, direction: number[], sums: Float64Array): void {
  const i = direction[0]
  const q = direction[direction.length - 1]
  const length = sums.length - 1
  if (direction.length === 1) for (let t = 0, total = 0; t < length; t++) sums[t + 1] = total += i * trace[t]
  else for (let t = 0, total = 0; t < length; t++) sums[t + 1] = total += i * trace[t] + q * trace[length + t]
}

/** Places for a window's ends, from 0 to the length. They lie closer where the states differ more. */
export function windowMarks(gap: Float64Array, length: number, count: number): number[] {
  const power = times(length, (t) => gap[t] ** 2 + (gap[length + t] ?? 0) ** 2)
  const total = power.reduce((a, b) => a + b)
  const marks = new Set([0])
  let reached = 0
  power.forEach((own, t) => {
    // Much is decided early, so the start gets a share of its own.
    const early = Math.sqrt((t + 1) / length) - Math.sqrt(t / length)
    const before = reached
    reached += count * (0.6 * early + 0.4 * (total > 0 ? own / total : 1 / length))
    if (Math.floor(reached) > Math.floor(before)) marks.add(t + 1)
  })
  return [...marks.add(length)]
}
