import { estimateJointly } from './joint'
import { estimateLevels } from './levels/levels'
import type { ReportProgress } from '../../values'
import { withPreparedShots } from '../estimate/preparing'
import type { EstimateInput } from '../estimate/tasks'
import type { Populations } from './result'

export function levels(input: EstimateInput, report: ReportProgress): Omit<Populations, 'unit'> {
  const { by, calibrations, settings } = input
  return withPreparedShots(input, report, ([groups]) => estimateLevels(groups, by, calibrations[0], settings))
}

export function joint(input: EstimateInput, report: ReportProgress): Omit<Populations, 'unit'> {
  const { qubits, by, calibrations, settings } = input
  return withPreparedShots(input, report, (groups, progress) => {
    const prepared = qubits.map(({ qubit }, i) => ({ qubit, groups: groups[i] }))
    return estimateJointly(prepared, by, calibrations, settings, progress)
  })
}
