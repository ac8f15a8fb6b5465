import type { Scale, ScaleOptions } from 'chart.js'
import { times } from '../../numerics/arrays'
import type { Axis, Figure } from '../figure'
import { formatScientific, powerOfTen } from '../../numbers'
import { prefixedFor } from '../../shots/units'
import type { Ranges, Span } from './ranges'
import { FONT_FAMILY, type Look } from './theme'

/** Up to so many categories all get their names. */
const MOST_NAMED = 16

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
  if (decades > Math.min(2.1, room / 3))
    return multiples(Math.max(1, roundStep(decades / room)), logs).map((exponent) => Number(`1e${exponent}`))
  return multiples(1, { ...logs, min: logs.min - 1 })
    .flatMap((exponent) => [1, 2, 5].map((factor) => Number(`${factor}e${exponent}`)))
    .filter((value) => value >= span.min && value <= span.max)
}

const UNIT_IN_LABEL = /(?: \(([^()]*)\))?$/

const unitOf = ({ label }: Axis): string => UNIT_IN_LABEL.exec(label)?.[1] ?? ''
const sizeOf = ({ min, max }: Span): number => Math.max(Math.abs(min), Math.abs(max))

/** An axis's title, and the power of ten that it takes out of the ticks. */
export interface Titling {
  title: string
  exponent: number
}

/** `size` is that of the values, or for an inverse unit that of the values which it is per. */
function titlingOf(axis: Axis, span: Span, size: number): Titling {
  const given = unitOf(axis)
  const titled = (unit: string): string => axis.label.replace(UNIT_IN_LABEL, () => ` (${unit})`)
  const isInverse = given.endsWith('⁻¹')
  const prefixed = !axis.whole && prefixedFor(size, given.replace('⁻¹', ''))
  const taken = prefixed ? (isInverse ? -prefixed.exponent : prefixed.exponent) : 0
  const unit = prefixed ? prefixed.unit + (isInverse ? '⁻¹' : '') : given
  const left = Math.floor(Math.log10(sizeOf(span))) - taken
  if (axis.log || axis.whole || (left >= -3 && left < 5))
    return { title: unit ? titled(unit) : axis.label, exponent: taken }
  return { title: titled(`${powerOfTen(left)} ${unit}`.trim()), exponent: taken + left }
}

/** Units take an SI prefix where they have those. I and Q share theirs, and a density follows its signal's. */
export function titlingsOf({ x, y }: Pick<Figure, 'x' | 'y'>, ranges: Ranges): { x: Titling; y: Titling } {
  const [across, up] = [sizeOf(ranges.x), sizeOf(ranges.y)]
  const isShared = unitOf(x) === unitOf(y)
  const ofX = isShared ? Math.max(across, up) : across
  const ofY = isShared || unitOf(y) === `${unitOf(x)}⁻¹` ? ofX : unitOf(y).endsWith('⁻¹') ? 1 / up : up
  return { x: titlingOf(x, ranges.x, ofX), y: titlingOf(y, ranges.y, ofY) }
}

/** All ticks of an axis share one notation. */
export function tickLabel(axis: Axis, value: number, all: number[], exponent = 0): string {
  if (axis.categories) return axis.categories[value] ?? ''
  const shown = (each: number): number => Number((each / 10 ** exponent).toPrecision(12))
  const isScientific = axis.log && (shown(all[0]) < 1e-3 || shown(all[all.length - 1]) > 1e4)
  if (isScientific && shown(value) !== 1) return formatScientific(shown(value), 12)
  return String(shown(value)).replace('-', '−')
}

export function scaleOptions(
  axis: Axis,
  span: Span,
  { title, exponent }: Titling,
  { theme, fontSize }: Look
): ScaleOptions<'linear' | 'logarithmic'> {
  const font = { family: FONT_FAMILY, size: fontSize }
  return {
    type: axis.log ? 'logarithmic' : 'linear',
    ...span,
    title: { display: true, text: title, color: theme.text, font, padding: fontSize / 4 },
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
        ...tickValues(axis, scale, 6).map((value, _, all) => tickLabel(axis, value, all, exponent).length),
        2
      )
      const room = scale.isHorizontal()
        ? scale.maxWidth / (fontSize * (0.62 * longest + 2.2))
        : scale.maxHeight / (2.8 * fontSize)
      const all =
        axis.categories && axis.categories.length <= MOST_NAMED
          ? MOST_NAMED + 2
          : Math.max(3, Math.min(room, 12))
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
          ticks.map((tick) => tick.value),
          exponent
        )
    }
  }
}
