import type { Calibration } from '../calibration/calibration'
import type { Records } from '../decoding/records'
import type { Group } from '../estimation/estimate'
import type { Warning } from '../values'
import { findColumn, type Column } from './column'
import type { Mapping } from './mapping'
import type { Table } from './table'

// Signals whose units differ only in an SI prefix are converted. Any other unit is only a label.

const POWERS: Record<string, number> = {
  f: -15,
  p: -12,
  n: -9,
  u: -6,
  µ: -6,
  μ: -6,
  m: -3,
  '': 0,
  k: 3,
  M: 6
}

function parseUnit(unit: string): { base: string; power: number } | null {
  const parts = /^([fpnuµμmkM]?)(V|A|S|W|Hz|[Vv]olts?)$/.exec(unit.trim())
  return parts && { base: parts[2].replace(/^volts?$/i, 'V'), power: POWERS[parts[1]] }
}

/** What turns a value in one unit into the other; 1 where that is not known. */
function unitFactor(from: string, to: string): number {
  const [given, wanted] = [parseUnit(from), parseUnit(to)]
  return given && given.base === wanted?.base ? 10 ** (given.power - wanted.power) : 1
}

function scaled(values: Float64Array, factor: number): Float64Array {
  return values.map((value) => value * factor)
}

/** The tables with every signal column in the unit of the first, and a note for each unit that was converted. */
export function inOneUnit(tables: Table[], mapping: Mapping): { tables: Table[]; notes: string[] } {
  const groups = mapping.labels === 'columns' ? Object.values(mapping.stateColumns).flat() : mapping.signal
  const unit = findColumn(tables[0].columns, groups[0][0])?.unit ?? ''
  const notes = new Set<string>()
  const convert = (table: Table): Table => {
    const converted = new Map<Column, Column>()
    for (const group of groups) {
      const columns = group.flatMap((name) => findColumn(table.columns, name) ?? [])
      const counts = mapping.content === 'histogram' ? columns.pop() : undefined
      for (const column of columns) {
        const own = column.unit || columns[0].unit
        const factor = unitFactor(own, unit)
        if (factor === 1) continue
        notes.add(`The signal's values in ${own} are converted to ${unit}.`)
        converted.set(column, { ...column, unit, values: scaled(column.values, factor) })
        // Densities are per unit of the signal.
        if (counts?.values.some((value) => value % 1))
          converted.set(counts, { ...counts, values: scaled(counts.values, 1 / factor) })
      }
    }
    return { ...table, columns: table.columns.map((column) => converted.get(column) ?? column) }
  }
  return { tables: tables.map(convert), notes: [...notes] }
}

/** Each outcome in the unit of its calibration. */
export function recordsInUnits(records: Records, unit: string, calibrations: Calibration[]): Records {
  const factors = calibrations.map(({ signal }) => unitFactor(unit, signal.unit))
  if (factors.every((factor) => factor === 1)) return records
  const convert = (values: Float64Array): Float64Array =>
    values.map((value, i) => value * factors[i % factors.length])
  return { ...records, x: convert(records.x), y: records.y && convert(records.y) }
}

export function groupsInUnit(groups: Group[], unit: string, { signal }: Calibration): Group[] {
  const factor = unitFactor(unit, signal.unit)
  if (factor === 1) return groups
  return groups.map(({ key, sample: { x, y, width, weight } }) => ({
    key,
    sample: { x: scaled(x, factor), y: y && scaled(y, factor), width: width && scaled(width, factor), weight }
  }))
}

export function conversionWarnings(unit: string, calibrations: Calibration[]): Warning[] {
  const others = new Set(
    calibrations.map(({ signal }) => signal.unit).filter((other) => unitFactor(unit, other) !== 1)
  )
  return [...others].map((other) => ({
    code: 'converted-unit',
    message: `The data is in ${unit}, and is converted to the calibration's ${other}.`
  }))
}
