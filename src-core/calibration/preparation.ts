import { physicalEstimate, type Calibration } from './calibration'
import { determinedEstimate } from './physics/determined'
import { InputError } from '../errors'
import type { Interval, Pair } from '../values'

export const PREPARATION_ASSUMPTION =
  "Preparation error is removed. This assumes that calibration shots in the other state's peak were prepared wrongly, not misread, and that the experiment does not share that error."

/** The calibration's preparation errors, as its physical model estimates them; null if either is undetermined. */
export function estimatedPreparationErrors(calibration: Calibration): Pair<Interval> | null {
  const minus = determinedEstimate(calibration, 'preparationMinus')
  const plus = determinedEstimate(calibration, 'preparationPlus')
  return minus && plus && minus.value + plus.value < 0.9 ? { minus, plus } : null
}

/** The largest LLR that the calibration's shots can support once preparation error is taken out. */
export function surestLlr({ shots }: Calibration): number {
  return Math.log(2 * Math.min(shots.minus, shots.plus))
}

export function preparationErrors(calibration: Calibration): Pair<Interval> {
  const errors = estimatedPreparationErrors(calibration)
  if (errors) return errors
  throw new InputError(
    physicalEstimate(calibration, 'preparationMinus')
      ? "This calibration's preparation error is undetermined, so it cannot be removed: its shots do not tell a wrongly prepared state from a misread one. Estimate relative to its prepared states, or calibrate with more shots or better separated peaks."
      : 'This calibration has no estimate of its preparation error, so it cannot be removed. That needs labelled, analog shots.'
  )
}

/** The LLR under densities with the calibration's preparation errors taken out; the inverse of `llrBeforeFlip`. */
export function withoutPreparationError(llr: number, preparation: Pair<number>, limit: number): number {
  const ratio = Math.exp(llr)
  const plus = (1 - preparation.minus) * ratio - preparation.plus
  const minus = 1 - preparation.plus - preparation.minus * ratio
  if (plus <= 0 || minus <= 0) return plus <= 0 ? -limit : limit
  return Math.max(-limit, Math.min(limit, Math.log(plus / minus)))
}
