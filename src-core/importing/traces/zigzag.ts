import { sum, times } from '../../numerics/arrays'
import { sizeOf } from '../source'
import { startsOf } from './integration'
import { FEWEST_SAMPLES, type TraceArray } from './layout'

const SAMPLES_TO_JUDGE = 400_000
/** In squares. A tone gives as much only within a tenth of the highest frequency that the samples can hold. */
const CLEARLY = 10
const BEYOND_CHANCE = 25

export function canInterleave({ parts, length }: TraceArray): boolean {
  return parts.length === 1 && length % 2 === 0 && length >= 2 * FEWEST_SAMPLES
}

/** Whether the mean trace is far closer to itself two samples on than one sample on, as when I and Q take turns. */
export function zigzags(array: TraceArray): boolean {
  const {
    parts: [part],
    length,
    step,
    rest
  } = array
  const most = Math.min(sizeOf(rest.shape), Math.ceil(SAMPLES_TO_JUDGE / length))
  const traces = Array.from(startsOf(array, part, most), (start) =>
    times(length, (t) => part.values[start + t * step])
  ).filter((trace) => Number.isFinite(sum(trace)))
  const mean = times(length, (t) => sum(traces.map((trace) => trace[t])) / traces.length)
  const squaredStep = (trace: number[], lag: number): number =>
    sum(times(length - lag, (t) => (trace[t + lag] - trace[t]) ** 2)) / (length - lag)
  const byChance = sum(traces.map((trace) => squaredStep(trace, 2))) / traces.length ** 2
  return squaredStep(mean, 1) > Math.max(CLEARLY * squaredStep(mean, 2), BEYOND_CHANCE * byChance)
}
