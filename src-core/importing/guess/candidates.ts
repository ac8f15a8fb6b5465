import { InputError } from '../../errors'
import { tallyValues, type Column } from '../column'
import { hasReadouts } from '../mapping'
import { hasWord, isNamed, NAMES, stateVariants, withoutDigits } from '../names'
import { head, isConstant, isCounts, isNumbering, isOrdered, isStepped } from '../shape'
import { filteredNames } from '../where'
import { columnNamed, columnsOf, namesOf, type Draft, columnsWithRoles } from './draft'

// Which columns could be a signal at all.

/** The numeric columns that have no other part yet. */
export function unusedColumns(draft: Draft): Column[] {
  const { stateColumn, herald = [] } = draft.mapping
  const used = [...columnsWithRoles(draft), ...herald.flat().map((name) => columnNamed(draft, name))]
  const paired = stateColumn === null ? stateVariants(namesOf(columnsOf(draft)), true).flat() : []
  const isLabels = (column: Column): boolean =>
    isNamed(column, NAMES.state) &&
    !isNamed(column, NAMES.notState) &&
    !isNamed(column, NAMES.perhapsState) &&
    !paired.includes(column.name) &&
    new Set(head(column.values)).size <= 3
  // A qubit whose outcomes are all missing keeps its place in the records.
  const isQubit = ({ name }: Column): boolean => draft.purpose === 'records' && NAMES.outcome.test(name)
  const numeric = columnsOf(draft).filter(
    (column) => !column.derived && !column.labels && (column.values.some(Number.isFinite) || isQubit(column))
  )
  const unused = numeric.filter(
    (column) => !used.includes(column) && !(isNamed(column, NAMES.qubit) && isCounts(column.values))
  )
  const unlabelled = unused.filter((column) => !isLabels(column))
  const allText = columnsOf(draft).filter((column) => column.labels && !used.includes(column))
  const lost = draft.choices.signal ? [] : allText.filter(({ name }) => NAMES.standard.test(name))
  if (unlabelled.length > 0 && lost.length === 0) return unlabelled
  const text = lost.length > 0 ? lost : allText
  const example =
    text.length > 0
      ? ` The column "${text[0].name}" holds text such as "${text[0].labels?.[0]?.slice(0, 40)}", not numbers.`
      : ''
  throw new InputError(
    `${draft.tables[0].source.name} lacks a numeric column for the signal.${example} Export the readout values as plain numbers.`
  )
}

/** Faint counts have as few values as a flag, but not in all the columns of their kind. */
function isFlag(column: Column, columns: Column[]): boolean {
  const isFew = ({ values }: Column): boolean => tallyValues(values, 3) !== null
  const isOfItsKind = (other: Column): boolean =>
    withoutDigits(other.name) === withoutDigits(column.name) &&
    isCounts(other.values) &&
    !isOrdered(head(other.values))
  return isFew(column) && columns.filter(isOfItsKind).every(isFew)
}

/** A swept setting, or a decision made from the signal. Either may have a signal's name, as "amplitude" and "outcome" do. */
export function isSettingOrVerdict(column: Column, columns: Column[]): boolean {
  const { name, values } = column
  if (NAMES.standard.test(name) || values.length < 20) return false
  const isVerdict = isNamed(column, NAMES.verdict) || isNamed(column, NAMES.assigned)
  return (isVerdict && isFlag(column, columns)) || isStepped(values)
}

/** A readout before the preparation. In records it may be the first outcome, unless their readouts are numbered. */
export function isHerald({ purpose, mapping }: Draft, column: { name: string }): boolean {
  return (purpose !== 'records' || hasReadouts(mapping)) && hasWord(column, NAMES.herald)
}

/** Leaves out row numbers, times, settings, constants, flags and heralds, unless nothing else is left. */
export function informative(draft: Draft, columns: Column[]): Column[] {
  const filtered = filteredNames(draft.mapping.where).map((name) => columnNamed(draft, name))
  const hasAnalog = columns.some(
    ({ values }) => !head(values).every(Number.isInteger) && !isOrdered(head(values))
  )
  const tests: ((column: Column) => boolean)[] = [
    (column) => !isNamed(column, NAMES.bookkeeping),
    (column) => !hasWord(column, NAMES.monitor),
    (column) => !filtered.includes(column),
    (column) => !hasAnalog || column.values.length < 20 || !isFlag(column, columns),
    ({ values }) =>
      values.length < 8 || !(isOrdered(head(values)) || isConstant(values) || isNumbering(values)),
    (column) => !isSettingOrVerdict(column, columns)
  ]
  return tests.reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), columns)
}

export function signalCandidates(draft: Draft): Column[] {
  return draft.tables.length === 0 ? [] : informative(draft, unusedColumns(draft))
}
