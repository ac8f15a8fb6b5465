import { sharedFloats } from '../numerics/arrays'
import { formatNumber } from '../numbers'
import type { Warning } from '../values'
import type { Records } from './records'
import type { Group, Sample } from './sample'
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
  M: 6,
  G: 9
}

function parseUnit(unit: string): { base: string; power: number } | null {
  const parts = /^([fpnuµμmkMG]?)(V|A|S|W|Hz|s|[Vv]olts?)$/.exec(unit.trim())
  return parts && { base: parts[2].replace(/^volts?$/i, 'V'), power: POWERS[parts[1]] }
}

/** Some programs write a word where there is no unit. */
export function realUnit(unit: string): string {
  return /^(NA|None|none|-)$/.test(unit) ? '' : unit
}

/** What turns a value in one unit into the other; 1 where that is not known. */
export function unitFactor(from: string, to: string): number {
  const [given, wanted] = [parseUnit(from), parseUnit(to)]
  return given && given.base === wanted?.base ? 10 ** (given.power - wanted.power) : 1
}

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G']

/** The prefixed unit in which a value of this size lies from 0.1 to 1000, and the power of ten that it takes out. Null for other units. */
export function prefixedFor(size: number, unit: string): { unit: string; exponent: number } | null {
  const given = parseUnit(unit)
  if (!given) return null
  const isPlain = !(size > 0) || (size >= 0.1 && size < (given.base === 'Hz' ? 1000 : 10_000))
  const power = isPlain
    ? given.power
    : 3 * Math.floor((Math.log10(size) + given.power + 1e-9 + Number(size < 1)) / 3)
  const prefix = PREFIXES[power / 3 + 5]
  return prefix === undefined ? null : { unit: prefix + given.base, exponent: power - given.power }
}

export function formatWithPrefix(value: number, unit: string, digits = 3): string {
  const { unit: shown, exponent } = prefixedFor(Math.abs(value), unit) ?? { unit, exponent: 0 }
  return `${formatNumber(value / 10 ** exponent, digits)} ${shown}`.trim()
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
  const convert = (values: Float64Array): Float64Array => {
    const converted = sharedFloats(values.length)
    for (let i = 0; i < values.length; i++) converted[i] = values[i] * factors[i % factors.length]
    return converted
  }
  return { ...records, x: convert(records.x), y: records.y && convert(records.y) }
}

export function groupsInUnit(groups: Group[], unit: string, { signal }: Calibrated): Group[] {
  const factor = unitFactor(unit, signal.unit)
  if (factor === 1) return groups
  const converted = ({ x, y }: Pick<Sample, 'x' | 'y'>): Pick<Sample, 'x' | 'y'> => ({
    x: scaled(x, factor),
    y: y && scaled(y, factor)
  })
  return groups.map(({ sample, ...keys }) => ({
    ...keys,
    sample: {
      ...converted(sample),
      width: sample.width && scaled(sample.width, factor),
      weight: sample.weight,
      ...(sample.herald && { herald: converted(sample.herald) })
    }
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
