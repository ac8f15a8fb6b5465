import { estimate } from './estimate'
import type { EstimateSettings } from '../../estimation/settings'
import type { ReportProgress } from '../../values'
import { withPreparedShots, type Experiment } from './preparing'
import type { Estimation } from './result'

export interface EstimateInput extends Experiment {
  by: string | null
  settings: EstimateSettings
  /** Whether the calibrations were fitted to the sweep's own points. */
  isOwnCalibration?: boolean
}

export function single(input: EstimateInput, report: ReportProgress): Omit<Estimation, 'unit'> {
  const { by, calibrations, settings, isOwnCalibration } = input
  return withPreparedShots(input, report, ([groups]) =>
    estimate(groups, by, calibrations[0], settings, isOwnCalibration)
  )
}
