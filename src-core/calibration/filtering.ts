import { InputError } from '../errors'
import { sharedFloats } from '../numerics/arrays'
import type { Records } from '../shots/records'
import type { Group } from '../shots/sample'
import type { Traces } from '../shots/traces'
import { groupsInUnit, recordsInUnits, unitFactor } from '../shots/units'
import { formatCount } from '../numbers'
import { requireFormat, traceReducer } from '../traces/apply'
import type { ReportProgress } from '../values'
import type { Calibration } from './calibration'

// An experiment's shots as a calibration expects them: in its unit, and through its filter if it has one.

function reducerFor(
  { traces: study }: Calibration,
  traces: Traces | undefined,
  unit: string
): (shot: number) => number {
  if (!study)
    throw new InputError(
      'Some of the calibrations were made from traces and some were not. Give calibrations of one kind.'
    )
  if (!traces) {
    throw new InputError(
      `The calibration's filter is for traces of ${formatCount(study.length)} samples, but this data is not read as traces. Say along which axis time runs.`,
      { hint: { timeAxis: null } }
    )
  }
  requireFormat(study, traces)
  return traceReducer(traces, study.filter, unitFactor(unit, study.signal.unit))
}

export function recordsFor(
  calibrations: Calibration[],
  records: Records,
  unit: string,
  report: ReportProgress = () => {}
): Records {
  if (!calibrations.some(({ traces }) => traces)) return recordsInUnits(records, unit, calibrations)
  const reducers = calibrations.map((calibration) => reducerFor(calibration, records.traces, unit))
  const x = sharedFloats(records.x.length).fill(NaN)
  for (let at = 0, shot = 0; at < x.length; at++) {
    if (at % 4096 === 0) report(at / x.length, 'Filtering the traces')
    if (Number.isFinite(records.x[at])) x[at] = reducers[at % reducers.length](shot++)
  }
  return { width: records.width, labels: records.labels, x, y: null }
}

export function groupsFor(
  calibration: Calibration,
  groups: Group[],
  unit: string,
  report: ReportProgress = () => {}
): Group[] {
  if (!calibration.traces) return groupsInUnit(groups, unit, calibration)
  return groups.map(({ sample, ...place }, i) => {
    report(i / groups.length, 'Filtering the traces')
    const reduce = reducerFor(calibration, sample.traces, unit)
    return {
      ...place,
      sample: { x: sample.x.map((_, shot) => reduce(shot)), y: null, weight: null, width: null }
    }
  })
}
