import type { Warning } from '../values'
import type { Records } from './records'
import type { Group } from './sample'
import type { SignalDescription } from './signal'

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
export function unitFactor(from: string, to: string): number {
  const [given, wanted] = [parseUnit(from), parseUnit(to)]
  return given && given.base === wanted?.base ? 10 ** (given.power - wanted.power) : 1
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  return values.map((value) => value * factor)
}

interface Calibrated {
  signal: SignalDescription
}

/** Each outcome in the unit of its calibration. */
export function recordsInUnits(records: Records, unit: string, calibrations: Calibrated[]): Records {
  const factors = calibrations.map(({ signal }) => unitFactor(unit, signal.unit))
  if (factors.every((factor) => factor === 1)) return records
  const convert = (values: Float64Array): Float64Array =>
    values.map((value, i) => value * factors[i % factors.length])
  return { ...records, x: convert(records.x), y: records.y && convert(records.y) }
}

export function groupsInUnit(groups: Group[], unit: string, { signal }: Calibrated): Group[] {
  const factor = unitFactor(unit, signal.unit)
  if (factor === 1) return groups
  return groups.map(({ key, sample: { x, y, width, weight } }) => ({
    key,
    sample: { x: scaled(x, factor), y: y && scaled(y, factor), width: width && scaled(width, factor), weight }
  }))
}

export function conversionWarnings(unit: string, calibrations: Calibrated[]): Warning[] {
  const others = new Set(
    calibrations.map(({ signal }) => signal.unit).filter((other) => unitFactor(unit, other) !== 1)
  )
  return [...others].map((other) => ({
    code: 'converted-unit',
    message: `The data is in ${unit}, and is converted to the calibration's ${other}.`
  }))
}
