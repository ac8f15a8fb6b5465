import { InputError } from '../../errors'
import { withAxisRoles } from '../axes/choices'
import { requireColumn, tallyValues, textOf } from '../column'
import { isFileKey } from '../file-keys'
import {
  blankMapping,
  FILE_COLUMN,
  perRole,
  type ImportRequest,
  type Mapping,
  type MappingChoices
} from '../mapping'
import { OpenQuestion, type Problem, type Remark } from '../question'
import { rowsAlternate, isConstant } from '../shape'
import { findArray, type Table } from '../table'
import { arraysLeftOut, guessArrays, withArraysNamed } from './arrays'
import { guessAxes } from './axes'
import { unusedColumns } from './candidates'
import { looksLikeHistogram } from './content'
import { columnNamed, columnsOf, type Draft } from './draft'
import type { Files } from './files'
import { guessQubitsAndRecords } from './grouping'
import { guessHistogramColumns } from './histogram'
import { refuseImages } from './images'
import { guessSignals } from './state-names'
import { stateValuesOf } from './state-values'
import { labellingOf, openLabelling } from './states'
import { settleSweep, settleSweptSetting } from './swept-column'
import { settleTimeAxis } from './time-axis'

export type { Problem }

export interface Completion {
  /** As far as it could be filled in. */
  mapping: Mapping
  /** The request's, with a time axis that was found. */
  choices: MappingChoices
  tables: Table[]
  notes: Remark[]
  problem: Problem | null
}

export function problemOf(error: unknown): Problem {
  if (!(error instanceof InputError)) throw error
  const isQuestion = error instanceof OpenQuestion
  return { message: error.message, isQuestion, hint: error.hint, answers: isQuestion ? error.answers : [] }
}

/** Files of the same records, one for each qubit, would carry the same labels row by row. */
function mayBeTheSameRecords({ mapping, tables }: Draft): boolean {
  if (mapping.labels === 'none') return true
  if (mapping.stateColumn === null) return false
  const [first, ...later] = tables.map(({ columns, source }) =>
    requireColumn(columns, mapping.stateColumn as string, source.name)
  )
  return later.some(
    (column) =>
      column.values.length === first.values.length &&
      column.values.every((value, row) => textOf(column, value) === textOf(first, first.values[row]))
  )
}

function askWhatIsLeft(draft: Draft): void {
  const { mapping, choices, purpose, tables } = draft
  const lacksQubits =
    mapping.joint && mapping.signal.length === 1 && !mapping.qubit && choices.qubit === undefined
  if (lacksQubits && tables.length > 1 && !isFileKey(mapping.by ?? '')) mapping.qubit = FILE_COLUMN
  if (
    purpose === 'records' &&
    mapping.signal.length > 1 &&
    mapping.groupsAre !== 'readout' &&
    choices.qubit === undefined &&
    mapping.qubit === FILE_COLUMN
  )
    mapping.qubit = null
  if (
    purpose === 'records' &&
    tables.length > 1 &&
    mapping.signal.length === 1 &&
    choices.qubit === undefined &&
    !mapping.qubit &&
    !mapping.record &&
    mayBeTheSameRecords(draft)
  ) {
    throw new OpenQuestion(
      'Each file could be one qubit of the same records, or more records of one qubit. Say which.',
      { qubit: null },
      [{ qubit: FILE_COLUMN }, { qubit: null }]
    )
  }
  if (purpose !== 'calibration' || mapping.labels !== 'none' || mapping.plusPeak) return
  const signal = columnNamed(draft, mapping.signal[0][0])
  if (
    mapping.content === 'shots' &&
    signal &&
    signal.values.length >= 20 &&
    tallyValues(signal.values, 2)?.size === 2 &&
    !signal.values.some((value) => Math.abs(value) > 1)
  ) {
    throw new InputError(
      `"${signal.name}" takes only two values, so the data is already thresholded and has no soft information. Import the analog signal instead.`
    )
  }
  if (mapping.content === 'shots' && signal && rowsAlternate(signal.values)) {
    throw new OpenQuestion(
      'There are no state labels, but the rows follow a repeating pattern. If the states are interleaved, give the period.',
      { period: null }
    )
  }
  throw new OpenQuestion(
    tables.length > 1
      ? 'There are no state labels. Say which file holds which state or, for a mix of both states, which peak is +.'
      : "There are no state labels. If this is only one state, add the other state's file. If each state has columns of its own, name them. If the rows mix both, name the label column or say which peak is +.",
    { fileStates: null, plusPeak: null, stateColumns: null, stateColumn: null }
  )
}

