import { InputError } from '../../errors'
import { requireColumn, tallyValues, type Column } from '../column'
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
import { tableOf, type Table } from '../table'
import { guessArrays, guessAxes, type AxisRoles } from './arrays'
import { columnNamed, columnsOf, OpenQuestion, type Draft } from './draft'
import { guessHistogramColumns, looksLikeHistogram } from './histogram'
import { isNamed, NAMES, qubitInName } from './names'
import { head, rowsAlternate } from './shape'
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

function axisName(axis: number | undefined): string | undefined {
  return axis === undefined ? undefined : `axis${axis}`
}

function guessQubitsAndRecords(draft: Draft, axes: AxisRoles): void {
  const { mapping, choices, purpose, tables, expectation } = draft
  const named = (pattern: RegExp): Column | undefined =>
    columnsOf(draft).find(
      (column) => !column.derived && isNamed(column, pattern) && tallyValues(column.values, 5000)
    )
  const qubitsInNames = new Set(tables.map(({ source }) => qubitInName(source.name)))
  const isFileAQubit =
    (qubitsInNames.size > 1 && !qubitsInNames.has(undefined)) ||
    (purpose === 'records' && tables.length > 1 && (expectation?.calibrations ?? 1) > 1)
  const position = named(NAMES.qubit) ?? (purpose === 'records' ? named(NAMES.round) : undefined)
  mapping.qubit =
    choices.qubit !== undefined
      ? choices.qubit
      : (axisName(axes.qubit) ?? position?.name ?? (isFileAQubit ? FILE_COLUMN : null))
  if (purpose !== 'records') return
  const repeats = ({ values }: Column): boolean => new Set(head(values)).size <= 0.75 * head(values).length
  const record = columnsOf(draft).find(
    (column) => !column.derived && isNamed(column, NAMES.record) && repeats(column)
  )
  mapping.record =
    choices.record !== undefined
      ? choices.record
      : mapping.period
        ? CYCLE_COLUMN
        : (axisName(axes.record) ?? record?.name ?? null)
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
    mapping.labels === 'none'
  ) {
    throw new OpenQuestion(
      'Each file could be one qubit of the same records, or more records of one qubit. Say which (--qubit file or --qubit none).'
    )
  }
  if (purpose !== 'calibration' || mapping.labels !== 'none' || mapping.plusPeak) return
  const signal = columnNamed(draft, mapping.signal[0][0])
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
  const axes = guessAxes(sources[0], draft)
  mapping.columnAxis = axes.columnAxis
  draft.tables = sources.map((source) => tableOf(source, mapping))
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
