import { sum, times } from '../../numerics/arrays'
import { sizeOf } from '../source'
import { FEWEST_SAMPLES, type TraceArray } from './layout'

// What a few of the traces show of how each sample relates to the next.

const SAMPLES_TO_JUDGE = 100_000
/** With fewer, chance alone could pass for a memory. */
const FEWEST_TO_JUDGE = 5000
const FEWEST_TRACES = 10
/** In squares. A tone gives as much only within a tenth of the highest frequency that the samples can hold. */
const CLEAR_ZIGZAG = 10
const BEYOND_CHANCE = 25
const CLEARLY_CLOSER = 0.88

/** Complete traces from all over the array, of its real part. */
function someTraces({
  parts: [{ values, start, strides }],
  length,
  step,
  rest: { shape }
}: TraceArray): Float64Array[] {
  const count = sizeOf(shape)
  const kept = Math.min(count, Math.ceil(SAMPLES_TO_JUDGE / length))
  return times(kept, (i) => {
    const shot = Math.floor((i * count) / kept)
    const first = sum(
      strides.map((stride, axis) => stride * (Math.floor(shot / sizeOf(shape.slice(axis + 1))) % shape[axis]))
    )
    const trace = new Float64Array(length)
    for (let t = 0; t < length; t++) trace[t] = values[start + first + t * step]
    return trace
  }).filter((trace) => Number.isFinite(sum(trace)))
}

function meanOf(traces: Float64Array[], length: number): Float64Array {
  const totals = new Float64Array(length)
  for (const trace of traces) for (let t = 0; t < length; t++) totals[t] += trace[t]
  return totals.map((total) => total / traces.length)
}

/** The mean square of the change over `lag` samples. */
function change(traces: Float64Array[], lag: number, wraps = false): number {
  const ofOne = (trace: Float64Array): number => {
    const pairs = trace.length - (wraps ? 0 : lag)
    let squares = 0
    for (let t = 0; t < pairs; t++) squares += (trace[(t + lag) % trace.length] - trace[t]) ** 2
    return squares / pairs
  }
  return sum(traces.map(ofOne)) / traces.length
}

export function canInterleave({ parts, length }: TraceArray): boolean {
  return parts.length === 1 && length % 2 === 0 && length >= 2 * FEWEST_SAMPLES
}

/** Whether the mean trace is far closer to itself two samples on than one sample on, as when I and Q take turns. */
export function zigzags(array: TraceArray): boolean {
  const traces = someTraces(array)
  const mean = [meanOf(traces, array.length)]
  const byChance = change(traces, 2) / traces.length
  return change(mean, 1) > Math.max(CLEAR_ZIGZAG * change(mean, 2), BEYOND_CHANCE * byChance)
}

/** Whether a trace that leaves the mean stays away for a while, as in a pulse. The points of a sweep are independent. */
export function hasMemory(array: TraceArray): boolean {
  const { length } = array
  if (length * FEWEST_TRACES > SAMPLES_TO_JUDGE) return false
  const traces = someTraces(array)
  if (traces.length < FEWEST_TRACES || traces.length * length < FEWEST_TO_JUDGE) return false
  const mean = meanOf(traces, length)
  const rests = traces.map((trace) => trace.map((value, t) => value - mean[t]))
  return change(rests, 1, true) < CLEARLY_CLOSER * change(rests, length >> 2, true)
}
