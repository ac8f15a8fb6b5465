import { InputError } from '../../errors'
import { requireColumn, tallyValues, textOf } from '../column'
import {
  blankMapping,
  FILE_COLUMN,
  type Expectation,
  type Mapping,
  type MappingChoices,
  type Purpose
} from '../mapping'
import type { Source } from '../source'
import { findArray, type Table } from '../table'
import { arraysLeftOut, guessArrays, withArraysNamed } from './arrays'
import { guessAxes } from './axes'
import { looksLikeHistogram } from './content'
import { noteDoubts, refuseImages } from './doubts'
import { columnNamed, columnsOf, OpenQuestion, type Draft } from './draft'
import { tablesOf } from './files'
import { guessQubitsAndRecords } from './grouping'
import { addRowNumbers, guessHistogramColumns } from './histogram'
import { rowsAlternate } from './shape'
import { guessSignals, unusedColumns } from './signals'
import { guessStates } from './states'

export interface Guess {
  /** As far as it could be guessed. */
  mapping: Mapping
  tables: Table[]
  notes: string[]
  doubts: string[]
  /** What keeps the mapping from being used; null when it is complete. */
  problem: { message: string; isQuestion: boolean } | null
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
  if (
    purpose === 'records' &&
    mapping.signal.length > 1 &&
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
      'Each file could be one qubit of the same records, or more records of one qubit. Say which (--qubit file or --qubit none).'
    )
  }
  noteDoubts(draft)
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
      'There are no state labels, but the rows follow a repeating pattern. If the states are interleaved, give the period (--period 2 when rows alternate − and +).'
    )
  }
  throw new OpenQuestion(
    tables.length > 1
      ? 'There are no state labels. Say which file holds which state (--minus FILE and --plus FILE) or, for a mix of both states, which peak is + (--plus-peak high or low).'
      : "There are no state labels. If this is only one state, add the other state's file (--minus FILE --plus FILE). If each state has columns of its own, name them (--minus-columns and --plus-columns). If the rows mix both, name the label column (--state) or say which peak is + (--plus-peak high or low)."
  )
}

function complete(draft: Draft, sources: Source[]): void {
  const { mapping, choices, purpose } = draft
  mapping.arrays = choices.arrays ?? withArraysNamed(sources[0], guessArrays(sources[0]), choices)
  if (!choices.arrays) draft.notes.push(...arraysLeftOut(sources[0], mapping.arrays))
  const axes = guessAxes(sources[0], draft)
  mapping.columnAxis = axes.columnAxis
  draft.tables = tablesOf(sources, mapping)
  refuseImages(draft)
  if (choices.content === 'histogram') addRowNumbers(draft)
  guessQubitsAndRecords(draft, axes)
  const swept = mapping.by === null ? undefined : findArray(sources[0], mapping.by)
  if (
    swept &&
    mapping.arrays.includes(swept.name) &&
    !columnNamed(draft, swept.name) &&
    !columnNamed(draft, mapping.by)
  ) {
    throw new OpenQuestion(
      `The length of "${mapping.by}" does not single out one axis of the shots. Group by the axis itself (such as --by axis0).`
    )
  }
  for (const name of [mapping.qubit, mapping.record, mapping.by, ...(choices.signal?.flat() ?? [])]) {
    if (name && name !== FILE_COLUMN) requireColumn(columnsOf(draft), name, sources[0].name)
  }
  guessStates(draft, axes.state)
  const columns = unusedColumns(draft)
  mapping.content =
    purpose === 'records'
      ? 'shots'
      : (choices.content ?? (choices.bins || looksLikeHistogram(draft, columns) ? 'histogram' : 'shots'))
  if (mapping.content === 'histogram') guessHistogramColumns(draft, columns)
  else guessSignals(draft, columns)
  askWhatIsLeft(draft)
}

/** Completes the user's choices to a mapping. It never picks between two plausible readings: it asks. */
export function guessMapping(
  sources: Source[],
  purpose: Purpose,
  choices: MappingChoices,
  expectation: Expectation | null = null
): Guess {
  const { totalShots = null, period = null, block = null, by = null, where = [], plusPeak = null } = choices
  const mapping = { ...blankMapping(), totalShots, period, block, by, where, plusPeak }
  const draft: Draft = { purpose, choices, expectation, mapping, tables: [], notes: [], doubts: [] }
  let problem: Guess['problem'] = null
  try {
    complete(draft, sources)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    problem = { message: error.message, isQuestion: error instanceof OpenQuestion }
  }
  return { mapping, tables: draft.tables, notes: draft.notes, doubts: draft.doubts, problem }
}
