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
  /** The points (u, v) that integrate over the line of constant O, and the length each stands for. */
  across(signal: number): Point[]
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
    across(signal) {
      const t = (signal - offset) / scale
      return sideways.map((w) => [t * cos - w * sin, t * sin + w * cos])
    }
  }
}

/** P(O|−) and P(O|+) along the threshold's axis, for each unit of O. */
export function projectedDensities(
  logDensities: LogDensities,
  axis: ThresholdAxis,
  signal: number
): [number, number] {
  const out = new Float64Array(2)
  const total: [number, number] = [0, 0]
  for (const point of axis.across(signal)) {
    logDensities(point[0], point[1], out)
    total[0] += (quickExp(out[0]) * axis.acrossStep) / axis.scale
    total[1] += (quickExp(out[1]) * axis.acrossStep) / axis.scale
  }
  return total
}
