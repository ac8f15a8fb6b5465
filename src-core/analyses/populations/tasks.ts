import { estimateJointly } from './joint'
import { estimateLevels } from './levels/levels'
import type { QubitGroups } from '../../shots/sample'
import type { ReportProgress } from '../../values'
import { withPreparedShots } from '../estimate/preparing'
import type { EstimateInput } from '../estimate/tasks'
import type { Populations } from './result'

export function levels(input: EstimateInput, report: ReportProgress): Omit<Populations, 'unit'> {
  const { by, calibrations, settings } = input
  return withPreparedShots(input, report, ([groups]) => estimateLevels(groups, by, calibrations[0], settings))
}

interface JointInput extends EstimateInput {
  /** The sweep's calibration points, if they are of all joint states. */
  points?: QubitGroups[] | null
}

export function joint(input: JointInput, report: ReportProgress): Omit<Populations, 'unit'> {
  const { qubits, by, calibrations, settings, isOwnCalibration } = input
  const points = input.points
    ? withPreparedShots(
        { ...input, qubits: input.points },
        () => {},
        (groups) => ({ groups, warnings: [] })
      ).groups
    : undefined
  const independence: Populations['independence'] = points
    ? 'not-needed'
    : isOwnCalibration
      ? 'untested'
      : 'assumed'
  return withPreparedShots(input, report, (groups, progress) => {
    const prepared = qubits.map(({ qubit }, i) => ({ qubit, groups: groups[i] }))
    return { ...estimateJointly(prepared, by, calibrations, settings, progress, points), independence }
  })
}
