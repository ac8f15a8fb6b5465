import { spanning } from '../../numerics/intervals'
import type { Sample } from '../../shots/sample'
import type { Interval } from '../../values'
import { angleInterval } from '../angle'
import type { BinnedShots } from '../cells'
import type { Frame } from '../frame'
import { placeCut } from '../threshold'

/** How much wider the angle's interval is without labels. The axis then shows only in how elongated the whole cloud is. */
function costOfNoLabels({ totals: [minus, plus] }: BinnedShots, { separation }: Frame): number {
  return Math.sqrt(1 + (minus + plus) ** 2 / (minus * plus * separation ** 2))
}

/** The IQ angles that any solution allows, given the shots as each divides them between the states. The first gives the best value. */
export function spannedAngle(solutions: BinnedShots[], frame: Frame, sample: Sample): Interval | null {
  const intervals: Interval[] = []
  for (const shots of solutions) {
    const own = angleInterval(shots, placeCut(shots, frame), frame, sample)
    if (!own) return null
    const turns = Math.round((own.value - (intervals[0] ?? own).value) / (2 * Math.PI))
    const [value, cost] = [own.value - 2 * Math.PI * turns, costOfNoLabels(shots, frame)]
    intervals.push({
      value,
      low: value - cost * Math.max(0, own.value - own.low),
      high: value + cost * Math.max(0, own.high - own.value)
    })
  }
  const spanned = spanning(intervals[0], intervals)
  return spanned.high - spanned.low < Math.PI ? spanned : null
}
