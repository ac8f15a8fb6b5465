import { InputError, UsageError } from '../errors'
import { minBy } from '../numerics/arrays'
import { findColumn, listNames, requireColumn, tallyValues, textOf, type Column } from './column'
import type { Table } from './table'

export const PREVIOUS = 'previous:'
const MOST_SETTINGS = 5000
/** With fewer, a number could be meant as another setting. */
const FEWEST_DIGITS = 3
const COMPARISONS: Record<string, (value: number, limit: number) => boolean> = {
  '<': (value, limit) => value < limit,
  '<=': (value, limit) => value <= limit,
  '>': (value, limit) => value > limit,
  '>=': (value, limit) => value >= limit
}

export interface Condition {
  column: string
  operator: string
  value: string
}

export function parseCondition(text: string): Condition {
  const parts = /^(.+?)\s*(<=|>=|!=|==|=|<|>)\s*(.+)$/.exec(text.trim())
  if (!parts)
    throw new UsageError(
      `Cannot read the filter "${text}". Write COLUMN=VALUE, or use !=, <, <=, > or >=, as in qubit=2 or herald<0.3.`
    )
  return { column: parts[1], operator: parts[2], value: parts[3] }
}

/** The names of the columns that some conditions test. */
export function filteredNames(conditions: string[] = []): string[] {
  return conditions.map((condition) => parseCondition(condition).column)
}

/** Those of them that are held to one value. The others may still tell apart qubits or settings. */
export function pinnedNames(conditions: string[] = []): string[] {
  return conditions
    .map(parseCondition)
    .filter(({ operator, value }) => operator.startsWith('=') && !value.includes(','))
    .map(({ column }) => column)
}

/** A test for the values that any of `texts` names, in any letter case. */
export function matcher(column: Column, texts: string[]): (value: number) => boolean {
  const wanted = texts.map((text) => text.trim().normalize().toLowerCase())
  const values = column.labels
    ? column.labels.flatMap((label, index) => (wanted.includes(label.toLowerCase()) ? [index] : []))
    : wanted
        .filter(Boolean)
        .flatMap((text) => [Number(text), Math.fround(Number(text))])
        .filter((value) => !Number.isNaN(value))
  const [first, second = first] = values
  return values.length <= 2
    ? (value) => value === first || value === second
    : (value) => values.includes(value)
}

/** A column by its name, or as `previous:NAME` with each row holding the value of the row before. */
export function columnFor({ columns, source }: Table, name: string): Column {
  if (findColumn(columns, name) || !name.startsWith(PREVIOUS))
    return requireColumn(columns, name, source.name)
  const column = requireColumn(columns, name.slice(PREVIOUS.length), source.name)
  return { ...column, values: column.values.map((_, row) => column.values[row - 1] ?? NaN) }
}

/** The one value of the column that rounds to `text`, since results print a setting to fewer digits than files hold. */
function inFull(column: Column, text: string): string {
  const digits = /^[+-]?0*\.?0*(\d*\.?\d*)/.exec(text.trim())?.[1].replace('.', '').length ?? 0
  if (column.labels || digits < FEWEST_DIGITS || digits > 15 || !/[.e]/i.test(text)) return text
  const values = [...(tallyValues(column.values, MOST_SETTINGS)?.keys() ?? [])]
  const near = values.filter((value) => Number(value.toPrecision(digits)) === Number(text))
  return near.length === 1 ? String(near[0]) : text
}

function testFor(column: Column, { operator, value }: Condition): (value: number) => boolean {
  const compare = COMPARISONS[operator]
  if (!compare) {
    const matches = matcher(
      column,
      value.split(',').map((text) => inFull(column, text))
    )
    return operator === '!=' ? (each) => !matches(each) : matches
  }
  const limit = Number(value)
  if (column.labels || Number.isNaN(limit))
    throw new InputError(`The filter ${column.name}${operator}${value} needs a numeric column and a number.`)
  // A float32 such as 0.1 reads as 0.10000000149011612, and is still at the limit.
  const single = Number.isInteger(Math.fround(limit)) ? limit : Math.fround(limit)
  return (each) => compare(each === single ? limit : each, limit)
}

/** 1 for each row that meets every condition; null when there is none. */
export function rowsMeeting(table: Table, conditions: string[]): Uint8Array | null {
  if (conditions.length === 0) return null
  const keep = new Uint8Array(table.rows).fill(1)
  for (const condition of conditions.map(parseCondition)) {
    const column = columnFor(table, condition.column)
    const { values } = column
    const test = testFor(column, condition)
    for (let row = 0; row < keep.length; row++) if (!test(values[row])) keep[row] = 0
  }
  return keep
}

export function nothingKept(table: Table, conditions: string[]): InputError {
  const hints = conditions.map(parseCondition).flatMap((condition) => {
    const column = columnFor(table, condition.column)
    const values = [...(tallyValues(column.values, MOST_SETTINGS)?.keys() ?? [])]
    if (values.length === 0) return []
    const wanted = column.labels ? NaN : Number(condition.value)
    const nearest = minBy(values, (value) => Math.abs(value - wanted))
    const ofNearest =
      values.length > 3 && !Number.isNaN(wanted) ? ` The nearest is ${textOf(column, nearest)}.` : ''
    return ` The column "${column.name}" holds ${listNames(values.map((value) => textOf(column, value)))}.${ofNearest}`
  })
  return new InputError(`No row meets the filter ${conditions.join(' and ')}.${hints.join('')}`)
}
