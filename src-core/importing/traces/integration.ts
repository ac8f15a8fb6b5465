import { sharedFloats } from '../../numerics/arrays'
import { forEachRun } from '../compact'
import { sizeOf, squeezed, type NamedArray, type Origins, type Source, type Strided } from '../source'
import type { TraceArray } from './layout'
import { sharedPlaces } from './origins'

// Readings are weighed on one value a shot: the sum of photon counts, or else the mean. Each value keeps its origin.

/** Samples further apart than this are faster to add up across the shots. */
const NEAR = 64

type Known = Pick<Origins, 'areCounts' | 'sampleTime'>

function startsOf({ rest: { shape } }: TraceArray, part: Strided): Uint32Array {
  const starts = sharedPlaces(sizeOf(shape))
  forEachRun(shape, part, starts.length, (from, stride, to, end) => {
    for (; to < end; from += stride) starts[to++] = from
  })
  return starts
}

function integrals({ values, starts, step, length, areCounts }: Origins): Float64Array {
  const totals = sharedFloats(starts.length)
  if (step <= NEAR) {
    for (let shot = 0; shot < starts.length; shot++) {
      let total = 0
      for (let t = 0, at = starts[shot]; t < length; t++, at += step) total += values[at]
      totals[shot] = total
    }
  } else {
    for (let t = 0; t < length; t++)
      for (let shot = 0; shot < starts.length; shot++) totals[shot] += values[starts[shot] + t * step]
  }
  for (let shot = 0; !areCounts && shot < totals.length; shot++) totals[shot] /= length
  return totals
}

function integratedArray(array: TraceArray, known: Known): NamedArray {
  const { rest, length, step, parts } = array
  const origins = parts.map((part) => ({
    ...known,
    ...{ values: part.values, starts: startsOf(array, part), step, length, scale: 1 }
  }))
  const [values, imaginary] = origins.map(integrals)
  return { ...rest, values, imaginary, origins }
}

/** The source with its traces integrated, and without the times. */
export function integrated(source: Source, traces: TraceArray[], timeAxis: number, known: Known): Source {
  const signals = traces.map((array) => integratedArray(array, known))
  if (source.lineMap) {
    const samples = new Set(traces.flatMap(({ made }) => made))
    const others = timeAxis === 1 ? source.arrays.filter((array) => !samples.has(array)) : []
    return { ...source, arrays: [...others, ...signals] }
  }
  const [{ rest, length, made }] = traces
  const isTimes = ({ shape }: NamedArray): boolean =>
    squeezed({ shape }).length === 1 &&
    [length, squeezed(made[0])[timeAxis]].includes(sizeOf(shape)) &&
    !rest.shape.includes(sizeOf(shape))
  return {
    ...source,
    arrays: source.arrays.flatMap(
      (array) => signals[traces.findIndex(({ made }) => made[0] === array)] ?? (isTimes(array) ? [] : array)
    )
  }
}
