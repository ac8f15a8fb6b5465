import { hasWarning, physicalEstimate, type Calibration } from '../calibration'
import type { Estimate } from '../models/model'

/** States that cannot be told apart have no SNR and no causes of error. */
export function hasPhysicalFigures(calibration: Calibration): boolean {
  return !hasWarning(calibration, 'indistinguishable')
}

/** A figure of the physical model, or null where no number may be quoted. */
export function determinedEstimate(calibration: Calibration, key: string): Estimate | null {
  const estimate = physicalEstimate(calibration, key)
  return estimate && !estimate.undetermined && hasPhysicalFigures(calibration) ? estimate : null
}
