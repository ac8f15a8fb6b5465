import type { ReportProgress } from '../../values'
import { withPreparedShots, type Experiment } from '../estimate/preparing'
import { reconstruct, type TomographyInput } from './reconstruct'
import type { Tomography } from './result'

export function state(input: Experiment & TomographyInput, report: ReportProgress): Tomography {
  return withPreparedShots(input, report, (groups, progress) =>
    reconstruct(
      { ...input, qubits: input.qubits.map(({ qubit }, i) => ({ qubit, groups: groups[i] })) },
      progress
    )
  )
}
