import { quantiles } from '../../numerics/arrays'
import type { Axis, Figure, Series } from '../figure'

export interface Span {
  min: number
  max: number
}

export interface Ranges {
  x: Span
  y: Span
}

/** An interval may stretch a log axis by this factor; beyond it, it runs off the plot. */
const LOG_REACH = 30

function extent(values: number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity]
  )
}

function spanOf(axis: Axis, allValues: number[], allBounds: number[], marks: Series['mark'][]): Span {
  const usable = (value: number): boolean => Number.isFinite(value) && (!axis.log || value > 0)
  const values = allValues.filter(usable)
  if (values.length === 0) return { min: axis.min ?? (axis.log ? 0.1 : 0), max: axis.max ?? 1 }
  let [low, high] = extent(values)
  if (marks.includes('dots')) {
    // A stray shot must not shrink the cloud to a dot.
    const [from, to] = quantiles(values, null, [0.003, 0.997])
    ;[low, high] = [Math.max(low, from - (to - from) / 4), Math.min(high, to + (to - from) / 4)]
  }
  const [least, most] = extent([low, high, ...allBounds.filter(usable)])
  const given = (end: number | undefined): number | undefined =>
    end !== undefined && usable(end) ? end : undefined
  if (axis.log) {
    const from = given(axis.min) ?? Math.max(least, low / LOG_REACH, most * 1e-60)
    const to = Math.min(most, high * LOG_REACH)
    const margin = Math.max(1.1, (to / from) ** 0.04)
    return { min: given(axis.min) ?? from / margin, max: given(axis.max) ?? to * margin }
  }
  const margin = axis.whole
    ? Math.max(0.4, 0.02 * (most - least))
    : 0.04 * (most - least) || 0.1 * Math.abs(most) || 1
  const restsOnZero =
    marks.every((mark) => mark === 'steps' || mark === 'line') && least >= 0 && least < margin / 4
  return { min: given(axis.min) ?? (restsOnZero ? 0 : least - margin), max: given(axis.max) ?? most + margin }
}

/** Ranges that hold the points, their intervals and any nearby level line. */
export function rangesOf({ x, y, series, guides = [] }: Figure): Ranges {
  const points = series.flatMap((each) => (each.isResidual ? [] : each.points))
  const marks = series.map(({ mark }) => mark)
  const bounds = [
    ...points.flatMap(({ low = NaN, high = NaN }) => [low, high]),
    ...guides.filter(({ a }) => a === 0).map(({ b, c }) => c / b)
  ]
  const vertical = spanOf(
    y,
    points.map((point) => point.y),
    bounds,
    marks
  )
  const needsHeadroom =
    y.max === undefined && !marks.includes('dots') && guides.some(({ b, label }) => b === 0 && label)
  return {
    x: spanOf(
      x,
      points.map((point) => point.x),
      [],
      marks
    ),
    y: needsHeadroom ? withHeadroom(vertical, y) : vertical
  }
}

/** Room above the data for an upright line's label. */
function withHeadroom({ min, max }: Span, { log }: Axis): Span {
  return { min, max: log ? max * (max / min) ** 0.09 : max + 0.09 * (max - min) }
}

/** Widens one range so that a unit is equally long on both axes, unless that would flatten the data to a line. */
export function withEqualScales({ x, y }: Ranges, width: number, height: number): Ranges {
  const perPixel = [(x.max - x.min) / width, (y.max - y.min) / height]
  const common = Math.max(...perPixel)
  if (!(common / Math.min(...perPixel) < 8)) return { x, y }
  const around = ({ min, max }: Span, pixels: number): Span => ({
    min: (min + max - common * pixels) / 2,
    max: (min + max + common * pixels) / 2
  })
  return { x: around(x, width), y: around(y, height) }
}
