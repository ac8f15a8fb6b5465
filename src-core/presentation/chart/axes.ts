import type { Scale, ScaleOptions } from 'chart.js'
import { times } from '../../numerics/arrays'
import type { Axis } from '../figure'
import { formatNumber, formatScientific } from '../numbers'
import type { Span } from './ranges'
import { FONT_FAMILY, type Look } from './theme'

function multiples(step: number, { min, max }: Span): number[] {
  const first = Math.ceil(min / step - 1e-9)
  return times(Math.floor(max / step + 1e-9) - first + 1, (i) => Number(((first + i) * step).toPrecision(14)))
}

function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least))
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10)
}

/** At most about `room` round values. */
export function tickValues(axis: Axis, span: Span, room: number): number[] {
  if (!(span.max > span.min)) return []
  const decades = Math.log10(span.max / span.min)
  if (!axis.log || decades < 0.7)
    return multiples(Math.max(roundStep((span.max - span.min) / room), axis.whole ? 1 : 0), span)
  const logs = { min: Math.log10(span.min), max: Math.log10(span.max) }
  if (decades > Math.min(2.5, room / 3))
    return multiples(Math.max(1, roundStep(decades / room)), logs).map((exponent) => Number(`1e${exponent}`))
  return multiples(1, { ...logs, min: logs.min - 1 })
    .flatMap((exponent) => [1, 2, 5].map((factor) => Number(`${factor}e${exponent}`)))
    .filter((value) => value >= span.min && value <= span.max)
}

/** All ticks of an axis share one notation. */
export function tickLabel(axis: Axis, value: number, all: number[]): string {
  if (axis.categories) return axis.categories[value] ?? ''
  const largest = Math.max(...all.map(Math.abs))
  const isScientific = axis.log ? all[0] < 0.01 || largest > 1e4 : largest < 1e-3 || largest >= 1e5
  if (isScientific) return value === 1 ? '1' : formatScientific(value, 12)
  return Math.abs(value) < 1e-3 ? String(value).replace('-', '−') : formatNumber(value, 12)
}

export function scaleOptions(
  axis: Axis,
  span: Span,
  { theme, fontSize }: Look
): ScaleOptions<'linear' | 'logarithmic'> {
  const font = { family: FONT_FAMILY, size: fontSize }
  return {
    type: axis.log ? 'logarithmic' : 'linear',
    ...span,
    title: { display: true, text: axis.label, color: theme.text, font, padding: fontSize / 4 },
    grid: {
      color: theme.grid,
      tickColor: theme.text,
      tickLength: fontSize / 3,
      lineWidth: fontSize / 14,
      tickWidth: fontSize / 14
    },
    border: { color: theme.text, width: fontSize / 14 },
    afterBuildTicks(scale: Scale) {
      const longest = Math.max(
        ...tickValues(axis, scale, 6).map((value, _, all) => tickLabel(axis, value, all).length),
        2
      )
      const room = scale.isHorizontal()
        ? scale.maxWidth / (fontSize * (0.62 * longest + 2.2))
        : scale.maxHeight / (2.8 * fontSize)
      const all = axis.categories && axis.categories.length <= 6 ? 8 : Math.max(3, Math.min(room, 12))
      scale.ticks = tickValues(axis, scale, all).map((value) => ({ value }))
    },
    ticks: {
      color: theme.text,
      font,
      padding: fontSize / 3,
      autoSkip: false,
      maxRotation: axis.categories ? 45 : 0,
      callback: (value, _, ticks) =>
        tickLabel(
          axis,
          Number(value),
          ticks.map((tick) => tick.value)
        )
    }
  }
}
