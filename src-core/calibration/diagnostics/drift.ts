import type { Sample } from '../../shots/sample'
import { clamp, sum } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { chiSquarePValue } from '../../numerics/significance'
import { perState, STATES, type Interval, type Pair, type ShotFunction } from '../../values'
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
const MOST_SHOTS = 100_000

/** The mean of `valueOf` in each block of shots, less its overall mean. */
function blockMeans({ x, y }: Sample, valueOf: ShotFunction): { means: number[]; standardError: number } {
  const stride = Math.ceil(x.length / MOST_SHOTS)
  const blocks = clamp(Math.floor(x.length / 100), 2, 16)
  const size = Math.floor(x.length / stride / blocks)
  const sums = new Float64Array(blocks)
  let squares = 0
  for (let shot = 0; shot < blocks * size; shot++) {
    const value = clamp(valueOf(x[shot * stride], y ? y[shot * stride] : 0), -CLIP, CLIP)
    sums[(shot / size) | 0] += value
    squares += value * value
  }
  const mean = sum(sums) / (blocks * size)
  return {
    means: Array.from(sums, (total) => total / size - mean),
    standardError: Math.sqrt((squares / (blocks * size) - mean * mean) / size) || 1e-9
  }
}

/** Null for a histogram, which has no order. */
export function driftOf(samples: Pair<Sample>, frame: Frame): Drift | null {
  if (samples.minus.weight) return null
  const uOf = toU(frame)
  const series = perState((state, row) => {
    const centre = (row - 0.5) * frame.separation
    const spread = frame.spread[state]
    const along: ShotFunction = (x, y) => (uOf(x, y) - centre) / spread
    return [along, toV(frame)]
      .slice(0, frame.dimensions)
      .map((valueOf) => blockMeans(samples[state], valueOf))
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
