import { thinned, valuesOf, type Sample } from '../../data/sample'
import { clamp, sum, times } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { chiSquarePValue } from '../../numerics/significance'
import { perState, STATES, type Interval, type Pair } from '../../values'
import { toU, toV, type Frame } from '../frame'

export interface Drift {
  /** Each state's shift along u in consecutive blocks of shots, in noise widths. */
  shift: Pair<Interval[]>
  /** The largest shift of a block along u or v. */
  largest: number
  pValue: number
}

/** Clipping keeps decayed and stray shots from passing for drift. */
const CLIP = 2

function blockMeans(values: Float64Array, blocks: number): { means: number[]; standardError: number } {
  const mean = sum(values) / values.length
  const variance = sum(values.map((value) => (value - mean) ** 2)) / values.length
  const size = Math.floor(values.length / blocks)
  return {
    means: times(blocks, (block) => sum(values.subarray(block * size, (block + 1) * size)) / size - mean),
    standardError: Math.sqrt(variance / size) || 1e-9
  }
}

/** Null for a histogram, which has no order. */
export function driftOf(samples: Pair<Sample>, frame: Frame): Drift | null {
  if (samples.minus.weight) return null
  const series = perState((state, row) => {
    const sample = thinned(samples[state], 100_000)
    const blocks = clamp(Math.floor(sample.x.length / 100), 2, 16)
    const centre = (row - 0.5) * frame.separation
    const along = valuesOf(sample, toU(frame)).map((u) =>
      clamp((u - centre) / frame.spread[state], -CLIP, CLIP)
    )
    const across =
      frame.dimensions === 2 ? [valuesOf(sample, toV(frame)).map((v) => clamp(v, -CLIP, CLIP))] : []
    return [along, ...across].map((values) => blockMeans(values, blocks))
  })
  const all = STATES.flatMap((state) => series[state])
  const chiSquare = sum(
    all.flatMap(({ means, standardError }) => means.map((mean) => (mean / standardError) ** 2))
  )
  return {
    shift: perState((state) =>
      series[state][0].means.map((mean) => normalInterval(mean, series[state][0].standardError))
    ),
    largest: Math.max(...all.flatMap(({ means }) => means.map(Math.abs))),
    pValue: chiSquarePValue(chiSquare, sum(all.map(({ means }) => means.length - 1)))
  }
}
