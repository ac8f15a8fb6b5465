import { findColumn, tallyValues } from '../column'
import { complete, type Completion } from '../guess'
import type { Files } from '../guess/files'
import {
  isAxisName,
  type ImportRequest,
  type Mapping,
  type MappingChoices,
  type Purpose,
  signalGroups,
  qubitGroups
} from '../mapping'
import { hasWord, isNamed, NAMES, readoutInName, stateVariants, differInDigits } from '../names'
import { isCounts } from '../shape'

// Every reading is checked in one view of its shots. Where no analysis gives a hint, the choices or the file do.

const MOST_READOUTS = 1000
const MOST_STATES = 8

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

function namesItsStates({ mapping, tables }: Completion): boolean {
  const { labels, stateColumn, stateColumns, by } = mapping
  const { minus, plus } = stateColumns
  // Arrays may give their states in an attribute.
  if (new Set(tables[0]?.columns.flatMap(({ state }) => state ?? [])).size > 1) return true
  // I0 and I1 could be two qubits as well, unless it is a readout setting that is swept.
  if (labels === 'columns')
    return (
      minus.length > 0 &&
      plus.length > 0 &&
      stateVariants([...minus, ...plus].flat(), true).some((names) => by !== null || !differInDigits(names))
    )
  return labels !== 'none' && !isAxisName(stateColumn)
}

/** Readouts of a record that the file numbers, in a column or in the names of the signals. */
function namedReadouts({ mapping, tables, choices }: Completion): MappingChoices | undefined {
  if (mapping.content !== 'shots' || mapping.by || mapping.period || mapping.timeAxis !== undefined)
    return undefined
  const numbering = tables[0]?.columns.find(
    (column) =>
      isNamed(column, NAMES.readout) &&
      !signalGroups(mapping).flat().includes(column.name) &&
      isCounts(column.values) &&
      (tallyValues(column.values, MOST_READOUTS)?.size ?? 0) > 1
  )
  if (numbering && !choices.axes) return { readout: numbering.name }
  const groups = qubitGroups(mapping)
  // Two readouts pass for I and Q.
  const firsts = groups.length === 1 ? groups[0] : groups.map(([name]) => name)
  // Magnitudes and phases are not paired yet.
  const phases = (tables[0]?.columns ?? [])
    .filter((column) => isNamed(column, NAMES.phase) && !hasWord(column, NAMES.herald))
    .map(({ name }) => name)
  const names = phases.length > 1 && phases.every(readoutInName) ? phases : firsts
  const areNumbered =
    names.length > 1 && new Set(names.map((name) => name.replace(NAMES.numberedReadout, ''))).size === 1
  return areNumbered && !choices.groupsAre ? MARKS.records : undefined
}

/** Records have fewer conventions for their states than a calibration, so they keep what that found. */
function statesOf(
  { labels, fileStates, stateColumn, columnAxis }: Mapping,
  { readout }: MappingChoices
): MappingChoices {
  if (labels === 'files') return { fileStates }
  return stateColumn && stateColumn !== readout
    ? { stateColumn, ...(isAxisName(stateColumn) && { columnAxis }) }
    : {}
}

/** Shots with state labels are a calibration, numbered readouts are records, and a named sweep or several bases an experiment. */
export function inLikeliestView(files: Files, request: ImportRequest): ImportRequest {
  const chosen = request.purpose ?? viewInChoices(request.choices)
  if (request.purpose || (chosen && chosen !== 'calibration')) return { ...request, purpose: chosen }
  const labelled = complete(files, { ...request, purpose: 'calibration' })
  const readouts = request.choices.plusPeak ? undefined : namedReadouts(labelled)
  if (readouts)
    return {
      ...request,
      purpose: 'records',
      choices: { ...request.choices, ...statesOf(labelled.mapping, readouts), ...readouts }
    }
  const isLabelled = chosen || namesItsStates(labelled)
  return { ...request, purpose: isLabelled ? 'calibration' : viewWithoutLabels(files, request, labelled) }
}

function viewWithoutLabels(files: Files, request: ImportRequest, labelled: Completion): Purpose {
  const { mapping, tables } = complete(files, { ...request, purpose: 'estimation' })
  if (mapping.basis || request.choices.by) return 'estimation'
  const swept = mapping.by && !isAxisName(mapping.by) && findColumn(tables[0]?.columns ?? [], mapping.by)
  if (!swept || isAxisName(labelled.mapping.stateColumn)) return 'calibration'
  // Arrays that are left out beside an axis of time may be the traces of the other state.
  const hasTwin = labelled.notes.some(({ hint }) => hint?.arrays === null)
  const areTraces =
    swept.axis !== undefined &&
    isNamed(swept, NAMES.time) &&
    (hasTwin || files.remembersAlong(mapping, swept.axis))
  // A few values may be states, under labels of the lab's own.
  const mayBeStates =
    tallyValues(swept.values, MOST_STATES) && !isNamed(swept, NAMES.swept) && !mapping.sequence
  const second = findColumn(tables[0].columns, mapping.secondBy ?? swept.name)
  const isPair = second && second !== swept && tallyValues(second.values, 2) && !isNamed(second, NAMES.swept)
  return areTraces || mayBeStates || isPair ? 'calibration' : 'estimation'
}
