import { findColumn, tallyValues } from '../column'
import { complete } from '../complete'
import type { Files } from '../complete/files'
import { isAxisName, type ImportRequest, type Mapping, type MappingChoices, type Purpose } from '../mapping'
import { isNamed, NAMES, stateVariants, differInDigits } from '../names'

// Every reading is checked in one view of its shots. Where no analysis gives a hint, the choices or the file do.

/** The least that choices must say to be read in each view. */
export const MARKS: Record<Purpose, MappingChoices> = {
  calibration: {},
  estimation: { labels: 'none' },
  records: { groupsAre: 'readout' }
}

function viewInChoices(choices: MappingChoices): Purpose | undefined {
  const { labels, stateColumn, stateColumns, stateValues, fileStates, plusPeak } = choices
  if (choices.joint || choices.calibrationPoints || choices.basis || choices.sequence) return 'estimation'
  if (choices.record || choices.readout || choices.groupsAre === 'readout') return 'records'
  if (labels) return labels === 'none' && !plusPeak ? 'estimation' : 'calibration'
  return stateColumn || stateColumns || stateValues || fileStates?.length || plusPeak
    ? 'calibration'
    : undefined
}

function namesItsStates({ labels, stateColumn, stateColumns, by }: Mapping): boolean {
  const { minus, plus } = stateColumns
  // I0 and I1 could be two qubits as well, unless it is a readout setting that is swept.
  if (labels === 'columns')
    return (
      minus.length > 0 &&
      plus.length > 0 &&
      stateVariants([...minus, ...plus].flat(), true).some((names) => by !== null || !differInDigits(names))
    )
  return labels !== 'none' && !isAxisName(stateColumn)
}

/** Shots with state labels are a calibration, and those of a named sweep or of several bases an experiment. */
export function likeliestView(files: Files, request: ImportRequest): Purpose {
  const chosen = request.purpose ?? viewInChoices(request.choices)
  if (chosen) return chosen
  const labelled = complete(files, { ...request, purpose: 'calibration' })
  if (namesItsStates(labelled.mapping)) return 'calibration'
  const { mapping, tables } = complete(files, { ...request, purpose: 'estimation' })
  if (mapping.basis || request.choices.by) return 'estimation'
  const swept = mapping.by && !isAxisName(mapping.by) && findColumn(tables[0]?.columns ?? [], mapping.by)
  if (!swept || isAxisName(labelled.mapping.stateColumn)) return 'calibration'
  const areTraces =
    swept.axis !== undefined && isNamed(swept, NAMES.time) && files.remembersAlong(mapping, swept.axis)
  // Two or three values may be states under labels of the lab's own.
  const mayBeStates = tallyValues(swept.values, 3) && !isNamed(swept, NAMES.swept)
  return areTraces || mayBeStates ? 'calibration' : 'estimation'
}