function settleStates(draft: Draft, stateAxis: string | undefined): void {
  const { mapping, choices } = draft
  Object.assign(mapping, openLabelling(draft))
  const { notes = [], ...labelling } = labellingOf(draft, stateAxis)
  Object.assign(mapping, labelling)
  draft.notes.push(...notes)
  if (mapping.stateColumn === null) return
  mapping.stateValues = perRole((role) => choices.stateValues?.[role] ?? [])
  const settled = stateValuesOf(draft, mapping.stateColumn)
  mapping.stateValues = settled.values
  draft.notes.push(...settled.notes)
}

function fillIn(draft: Draft, files: Files): void {
  const { mapping, purpose } = draft
  const { sources } = files
  mapping.arrays =
    draft.choices.arrays ??
    withArraysNamed(sources[0], guessArrays(sources[0].unsplit ?? sources[0]), draft.choices)
  if (!draft.choices.arrays) draft.notes.push(...arraysLeftOut(sources[0], mapping.arrays))
  const choices = (draft.choices = withAxisRoles(sources, mapping.arrays, draft.choices))
  Object.assign(mapping, onlyChosen(choices), { arrays: choices.arrays ?? mapping.arrays })
  settleTimeAxis(draft, files)
  const axes = guessAxes(files, draft)
  mapping.columnAxis = axes.columnAxis
  mapping.content = choices.content ?? 'shots'
  draft.tables = files.tables(mapping)
  refuseImages(draft)
  guessQubitsAndRecords(draft, axes)
  if (purpose === 'estimation') settleSweep(draft)
  const swept = mapping.by === null ? undefined : findArray(sources[0], mapping.by)
  if (
    swept &&
    mapping.arrays.includes(swept.name) &&
    !columnNamed(draft, swept.name) &&
    !columnNamed(draft, mapping.by)
  ) {
    throw new OpenQuestion(
      `The length of "${mapping.by}" does not single out one axis of the shots. Group by the axis itself.`,
      { by: 'axis0' }
    )
  }
  for (const name of [mapping.qubit, mapping.record, mapping.by, ...(choices.signal?.flat() ?? [])]) {
    if (name && !isFileKey(name)) requireColumn(columnsOf(draft), name, sources[0].name)
  }
  settleStates(draft, axes.state)
  const columns = unusedColumns(draft)
  mapping.content =
    purpose === 'records' || (mapping.joint && !choices.content)
      ? 'shots'
      : (choices.content ??
        (choices.bins || (mapping.timeAxis === undefined && looksLikeHistogram(draft, columns))
          ? 'histogram'
          : 'shots'))
  if (mapping.content === 'histogram') guessHistogramColumns(draft, columns)
  else guessSignals(draft, columns)
  if (
    purpose === 'calibration' &&
    mapping.content === 'shots' &&
    (mapping.labels !== 'none' || mapping.plusPeak)
  )
    settleSweptSetting(draft)
  // A list of the points that is as long as the list of signals makes those the points.
  const points = columnNamed(draft, mapping.by)?.values.length
  if (
    purpose === 'estimation' &&
    !mapping.joint &&
    mapping.signal.length > 1 &&
    points !== undefined &&
    points !== mapping.signal.length
  )
    mapping.groupsAre ??= 'qubit'
  // A basis is chosen for all qubits of a shot at once.
  if (mapping.basis && hasQubits(draft) && mapping.content === 'shots') mapping.joint = true
  askWhatIsLeft(draft)
}

function hasQubits(draft: Draft): boolean {
  const { signal, qubit } = draft.mapping
  const values = columnNamed(draft, qubit)?.values
  return signal.length > 1 || (values !== undefined && !isConstant(values))
}

/** The fields that are taken over as they are chosen. */
const ONLY_CHOSEN = [
  ...['totalShots', 'period', 'block', 'by', 'where', 'plusPeak', 'magnitude'],
  ...['qubitValues', 'runs', 'timeAxis', 'interleaved', 'sampleTime', 'polar', 'ignore', 'unwrap'],
  ...['herald', 'calibrationPoints', 'joint', 'secondBy', 'sequence', 'basis', 'readout', 'groupsAre', 'axes']
]

function onlyChosen(choices: MappingChoices): Partial<Mapping> {
  return Object.fromEntries(
    Object.entries(choices).filter(([key, value]) => ONLY_CHOSEN.includes(key) && value !== undefined)
  )
}

/** Fills in what the choices leave open, by names and conventions. It never picks between two plausible ways. */
export function complete(files: Files, request: ImportRequest): Completion {
  const mapping: Mapping = { ...blankMapping(), ...onlyChosen(request.choices) }
  const draft: Draft = { ...request, mapping, tables: [], notes: [] }
  let problem: Problem | null = null
  try {
    fillIn(draft, files)
  } catch (error) {
    problem = problemOf(error)
  }
  return { mapping, choices: draft.choices, tables: draft.tables, notes: draft.notes, problem }
}
