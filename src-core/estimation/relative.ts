import { formatCount, formatNumber } from '../numbers'
import type { Interval, Warning } from '../values'

/** A soft-decoded estimate with the calibration's preparation error removed. */
export interface Purified {
  softDecoded: Interval
  plusProbability: Interval
}

interface Relative {
  softDecoded: Interval
  preparationRemoved?: Purified
}

/** How far removing the preparation error moves an estimate, where 1 is that end of its interval. */
export function relativeMove({ softDecoded: { value, low, high }, preparationRemoved }: Relative): number {
  const move = (preparationRemoved?.softDecoded.value ?? value) - value
  return move === 0 ? 0 : move / ((move > 0 ? high : low) - value)
}

export function relativeToCalibration(groups: Relative[]): Warning[] {
  const moves = groups.flatMap((group) =>
    group.preparationRemoved && Math.abs(relativeMove(group)) > 1
      ? [Math.abs(group.preparationRemoved.softDecoded.value - group.softDecoded.value)]
      : []
  )
  if (moves.length === 0) return []
  const most = formatNumber(
    moves.reduce((a, b) => Math.max(a, b)),
    2
  )
  const effect =
    groups.length === 1
      ? `by ${most}, beyond its interval`
      : `by up to ${most}, beyond its interval at ${formatCount(moves.length)} of ${formatCount(groups.length)} points`
  return [
    {
      code: 'relative-to-calibration',
      message: `The estimates are relative to the calibration's states as they were prepared, and those were not pure. Removing their preparation error moves s ${effect}. Remove it if you want the qubit's own populations.`,
      hint: { removePreparationError: null }
    }
  ]
}
