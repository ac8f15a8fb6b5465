import type { Comparison, RepetitionRow } from './result'
import type { Calibration } from '../../calibration/calibration'
import { formatCount, formatRate } from '../../numbers'
import type { Interval, Warning } from '../../values'
import { ALL_DECODERS } from './evaluate'

/** An interval that spans more than this factor amounts to about three observed errors. */
const EXTRAPOLATED_SPAN = 10
const SETTLED_SPAN = 4

function spanOf({ low, high }: Interval): number {
  return Math.log(high / Math.max(low, 1e-300))
}

export function isExtrapolated(interval: Interval): boolean {
  return spanOf(interval) > Math.log(EXTRAPOLATED_SPAN)
}

export function tooFewShots(
  rows: RepetitionRow[],
  { qubitsNeeded, settings }: Pick<Comparison, 'qubitsNeeded' | 'settings'>,
  calibration: Calibration
): Warning[] {
  const shaky = ALL_DECODERS.flatMap((decoder) => {
    const row = rows[(qubitsNeeded[decoder] ?? 0) - 1]
    const error = row?.[decoder]
    // A wide interval that lies wholly below the target still settles the question.
    return error && row.extrapolated[decoder] && error.high > settings.target ? [spanOf(error)] : []
  })
  if (shaky.length === 0) return []
  const shots = Math.min(calibration.shots.minus, calibration.shots.plus)
  const enough = shots * Math.min(100, (Math.max(...shaky) / Math.log(SETTLED_SPAN)) ** 2)
  return [
    {
      code: 'too-few-shots-for-target',
      message: `Too few shots for a target of ${formatRate(settings.target)}: that error is an extrapolation, uncertain by over a factor of 10. About ${formatCount(Number(enough.toPrecision(1)))} shots a state would settle it to within a factor of 2.`
    }
  ]
}
