import { countAtOrBelow } from '../numerics/arrays'
import type { Samples, TraceChannel, TraceFormat } from '../shots/traces'
import type { Warning } from '../values'

/** An array with more `labels` than this has lost some. */
export const MOST_LABELS = 250_000

/** Where the entries of an array lie among some numbers. */
export interface Strided {
  values: Samples
  start: number
  strides: number[]
}

/** The trace behind each value of an integrated array or column. */
export type Origins = TraceChannel & Omit<TraceFormat, 'channels'>

/** One named array of a file, in C order. A table's columns are one-dimensional arrays. */
export interface NamedArray {
  name: string
  shape: number[]
  /** NaN marks a missing or unreadable value. */
  values: Float64Array
  imaginary?: Float64Array
  /**
   * A large array that may hold traces stays as its file has it: the real part, and any imaginary one.
   * `values` and `imaginary` then hold only the first entries, until it is `widened`.
   */
  compact?: Strided[]
  /** Once traces are integrated: those of `values`, and of `imaginary`. */
  origins?: Origins[]
  /** For text: `values` are indices into this list. */
  labels?: string[]
  unit?: string
  /** Other names that the file's attributes give it. */
  aliases?: string[]
  /** The name of each axis, where the file gives one. */
  dimensions?: (string | undefined)[]
  /** For each axis, the name of the array that gives its coordinates, where the file says so. */
  coordinates?: (string | undefined)[]
  /** For a matrix whose attributes name its columns. */
  columns?: { name: string; unit: string }[]
  /** The prepared state, where an attribute of the array or of a group above it names one. */
  state?: string
  /** Listed but not loaded, so `values` is empty. `imaginary` and `labels` are empty too, where it has them. */
  isUnloaded?: boolean
  /** Why it cannot be loaded, with the remedy. */
  failure?: string
}

/** From row `rows[i]` on, rows follow the file's lines one for one, starting at `lines[i]`. */
export interface LineMap {
  rows: number[]
  lines: number[]
}

/** What every format reader yields. */
export interface Contents {
  format: string
  arrays: NamedArray[]
  /** When the data was taken, in ISO 8601, where the file says so. It has a time zone only if the file gives one. */
  date?: string
  /** The same values as the first release named them, which saved mappings may still ask for. */
  former?: NamedArray[]
  /** Only for text and spreadsheets, whose arrays are the columns of one table. */
  lineMap?: LineMap
}

export interface Source extends Contents {
  /** The file's name, and that of the folder it is in. */
  name: string
  folder: string
  /** Once traces are integrated: what there is to say of their times. */
  warnings?: Warning[]
  /** Once an axis that holds two things is split: the file as it was read. */
  unsplit?: Source
}

export function locateRow({ lineMap }: Contents, row: number): string {
  if (!lineMap) return `row ${row + 1}`
  const run = Math.max(0, countAtOrBelow(lineMap.rows, row) - 1)
  return `line ${lineMap.lines[run] + row - lineMap.rows[run]}`
}

/** A file's only array is meant whatever it is called, unless the name may be that of a former array. */
export function meansOnlyArray({ arrays, former = [] }: Contents, names: string[] = []): boolean {
  return arrays.length === 1 && (former.length === 0 || names.every((name) => name === arrays[0].name))
}

export function sizeOf(shape: number[]): number {
  return shape.reduce((product, length) => product * length, 1)
}

/** Axes of length one carry nothing, so mappings count axes without them. */
export function squeezed({ shape }: Pick<NamedArray, 'shape'>): number[] {
  const kept = shape.filter((length) => length !== 1)
  return kept.length > 0 ? kept : [1]
}
