import { meanInterval } from '../../numerics/intervals'
import { mapInterval, type Interval } from '../../values'
import { physicalEstimate, type Calibration } from '../calibration'

export type Cause = 'overlap' | 'decay' | 'preparation' | 'leakage'

/** One cause's share of the single-shot error. For leakage, the share of all shots, which bounds that. */
export interface BudgetEntry extends Interval {
  cause: Cause
  /** Only the interval means anything. */
  undetermined: boolean
}

/** The causes of error that the physical model tells apart; none without one. */
export function errorBudget(calibration: Calibration): BudgetEntry[] {
  const [overlap, decay, minus, plus] = [
    'overlapError',
    'decayError',
    'preparationMinus',
    'preparationPlus'
  ].map((key) => physicalEstimate(calibration, key))
  if (!overlap) return []
  const { merit, error } = calibration
  const entry = (cause: Cause, share: Interval, undetermined = false): BudgetEntry => ({
    cause,
    // No cause accounts for more than the whole error.
    ...(cause === 'leakage'
      ? share
      : mapInterval(share, (each) => Math.min(Math.max(0, each), error.mean.high))),
    undetermined
  })
  return [
    entry('overlap', overlap, overlap.undetermined),
    ...(decay ? [entry('decay', decay, decay.undetermined)] : []),
    ...(minus && plus
      ? [entry('preparation', meanInterval({ minus, plus }), minus.undetermined || plus.undetermined)]
      : []),
    ...(merit.leakage ? [entry('leakage', meanInterval(merit.leakage))] : [])
  ]
}

/** The largest cause of error first, and then those that the shots cannot tell from it. Leakage need not be misread, so it is not ranked. */
export function leadingCauses(budget: BudgetEntry[]): Cause[] {
  const causes = budget.filter(({ cause }) => cause !== 'leakage')
  const assured = Math.max(...causes.map(({ low }) => low))
  return causes
    .filter(({ high }) => high >= assured)
    .sort((a, b) => Number(a.undetermined) - Number(b.undetermined) || b.value - a.value)
    .map(({ cause }) => cause)
}
