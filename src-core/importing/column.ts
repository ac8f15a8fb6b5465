import { InputError } from '../errors'
import type { Origins } from './source'

export interface Column {
  name: string
  unit: string
  aliases: string[]
  values: Float64Array
  labels?: string[]
  /** Made by the mapping, not read from the file. */
  derived?: boolean
  /** A one-dimensional array of the file, repeated along the other axes. */
  isCoordinate?: boolean
  /** For a coordinate or an axis's own numbers: that axis. */
  axis?: number
  /** For those too: one row's value, which spares computing all `values`. */
  valueAt?: (row: number) => number
  /** The prepared state, where the file's attributes name it. */
  state?: string
  /** If the values are the integrals of traces. */
  origins?: Origins
}

const SMALL_VALUES = 1024

/** The text that names a value: its label, or the number itself. */
export function textOf({ labels }: Column, value: number): string {
  return Number.isNaN(value) ? '' : labels ? labels[value] : String(value)
}

export function listNames(names: string[], most = 12): string {
  const shown = names
    .slice(0, most)
    .map((name) => `"${name}"`)
    .join(', ')
  return names.length > most ? `${shown} and ${names.length - most} more` : shown
}

export function findColumn(columns: Column[], name: string): Column | undefined {
  const wanted = name.trim().toLowerCase()
  const found =
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === wanted) ??
    columns.find((column) =>
      [...column.aliases, `${column.name} (${column.unit})`].some((alias) => alias.toLowerCase() === wanted)
    )
  if (found) return found
  const inFolders = columns.filter((column) => column.name.toLowerCase().endsWith(`/${wanted}`))
  return inFolders.length === 1 ? inFolders[0] : undefined
}

export function requireColumn(columns: Column[], name: string, fileName: string): Column {
  const column = findColumn(columns, name)
  if (column) return column
  throw new InputError(
    `${fileName} has no column "${name}". Its columns are ${listNames(columns.map((each) => each.name))}.`
  )
}

/** How often each value occurs, in order of first appearance. */
type Tally = ReadonlyMap<number, number>

function tallyOf(values: Float64Array, limit: number, keep: Uint8Array | null): Tally | null {
  const counts = new Map<number, number>()
  // Labels are mostly small whole numbers, which an array counts many times faster than a map.
  const small = new Float64Array(SMALL_VALUES)
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if ((keep && !keep[row]) || Number.isNaN(value)) continue
    const slot = (value + 1) & (SMALL_VALUES - 1)
    if (value === slot - 1 && small[slot]++ > 0) continue
    let run = 1
    if (value !== slot - 1) for (; values[row + 1] === value; row++) run += keep ? keep[row + 1] : 1
    if (counts.set(value, (counts.get(value) ?? 0) + run).size > limit) return null
  }
  small.forEach((count, slot) => count > 0 && counts.set(slot - 1, count))
  return counts
}

/** Every reading of a file asks about the same columns. */
const tallies = new WeakMap<Float64Array, Tally>()

/** For a column in which each of these values comes `repeats` times, which spares counting it. */
export function noteTally(values: Float64Array, levels: number[], repeats: number): void {
  const counts = new Map<number, number>()
  for (const level of levels) if (!Number.isNaN(level)) counts.set(level, (counts.get(level) ?? 0) + repeats)
  if (repeats > 0) tallies.set(values, counts)
}

/** Null if there are more than `limit` values. */
export function tallyValues(values: Float64Array, limit: number, keep?: Uint8Array | null): Tally | null {
  if (keep && (keep.length !== values.length || keep.includes(0))) return tallyOf(values, limit, keep)
  const tally = tallies.get(values) ?? tallyOf(values, limit, null)
  if (tally) tallies.set(values, tally)
  return tally && tally.size <= limit ? tally : null
}

const WHOLE_NUMBER = /^(0|[1-9]\d{0,14})$/

/** Made on first use, since that loads locale data. */
let byText: Intl.Collator | undefined

/** Numbers sort as numbers, also inside text. */
export function compareKeys(a: string | number, b: string | number): number {
  const areNumbers = typeof a === 'number' && typeof b === 'number'
  return areNumbers || (WHOLE_NUMBER.test(String(a)) && WHOLE_NUMBER.test(String(b)))
    ? Number(a) - Number(b)
    : (byText ??= new Intl.Collator('en', { numeric: true })).compare(String(a), String(b))
}

/** A column that is only computed if something reads it. */
export function derivedColumn(name: string, compute: () => Float64Array): Column {
  let values: Float64Array | undefined
  return {
    name,
    unit: '',
    aliases: [],
    derived: true,
    get values() {
      return (values ??= compute())
    }
  }
}
