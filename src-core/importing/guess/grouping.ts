import { tallyValues, type Column } from '../column'
import { CYCLE_COLUMN, FILE_COLUMN } from '../mapping'
import type { AxisRoles } from './axes'
import { columnNamed, columnsOf, type Draft } from './draft'
import { OpenQuestion } from '../question'
import { isNamed, NAMES, qubitOfFile } from '../names'
import { comesInRuns, head } from '../shape'

// Which column says what qubit, and what record, a row belongs to.

const MOST_READOUTS = 64
/** Where O is the signal, a column q is no quadrature. */
const QUBIT_BESIDE_O = new RegExp(`^q$|${NAMES.qubit.source}`, 'i')
const EACH_ROW_A_SHOT = 'If each row is a shot of its own, say so.'

const SEPARATE_SHOTS = { record: null, qubit: null }

function distinct({ values }: Column): number {
  return new Set(head(values)).size
}

/** Within one state, since the shots of each are often numbered from the start. */
function repeats(draft: Draft, { values }: Column): boolean {
  const state =
    columnNamed(draft, draft.choices.stateColumn ?? null) ??
    namedColumns(draft, NAMES.state).find((column) => tallyValues(head(column.values), 3))
  const own = head(values).filter((_, row) => state?.values[row] === state?.values[0])
  return new Set(own).size <= 0.75 * own.length
}

/** Columns to which the user has given another part are passed over. */
function namedColumns(draft: Draft, pattern: RegExp): Column[] {
  const { stateColumn = null, signal = [], stateColumns = {} } = draft.choices
  const taken = [
    stateColumn,
    draft.choices.readout ?? null,
    ...signal.flat(),
    ...Object.values(stateColumns).flat(2)
  ].map((name) => columnNamed(draft, name))
  return columnsOf(draft).filter(
    (column) => !column.derived && !taken.includes(column) && isNamed(column, pattern)
  )
}

function isFileAQubit({ tables, choices, purpose, expectation }: Draft): boolean {
  const qubits = new Set(tables.map(({ source }) => qubitOfFile(source)))
  // Files that the user gives as the two states are no two qubits, whatever their names.
  const lacksAState = purpose === 'calibration' && choices.fileStates && qubits.size === tables.length
  return (
    (qubits.size > 1 && !qubits.has(undefined) && !lacksAState) ||
    (purpose === 'records' && tables.length > 1 && (expectation?.calibrations ?? 1) > 1)
  )
}

function qubitColumn(draft: Draft): Column | undefined {
  return namedColumns(draft, columnNamed(draft, 'O') ? QUBIT_BESIDE_O : NAMES.qubit).find(
    ({ values }) =>
      head(values).every(Number.isInteger) && tallyValues(values, Math.max(5000, values.length / 2))
  )
}

/** An experiment does not sweep from one readout line to another. */
function lineColumn(draft: Draft): Column | undefined {
  const isExperiment = draft.purpose === 'estimation' || draft.choices.readout !== undefined
  if (!isExperiment || draft.choices.by !== undefined) return undefined
  return namedColumns(draft, /^(resonator|channel)s?$/i).find(
    ({ values }) => head(values).every(Number.isInteger) && tallyValues(values, MOST_READOUTS)
  )
}

/** In a long record the first rows show no repeat, but the readout's number starts again just as the record changes. */
function countsReadouts(draft: Draft, column: Column): boolean {
  const restart = isNamed(column, /^(readout|round)/i) ? column.values.indexOf(column.values[0], 1) : -1
  const firstChange = ({ values }: Column): number => values.findIndex((value) => value !== values[0])
  return (
    restart > MOST_READOUTS && namedColumns(draft, NAMES.record).some((each) => firstChange(each) === restart)
  )
}

/** Of "repetition" and "readout", the one with fewer values counts the outcomes of a record. */
function roundColumn(draft: Draft): Column | undefined {
  return namedColumns(draft, NAMES.round)
    .filter((column) => (repeats(draft, column) && distinct(column) <= 1000) || countsReadouts(draft, column))
    .filter(({ values }) => head(values).every(Number.isInteger))
    .sort((a, b) => distinct(a) - distinct(b))[0]
}

/** A number that only counts rows names no record, and neither does that of a few long runs. */
function recordColumn(draft: Draft, hasPosition: boolean): Column | undefined {
  return namedColumns(draft, NAMES.record).find((column) =>
    hasPosition
      ? draft.tables.length > 1 || column.values.some((value, row) => value <= column.values[row - 1])
      : repeats(draft, column) &&
        head(column.values).length / distinct(column) <= Math.max(MOST_READOUTS, distinct(column))
  )
}

/** The steps and shot numbers of a sweep have the same names as the rounds and records of a long table. */
function doubtLongForm({ notes }: Draft, round: Column | undefined, record: Column | undefined): void {
  if (round && !record && comesInRuns(round.values)) {
    throw new OpenQuestion(
      `"${round.name}" could number the outcomes of each record, or the points of a sweep. For records, name it as their qubit. ${EACH_ROW_A_SHOT}`,
      { qubit: round.name, record: null },
      [{ qubit: round.name }, SEPARATE_SHOTS]
    )
  }
  if (record && !round && !comesInRuns(record.values)) {
    throw new OpenQuestion(
      `"${record.name}" starts again, so rows with the same number could make one record. If so, name it. ${EACH_ROW_A_SHOT}`,
      { record: record.name, qubit: null },
      [{ record: record.name }, SEPARATE_SHOTS]
    )
  }
  if (round && !record)
    notes.push({
      message: `Each pass through "${round.name}" is read as one record. ${EACH_ROW_A_SHOT}`,
      hint: { record: 'none', qubit: 'none' }
    })
}

export function guessQubitsAndRecords(draft: Draft, axes: AxisRoles): void {
  const { mapping, choices, purpose } = draft
  const qubit = columnNamed(draft, axes.qubit ?? null) ?? qubitColumn(draft) ?? lineColumn(draft)
  const round = !qubit && purpose === 'records' && !choices.readout ? roundColumn(draft) : undefined
  const position = (qubit ?? round)?.name
  mapping.qubit =
    choices.qubit !== undefined ? choices.qubit : (position ?? (isFileAQubit(draft) ? FILE_COLUMN : null))
  if (mapping.joint && mapping.qubit && !columnNamed(draft, mapping.qubit)?.derived)
    mapping.record = choices.record !== undefined ? choices.record : (recordColumn(draft, true)?.name ?? null)
  if (purpose !== 'records') return
  if (choices.record !== undefined) mapping.record = choices.record
  else if (mapping.period) mapping.record = CYCLE_COLUMN
  else if (mapping.qubit !== FILE_COLUMN) {
    const record = recordColumn(draft, position !== undefined)
    mapping.record = axes.record ?? record?.name ?? null
    if (!axes.record && !qubit && choices.qubit === undefined && !choices.readout)
      doubtLongForm(draft, round, record)
  }
}
