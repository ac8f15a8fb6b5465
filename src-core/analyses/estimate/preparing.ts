import type { Calibration } from '../../calibration/calibration'
import { groupsFor } from '../../calibration/filtering'
import { heralded, type Heralded } from '../../estimation/heralded'
import type { Group, QubitGroups } from '../../shots/sample'
import { requireDimensions } from '../../shots/signal'
import { progressBetween, type ReportProgress, type Warning } from '../../values'

export interface Experiment {
  qubits: QubitGroups[]
  /** That of the shots' signal. */
  unit: string
  /** One for each qubit. */
  calibrations: Calibration[]
}

/** Brings the shots to their calibrations' units and filters, heralds them, and has `analyse` work on each qubit's groups. */
export function withPreparedShots<Result extends { warnings: Warning[] }>(
  { qubits, unit, calibrations }: Experiment,
  report: ReportProgress,
  analyse: (groups: Group[][], report: ReportProgress) => Result
): Result & Heralded['findings'] {
  const converted = qubits.map(({ groups }, i) => {
    const progress = progressBetween(report, (0.4 * i) / qubits.length, (0.4 * (i + 1)) / qubits.length)
    const own = groupsFor(calibrations[i], groups, unit, progress)
    if (own[0])
      requireDimensions(calibrations[i].signal.names.length, own[0].sample.y ? 2 : 1, 'the data holds')
    return own
  })
  const { groups, findings, warnings } = heralded(converted, calibrations)
  report(0.4, 'Estimating')
  const result = analyse(groups, progressBetween(report, 0.4, 1))
  return { ...result, ...findings, warnings: [...result.warnings, ...warnings] }
}
