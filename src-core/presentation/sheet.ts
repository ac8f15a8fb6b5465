import type { Warning } from '../values'
import type { Figure } from './figure'

export interface Fact {
  label: string
  value: string
  /** One line, shown on hover. */
  help: string
}

export interface Table {
  title: string
  columns: { label: string; help?: string; isText?: boolean }[]
  rows: string[][]
  /** For a table that can be sorted: what each cell sorts by. */
  keys?: (string | number)[][]
  /** The project item that each row stands for. */
  links?: number[]
  note?: string
}

/** One result, laid out once for the window, the terminal and the report. */
export interface Sheet {
  headline: string
  warnings: Warning[]
  facts: Fact[]
  figures: Figure[]
  tables: Table[]
}

/** Leaves out the entries that do not apply. */
export function present<T>(entries: (T | false | null | undefined)[]): T[] {
  return entries.filter((entry): entry is T => Boolean(entry))
}

export function fact(label: string, value: string, help: string): Fact {
  return { label, value, help }
}
