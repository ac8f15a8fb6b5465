import type { Calibration } from '../../calibration/calibration'
import { compareHeldOut } from './held-out'
import type { ReportProgress } from '../../values'
import type { Comparison } from './result'
import type { CompareSettings } from './settings'

export { heldOutChannel } from '../../calibration/held-out'

export function compare(
  { calibration, settings }: { calibration: Calibration; settings: CompareSettings },
  report: ReportProgress
): Comparison {
  return compareHeldOut(calibration, settings, report)
}
