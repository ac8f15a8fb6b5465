import type { Calibration } from '../../../calibration/calibration'
import { estimatedPreparationErrors } from '../../../calibration/preparation'
import { formatNumber } from '../../../numbers'
import { perState, type Interval, type Pair, type Warning } from '../../../values'
import type { GroupPopulations } from '../result'
import { impurityShifts, type Impurity } from './impurity'

// Populations are relative to the calibration's prepared states, and the user must hear when that matters.

interface Move {
  estimate: Interval
  by: number
}

function errorsOf(calibration: Calibration): Pair<number> {
  const errors = estimatedPreparationErrors(calibration)
  return perState((state) => errors?.[state].value ?? 0)
}

function warningsOn(moves: Move[]): Warning[] {
  const beyond = moves.filter(({ estimate: { low, high }, by }) => Math.abs(by) > (high - low) / 2)
  if (beyond.length === 0) return []
  const most = formatNumber(
    beyond.reduce((largest, { by }) => Math.max(largest, Math.abs(by)), 0),
    1
  )
  return [
    {
      code: 'relative-to-calibration',
      message: `The estimates are relative to the calibration's states as they were prepared, and those were not pure. If the experiment does not share that error, some are off by about ${most}, beyond their intervals. Herald the calibration to make its states purer.`
    }
  ]
}

/** Judged by what moves into and out of each of the three levels. */
export function relativeLevels(groups: GroupPopulations[], impurity: Impurity): Warning[] {
  return warningsOn(
    groups.flatMap(({ populations }) =>
      impurityShifts(
        impurity,
        populations.map(({ soft }) => soft.value)
      ).map((by, level) => ({ estimate: populations[level].soft, by }))
    )
  )
}

/** Judged by the correlators, which each qubit's error scales. One qubit's is also shifted. */
export function relativeJoint(
  groups: GroupPopulations[],
  calibrations: Calibration[],
  flipSign: boolean
): Warning[] {
  const errors = calibrations.map(errorsOf)
  return warningsOn(
    groups.flatMap(({ correlators = [] }) =>
      correlators.map(({ qubits, soft }) => {
        const own = qubits.map((n) => errors[n - 1])
        const contrast = own.reduce((product, { minus, plus }) => product * (1 - minus - plus), 1)
        const shift = own.length === 1 ? (own[0].minus - own[0].plus) * (flipSign ? -1 : 1) : 0
        return { estimate: soft, by: (contrast - 1) * soft.value + shift }
      })
    )
  )
}
