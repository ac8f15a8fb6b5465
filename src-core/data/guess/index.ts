import { InputError } from '../../errors'
import { requireColumn, tallyValues, textOf, type Column } from '../column'
import {
  blankMapping,
  CYCLE_COLUMN,
  FILE_COLUMN,
  type Expectation,
  type Mapping,
  type MappingChoices,
  type Purpose
} from '../mapping'
import type { Source } from '../source'
import type { Table } from '../table'
import { arraysLeftOut, guessArrays } from './arrays'
import { guessAxes, type AxisRoles } from './axes'
import { looksLikeHistogram } from './content'
import { columnNamed, columnsOf, OpenQuestion, type Draft } from './draft'
import { tablesOf } from './files'
import { addRowNumbers, guessHistogramColumns } from './histogram'
import { isNamed, NAMES, qubitOfFile } from './names'
import { head, rowsAlternate, spread } from './shape'
import { guessSignals, unusedColumns } from './signals'
import { guessStates } from './states'

export interface Guess {
  /** As far as it could be guessed. */
  mapping: Mapping
  tables: Table[]
  notes: string[]
  /** What keeps the mapping from being used; null when it is complete. */
  problem: { message: string; isQuestion: boolean } | null
}

const MOST_READOUTS = 64
/** Where O is the signal, a column q is no quadrature. */
const QUBIT_BESIDE_O = new RegExp(`^q$|${NAMES.qubit.source}`, 'i')

function namedColumn(draft: Draft, pattern: RegExp, test: (column: Column) => unknown): string | undefined {
  return columnsOf(draft).find((column) => !column.derived && isNamed(column, pattern) && test(column))?.name
}

function isFileAQubit({ tables, choices, purpose, expectation }: Draft): boolean {
  const qubits = tables.map(({ source }) => qubitOfFile(source))
  const distinct = new Set(qubits)
  // Files that the user gives as the two states are no two qubits, whatever their names.
  const lacksAState = purpose === 'calibration' && choices.fileStates && distinct.size === tables.length
  return (
    (distinct.size > 1 && !distinct.has(undefined) && !lacksAState) ||
    (purpose === 'records' && tables.length > 1 && (expectation?.calibrations ?? 1) > 1)
  )
}

function guessQubitsAndRecords(draft: Draft, axes: AxisRoles): void {
  const { mapping, choices, purpose } = draft
  const distinct = ({ values }: Column): number => new Set(head(values)).size
  const repeats = (column: Column): boolean => distinct(column) <= 0.75 * head(column.values).length
  const isRound = (column: Column): boolean =>
    repeats(column) && distinct(column) <= 1000 && head(column.values).every(Number.isInteger)
  const position =
    columnNamed(draft, axes.qubit ?? null)?.name ??
    namedColumn(
      draft,
      columnNamed(draft, 'O') ? QUBIT_BESIDE_O : NAMES.qubit,
      ({ values }) => head(values).every(Number.isInteger) && tallyValues(values, 5000)
    ) ??
    (purpose === 'records' ? namedColumn(draft, NAMES.round, isRound) : undefined)
  mapping.qubit =
    choices.qubit !== undefined ? choices.qubit : (position ?? (isFileAQubit(draft) ? FILE_COLUMN : null))
  if (purpose !== 'records') return
  // A number that only counts rows names no record, and neither does that of a few long runs.
  const namesRecords = (column: Column): boolean =>
    position
      ? draft.tables.length > 1 || column.values.some((value, row) => value <= column.values[row - 1])
      : repeats(column) &&
        head(column.values).length / distinct(column) <= Math.max(MOST_READOUTS, distinct(column))
  const guess = (): string | undefined =>
    mapping.period
      ? CYCLE_COLUMN
      : mapping.qubit === FILE_COLUMN
        ? undefined
        : (axes.record ?? namedColumn(draft, NAMES.record, namesRecords))
  mapping.record = choices.record !== undefined ? choices.record : (guess() ?? null)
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

/** Labels that a cut through the signal reproduces, with no gap at the cut, were assigned and not prepared. */
function doubtLabels(draft: Draft): void {
  const { content, stateColumn, signal } = draft.mapping
  const [state, first] = [stateColumn, signal[0]?.[0] ?? null].map((name) => columnNamed(draft, name))
  if (content !== 'shots' || !state || state.derived || !first || first.values.length !== state.values.length)
    return
  const [labels, values] = [spread(state.values), spread(first.values)]
  const sides = [true, false].map((isFirst) =>
    values
      .filter((value, row) => (labels[row] === labels[0]) === isFirst && Number.isFinite(value + labels[row]))
      .sort()
  )
  const [low, high] = sides[0][0] < sides[1][0] ? sides : [sides[1], sides[0]]
  if (low.length < 100 || high.length < 100) return
  const gap = high[0] - low[low.length - 1]
  if (gap >= 0 && gap < (high[high.length >> 1] - low[low.length >> 1]) / 50)
    draft.notes.push(
      `"${state.name}" changes exactly where "${first.name}" crosses a threshold, so it looks like the assigned state. A calibration needs the prepared state (--state).`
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
  if (purpose === 'calibration') doubtLabels(draft)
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
      : "There are no state labels. If this is only one state, add the other state's file (--minus FILE --plus FILE). If it mixes both, name the label column (--state) or say which peak is + (--plus-peak high or low)."
  )
}

function complete(draft: Draft, sources: Source[]): void {
  const { mapping, choices, purpose } = draft
  mapping.arrays = choices.arrays ?? guessArrays(sources[0])
  if (!choices.arrays) draft.notes.push(...arraysLeftOut(sources[0], mapping.arrays))
  const axes = guessAxes(sources[0], draft)
  mapping.columnAxis = axes.columnAxis
  draft.tables = tablesOf(sources, mapping)
  if (choices.content === 'histogram') addRowNumbers(draft)
  guessQubitsAndRecords(draft, axes)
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
  const draft: Draft = { purpose, choices, expectation, mapping, tables: [], notes: [] }
  try {
    complete(draft, sources)
    return { mapping, tables: draft.tables, notes: draft.notes, problem: null }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return {
      mapping,
      tables: draft.tables,
      notes: draft.notes,
      problem: { message: error.message, isQuestion: error instanceof OpenQuestion }
    }
  }
}
