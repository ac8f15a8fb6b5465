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
  /** It is the answer, and so stands above the figures. */
  isFirst?: boolean
}

export interface Contents {
  facts: Fact[]
  figures: Figure[]
  tables: Table[]
}

/** What backs a result up. The window folds it away, and a report moves it to the appendix. */
export interface Details extends Contents {
  title: string
  /** The codes of the warnings that point here. */
  explains: string[]
}

/** One result, laid out once for the window, the terminal and the report. */
export interface Sheet extends Contents {
  headline: string
  warnings: Warning[]
  details?: Details[]
}

export function details(title: string, contents: Partial<Contents>, explains: string[] = []): Details[] {
  const { facts = [], figures = [], tables = [] } = contents
  return facts.length + figures.length + tables.length > 0
    ? [{ title, explains, facts, figures, tables }]
    : []
}

/** The sheet with its details after the rest. */
export function unfolded({ details: folded = [], ...sheet }: Sheet): Sheet {
  const all = [sheet, ...folded]
  return {
    ...sheet,
    facts: all.flatMap(({ facts }) => facts),
    figures: all.flatMap(({ figures }) => figures),
    tables: all.flatMap(({ tables }) => tables)
  }
}

/** Leaves out the entries that do not apply. */
export function present<T>(entries: (T | false | null | undefined)[]): T[] {
  return entries.filter((entry): entry is T => Boolean(entry))
}

export function fact(label: string, value: string, help: string): Fact {
  return { label, value, help }
}
