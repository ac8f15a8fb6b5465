import { isMadeOfTraces, type QubitData } from './calibration-data'
import type { Records } from './records'
import type { Group, QubitGroups } from './sample'

/** The imported numbers themselves. They stay in the main process and its workers. */
export type Payload =
  | { purpose: 'calibration'; sets: QubitData[] }
  | { purpose: 'records'; records: Records }
  | {
      purpose: 'estimation'
      /** Of the first qubit, if there are several. */
      groups: Group[]
      qubits?: QubitGroups[]
      /** The calibration points of each qubit, which are not among its groups. */
      sets?: QubitData[]
    }

export function holdsTraces(payload: Payload): boolean {
  if (payload.purpose === 'records') return payload.records.traces !== undefined
  if (payload.purpose === 'estimation') return payload.groups.some(({ sample }) => sample.traces)
  return payload.sets.some(isMadeOfTraces)
}
