import { digitsToTellApart } from '../../numbers'
import { formatWithPrefix } from '../../shots/units'
import type { Quality, QubitTuning, TuningPoint } from './result'

// The points of a sweep over one setting or two: their places, their names, and the figures by which they are ranked.

export type Key = TuningPoint['key']

export interface SweptAxis {
  name: string
  unit: string
  /** Numbers ascend. Names stand in their order. */
  keys: Key[]
}

/** A point's value of each setting. */
export function valuesOf({ key, values }: TuningPoint): Key[] {
  return values ?? [key]
}

export function sweptAxes({ setting, settings, points }: QubitTuning): SweptAxis[] {
  return (settings ?? [setting]).map((each, axis) => {
    const keys = [...new Set(points.map((point) => valuesOf(point)[axis]))]
    return { ...each, keys: keys.every((key) => typeof key === 'number') ? keys.sort((a, b) => a - b) : keys }
  })
}

export function rankedQuality({ levels }: Pick<QubitTuning, 'levels'>, point: TuningPoint): Quality {
  return (levels === 3 && point.threeLevels) || point
}

export function pointAt({ points }: QubitTuning, key: Key | undefined): TuningPoint | undefined {
  return points.find((point) => point.key === key)
}

export function valueText({ unit, keys }: SweptAxis, key: Key): string {
  return typeof key === 'string' ? key : formatWithPrefix(key, unit, digitsToTellApart(keys))
}

/** As in "amplitude", or "amplitude and duration". */
export function settingName({ setting, settings }: QubitTuning): string {
  return (settings ?? [setting]).map(({ name }) => name).join(' and ')
}

/** As in "80 mV", or "80 mV with 800 ns". */
export function settingText(tuning: QubitTuning, key: Key): string {
  const values = valuesOf(pointAt(tuning, key) as TuningPoint)
  return sweptAxes(tuning)
    .map((axis, i) => valueText(axis, values[i]))
    .join(' with ')
}

/** Neighbouring numbers read as a range. */
function rangeText(axis: SweptAxis, chosen: Key[]): string {
  const isIn = (i: number): boolean => chosen.includes(axis.keys[i])
  return axis.keys
    .flatMap((key, i) => {
      const isInside = typeof key === 'number' && isIn(i - 1)
      if (!isIn(i) || (isInside && isIn(i + 1))) return []
      return `${isInside ? ' to ' : ', '}${valueText(axis, key)}`
    })
    .join('')
    .slice(2)
}

/** With two settings, each value of the first is followed by its range of the second. */
export function settingsText(tuning: QubitTuning, keys: Key[]): string {
  const [first, second] = sweptAxes(tuning)
  if (!second) return rangeText(first, keys)
  const pairs = tuning.points.filter(({ key }) => keys.includes(key)).map(valuesOf)
  return first.keys
    .flatMap((key) => {
      const partners = pairs.filter(([own]) => own === key).map(([, partner]) => partner)
      return partners.length > 0 ? `${valueText(first, key)} with ${rangeText(second, partners)}` : []
    })
    .join('; ')
}
