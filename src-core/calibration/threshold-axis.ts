import { linearSpace } from '../numerics/arrays'
import { quickExp } from '../numerics/quick'
import type { LogDensities } from '../readout/readout'
import { projection, type Threshold } from '../readout/threshold'
import { fromFrame, type Frame } from './frame'
import type { Point } from './robust'

/** The threshold's axis O, as seen from standard coordinates. */
export interface ThresholdAxis {
  /** The range of O that holds all but stray shots. */
  range: [number, number]
  /** The change of O over one standard unit. */
  scale: number
  /** O at the origin, and the direction in which it grows. */
  offset: number
  direction: Point
  /** The places that integrate over a line of constant O, and the length each stands for. */
  sideways: number[]
  acrossStep: number
}

export function thresholdAxis(frame: Frame, threshold: Threshold): ThresholdAxis {
  const project = projection(threshold)
  const signalAt = (u: number, v: number): number => project(...fromFrame(frame, u, v))
  const offset = signalAt(0, 0)
  const slope = [signalAt(1, 0) - offset, signalAt(0, 1) - offset]
  const scale = Math.hypot(...slope)
  const [cos, sin] = slope.map((each) => each / scale)
  const margin = frame.dimensions === 2 ? 5 * Math.abs(sin) : 0
  const ends = frame.range.map((u) => u * cos)
  const reach = 9 + Math.max(...frame.range.map(Math.abs)) * Math.abs(sin)
  const sideways =
    frame.dimensions === 2 ? linearSpace(-reach, reach, Math.min(161, 1 + Math.ceil(4 * reach))) : [0]
  return {
    range: [offset + scale * (Math.min(...ends) - margin), offset + scale * (Math.max(...ends) + margin)],
    scale,
    acrossStep: sideways.length > 1 ? sideways[1] - sideways[0] : 1,
    offset,
    direction: [cos, sin],
    sideways
  }
}

/** The standard coordinates of the point with this O that lies `aside` of the axis. */
export function pointOnAxis(
  { scale, offset, direction }: ThresholdAxis,
  signal: number,
  aside: number
): Point {
  const along = (signal - offset) / scale
  return [along * direction[0] - aside * direction[1], along * direction[1] + aside * direction[0]]
}

/** P(O|−) and P(O|+) along the threshold's axis, for each unit of O. */
export function projectedDensities(
  logDensities: LogDensities,
  axis: ThresholdAxis,
  signal: number
): [number, number] {
  const { scale, sideways, acrossStep } = axis
  const out = new Float64Array(2)
  let minus = 0
  let plus = 0
  for (let i = 0; i < sideways.length; i++) {
    const point = pointOnAxis(axis, signal, sideways[i])
    logDensities(point[0], point[1], out)
    minus += quickExp(out[0])
    plus += quickExp(out[1])
  }
  return [(minus * acrossStep) / scale, (plus * acrossStep) / scale]
}
