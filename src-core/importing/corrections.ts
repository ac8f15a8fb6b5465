import { InputError } from '../errors'
import { minBy, sum, times } from '../numerics/arrays'
import { findColumn, type Column } from './column'
import { qubitGroups, readGroups, type Mapping } from './mapping'
import { spread } from './shape'
import type { Table } from './table'

// What the mapping asks to be done to the signal's values before they are sorted.

const SECTORS = 64

type Correction = (columns: Column[], qubit: number) => Column[]

function ignoring(shot: number[]): Correction {
  return (columns) => {
    if (columns.length !== shot.length)
      throw new InputError('The shot to ignore needs one value for each column of the signal.', {
        hint: { ignore: null }
      })
    const [x, y = x] = columns.map(({ values }) => values)
    const isIgnored = (row: number): boolean => x[row] === shot[0] && y[row] === shot.at(-1)
    return columns.map((column) => ({
      ...column,
      values: column.values.map((value, row) => (isIgnored(row) ? NaN : value))
    }))
  }
}

/** Cuts the circle in the middle of its emptiest stretch, and moves the fewer of the two sides by one period. */
function unwrapper(values: number[], period: number): (value: number) => number {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity)
  const counts = times(SECTORS, () => 0)
  for (const value of values)
    counts[Math.min(SECTORS - 1, Math.floor((SECTORS * (value - least)) / period))]++
  const crowding = (edge: number): number =>
    sum(
      counts.map(
        (count, i) => count * 2 ** -Math.min((i - edge + SECTORS) % SECTORS, (edge - i + SECTORS) % SECTORS)
      )
    )
  const edge = minBy(times(SECTORS, Number), crowding)
  const cut = least + ((edge + 0.5) * period) / SECTORS
  return sum(counts.slice(0, edge + 1)) < values.length / 2
    ? (value) => (value < cut ? value + period : value)
    : (value) => (value >= cut ? value - period : value)
}

/** Both states of a qubit, in all files, are cut at the same place. */
function unwrapping(tables: Table[], mapping: Mapping, period: number): Correction {
  const qubits = qubitGroups(mapping)
  const maps = qubits.map((group, qubit) =>
    group.map((_, part) => {
      const names = readGroups(mapping).flatMap((each, i) => (i % qubits.length === qubit ? each[part] : []))
      const columns = tables.flatMap((table) =>
        names.flatMap((name) => findColumn(table.columns, name) ?? [])
      )
      return unwrapper(
        columns.flatMap(({ values }) => Array.from(spread(values)).filter(Number.isFinite)),
        period
      )
    })
  )
  return (columns, qubit) =>
    columns.map((column, part) => ({ ...column, values: column.values.map(maps[qubit][part]) }))
}

function fromPolar(phaseUnit: Mapping['polar']): Correction {
  return (columns) => {
    if (columns.length !== 2)
      throw new InputError(
        'Magnitude and phase are two columns. Name both as the signal, the magnitude first.',
        {
          hint: { signal: null }
        }
      )
    const [magnitude, phase] = columns
    const inDecibels = /^dB/i.test(magnitude.unit)
    const radians = phaseUnit === 'deg' ? Math.PI / 180 : 1
    return [Math.cos, Math.sin].map((part, i) => ({
      ...columns[i],
      unit: inDecibels ? '' : magnitude.unit,
      values: magnitude.values.map(
        (size, row) => (inDecibels ? 10 ** (size / 20) : size) * part(radians * phase.values[row])
      )
    }))
  }
}

function applied(tables: Table[], mapping: Mapping, correct: Correction): Table[] {
  if (mapping.content === 'histogram')
    throw new InputError(
      'Values can be ignored, unwrapped or read as magnitude and phase only in shots, not in a histogram.'
    )
  const qubits = qubitGroups(mapping).length
  return tables.map((table) => {
    const changed = new Map<Column, Column>()
    readGroups(mapping).forEach((group, i) => {
      const columns = group.flatMap((name) => findColumn(table.columns, name) ?? [])
      if (columns.length === group.length)
        correct(columns, i % qubits).forEach((column, part) => changed.set(columns[part], column))
    })
    return { ...table, columns: table.columns.map((column) => changed.get(column) ?? column) }
  })
}

export function corrected(tables: Table[], mapping: Mapping): Table[] {
  const { ignore, unwrap, polar } = mapping
  if ((polar || unwrap) && mapping.timeAxis !== undefined) {
    throw new InputError(
      `Traces cannot be ${polar ? 'read as magnitude and phase. Save them as I and Q' : 'unwrapped. Unwrap them before they are saved'}.`,
      { hint: polar ? { polar: null } : { unwrap: null } }
    )
  }
  if (polar) tables = applied(tables, mapping, fromPolar(polar))
  if (ignore) tables = applied(tables, mapping, ignoring(ignore))
  return unwrap ? applied(tables, mapping, unwrapping(tables, mapping, unwrap)) : tables
}
