import type { QubitData } from './calibration-data'
import type { Records } from './records'
import type { Group, QubitGroups } from './sample'

/** How an analysis takes a data set's shots: as labelled sets, as records, or as groups along a sweep. */
export const VIEWS = ['calibration', 'records', 'estimation'] as const
export type View = (typeof VIEWS)[number]

/** The shots in the view that `purpose` names. They stay in the main process and its workers. */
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

/** Shots that are bits already, as one of Stim's result files has them. */
export interface BitFile {
  purpose: 'bits'
  format: 'b8' | '01'
  bytes: Uint8Array
}
