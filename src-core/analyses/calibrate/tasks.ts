import { calibrate } from '../../calibration/calibrate'
import type { Calibration, FitSettings } from '../../calibration/calibration'
import { calibrateHeralded, isHeralded } from '../../calibration/from-heralded'
import { calibrateTraces } from '../../calibration/from-traces'
import { isMadeOfTraces, type CalibrationData } from '../../shots/calibration-data'
import type { ReportProgress } from '../../values'

export function fit(
  { data, settings }: { data: CalibrationData; settings: FitSettings },
  report: ReportProgress
): Calibration {
  const method = isMadeOfTraces(data) ? calibrateTraces : isHeralded(data) ? calibrateHeralded : calibrate
  return method(data, settings, report)
}
