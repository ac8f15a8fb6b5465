import { isMadeOfTraces, type QubitData } from './calibration-data'
import type { Records } from './records'
import type { Group } from './sample'

/** The imported numbers themselves. They stay in the main process and its workers. */
export type Payload =
  | { purpose: 'calibration'; sets: QubitData[] }
  | { purpose: 'records'; records: Records }
  | { purpose: 'estimation'; groups: Group[] }

export function holdsTraces(payload: Payload): boolean {
  if (payload.purpose === 'records') return payload.records.traces !== undefined
  if (payload.purpose === 'estimation') return payload.groups.some(({ sample }) => sample.traces)
  return payload.sets.some(isMadeOfTraces)
}
