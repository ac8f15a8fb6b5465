import { clamp, countAtOrBelow } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import { Z95 } from '../../numerics/elementary'
import { mapInterval, STATE_SIGN, STATES, type Interval, type Pair } from '../../values'
import type { BinnedShots, Cells } from '../cells'
import { fromFrame, type Frame } from '../frame'
import type { Scale } from './family'
import type { Estimate } from './model'

/** The signal's scale and offset along u. In the IQ plane, that is the line through both centres. */
export function axisInSignalUnits(frame: Frame): { offset: number; scale: number } {
  const [x, y] = fromFrame({ ...frame, origin: [0, 0] }, 1, 0)
  if (frame.along[1] === 0) return { offset: frame.origin[0], scale: x }
  const scale = Math.hypot(x, y)
  return { offset: (frame.origin[0] * x + frame.origin[1] * y) / scale, scale }
}

/** Takes an interval from standard coordinates to the signal's units, if it is a position or a width. */
export function estimateOf(
  key: string,
  label: string,
  kind: Scale | 'number',
  standard: Interval,
  frame: Frame
): Estimate {
  const { offset, scale } = axisInSignalUnits(frame)
  const inSignalUnits = kind === 'position' || kind === 'width'
  const convert = (u: number): number => (kind === 'position' ? offset + scale * u : Math.abs(scale) * u)
  return { key, label, inSignalUnits, ...mapInterval(standard, inSignalUnits ? convert : Number) }
}

export const STATE_KEY: Pair<string> = { minus: 'Minus', plus: 'Plus' }

/** A row's quantiles, with each cell's shots spread evenly over it. `doubt` is what that spreading may be off by. */
function quantileOf({ u, uu, counts }: Cells, row: number): (level: number) => { at: number; doubt: number } {
  let total = 0
  const cumulative = counts[row].map((count) => (total += count))
  return (level) => {
    const rank = clamp(level, 0, 1 - 1e-9) * total
    const cell = Math.min(countAtOrBelow(cumulative, rank), u.length - 1)
    const width = Math.sqrt(12 * uu[cell])
    return {
      at: u[cell] + width * (0.5 - ((cumulative[cell] - rank) / counts[row][cell] || 0)),
      doubt: width / 8
    }
  }
}

/** For models whose own parameters cannot be identified: what every fit of them agrees on. */
export function shapeEstimates(
  outliers: Pair<number>,
  { axis, totals }: BinnedShots,
  frame: Frame
): Estimate[] {
  return STATES.flatMap((state, row) => {
    const shots = totals[row]
    const quantile = quantileOf(axis, row)
    const spanOf = (share: number): number =>
      (quantile(0.5 + share / 2).at - quantile(0.5 - share / 2).at) / 2
    const slack = Z95 / (2 * Math.sqrt(shots))
    const [low, value, high] = [0.5 - slack, 0.5, 0.5 + slack].map((level) => quantile(level).at)
    const blur = Math.max(frame.step / 2, ...[0.16, 0.5, 0.84].map((level) => quantile(level).doubt))
    const width = mapInterval(binomialInterval(0.6827 * shots, shots), spanOf)
    const blurred = (interval: Interval): Interval => ({
      ...interval,
      low: interval.low - blur,
      high: interval.high + blur
    })
    const [key, sign] = [STATE_KEY[state], STATE_SIGN[state]]
    return [
      estimateOf(`median${key}`, `Median of ${sign}`, 'position', blurred({ value, low, high }), frame),
      estimateOf(`halfWidth${key}`, `Half-width (68%) of ${sign}`, 'width', blurred(width), frame),
      estimateOf(
        `outliers${key}`,
        `Outliers in ${sign}`,
        'number',
        binomialInterval(outliers[state] * shots, shots),
        frame
      )
    ]
  })
}
