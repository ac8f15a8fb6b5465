// The figures that describe the readout itself.
import { determinedEstimate, hasPhysicalFigures } from '../../src-core/calibration/physics/determined'

export function physicsChecks({ readout: { physics }, preparation, isLabelled, plusShare }, calibration) {
  const estimate = (key) => determinedEstimate(calibration, key)
  const { leakage } = calibration.merit
  return {
    'Share of +': [calibration.plusShare, isLabelled ? undefined : plusShare],
    'SNR r': [estimate('snr'), physics.snr],
    'Overlap error': [estimate('overlapError'), physics.overlapError],
    'Decay rate': [estimate('decayRate'), physics.decayRate],
    'Preparation error of −': [estimate('preparationMinus'), isLabelled ? preparation.minus : undefined],
    'Preparation error of +': [estimate('preparationPlus'), isLabelled ? preparation.plus : undefined],
    'Leakage of +': [
      hasPhysicalFigures(calibration) && leakage ? leakage.plus : null,
      physics.leakage * (1 - preparation.plus)
    ]
  }
}
