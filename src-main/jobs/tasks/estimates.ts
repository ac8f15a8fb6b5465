import type { Calibration } from '../../../src-core/calibration/calibration'
import { groupsFor } from '../../../src-core/calibration/filtering'
import { estimate, type Estimation } from '../../../src-core/estimation/estimate'
import { heralded } from '../../../src-core/estimation/heralded'
import { estimateJointly } from '../../../src-core/estimation/joint'
import { estimateLevels } from '../../../src-core/estimation/populations/levels'
import type { Populations } from '../../../src-core/estimation/populations/result'
import type { EstimateSettings } from '../../../src-core/estimation/settings'
import type { Group, QubitGroups } from '../../../src-core/shots/sample'
import { requireDimensions } from '../../../src-core/shots/signal'
import { progressBetween, type ReportProgress, type Warning } from '../../../src-core/values'

export interface EstimateInput {
  qubits: QubitGroups[]
  /** That of the shots' signal. */
  unit: string
  by: string | null
  /** One for each qubit. */
  calibrations: Calibration[]
  settings: EstimateSettings
}

/** Brings the shots to their calibrations' units and filters, and heralds them. */
function prepared<T extends { warnings: Warning[] }>(
  { qubits, unit, calibrations }: EstimateInput,
  report: ReportProgress,
  estimateFrom: (groups: Group[][]) => T
): T {
  const converted = qubits.map(({ groups }, i) => {
    const own = groupsFor(
      calibrations[i],
      groups,
      unit,
      progressBetween(report, (0.4 * i) / qubits.length, (0.4 * (i + 1)) / qubits.length)
    )
    if (own[0])
      requireDimensions(calibrations[i].signal.names.length, own[0].sample.y ? 2 : 1, 'the data holds')
    return own
  })
  const { groups, findings, warnings } = heralded(converted, calibrations)
  report(0.4, 'Estimating')
  const result = estimateFrom(groups)
  return { ...result, ...findings, warnings: [...result.warnings, ...warnings] }
}

export function single(input: EstimateInput, report: ReportProgress): Estimation {
  return prepared(input, report, ([groups]) =>
    estimate(groups, input.by, input.calibrations[0], input.settings)
  )
}

export function levels(input: EstimateInput, report: ReportProgress): Populations {
  return prepared(input, report, ([groups]) =>
    estimateLevels(groups, input.by, input.calibrations[0], input.settings)
  )
}

export function joint(input: EstimateInput, report: ReportProgress): Populations {
  const { qubits, by, calibrations, settings } = input
  return prepared(input, report, (groups) =>
    estimateJointly(
      qubits.map(({ qubit }, i) => ({ qubit, groups: groups[i] })),
      by,
      calibrations,
      settings,
      progressBetween(report, 0.4, 1)
    )
  )
}
