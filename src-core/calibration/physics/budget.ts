import { sum } from '../../numerics/arrays'
import { meanInterval } from '../../numerics/intervals'
import { mapInterval, type Interval } from '../../values'
import { physicalEstimate, type Calibration } from '../calibration'

export type Cause = 'overlap' | 'decay' | 'excitation' | 'preparation' | 'leakage'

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
  const transition = physicalEstimate(calibration, 'excitationRate') ? 'excitation' : 'decay'
  return [
    entry('overlap', overlap, overlap.undetermined),
    ...(decay ? [entry(transition, decay, decay.undetermined)] : []),
    ...(minus && plus
      ? [entry('preparation', meanInterval({ minus, plus }), minus.undetermined || plus.undetermined)]
      : []),
    ...(merit.leakage ? [entry('leakage', meanInterval(merit.leakage))] : [])
  ]
}

/** A cause that is surely below this share of the error is not its largest. */
const SLIGHT = 0.1

/**
 * The largest cause of error first, and then those that the shots cannot tell from it. Leakage need not be misread, so it
 * leads only where the others leave most of the counted error unexplained. If it cannot explain that either, none does.
 */
export function leadingCauses(budget: BudgetEntry[], error: Interval): Cause[] {
  const causes = budget.filter(({ cause }) => cause !== 'leakage')
  const most = Math.max(...causes.map(({ high }) => high))
  const unexplained = error.low - sum(causes.map(({ value }) => value))
  if (unexplained > most)
    return budget.some(({ cause, value }) => cause === 'leakage' && value > unexplained / 2)
      ? ['leakage']
      : []
  const assured = Math.max(...causes.map(({ low }) => low), Math.min(most, SLIGHT * error.low))
  return causes
    .filter(({ high }) => high >= assured)
    .sort((a, b) => Number(a.undetermined) - Number(b.undetermined) || b.value - a.value)
    .map(({ cause }) => cause)
}
