import { findColumn, type Column } from '../column'
import { integrated } from '../integration'
import type { Mapping } from '../mapping'
import type { Source } from '../source'
import { findArray, tableOf, type Table } from '../table'
import { guessArrays } from './arrays'
import { NAMES, stateVariants } from '../names'

/** The column of another file that plays the part of `column`, though its name differs. */
function counterpart(column: Column, first: Column[], own: Column[]): Column | undefined {
  const spare = own.filter(({ name }) => !findColumn(first, name))
  const renamed = spare.find(({ name }) => stateVariants([column.name, name], true).length > 0)
  const isNameless = (columns: Column[]): boolean => columns.every(({ name }) => NAMES.nameless.test(name))
  const goesByPlace =
    own.length === first.length && (own.length === 1 || isNameless(own) || isNameless(first))
  return renamed ?? (goesByPlace ? own[first.indexOf(column)] : undefined)
}

function withCounterparts(tables: Table[]): Table[] {
  const [first, ...later] = tables.map(({ columns }) => columns.filter(({ derived }) => !derived))
  for (const own of later) {
    for (const column of first.filter(({ name }) => !findColumn(own, name))) {
      const other = counterpart(column, first, own)
      if (other) other.aliases = [...other.aliases, column.name]
    }
  }
  return tables
}

/** Later files go by the first one's choice of arrays if they have any of them. */
export function arraysIn(source: Source, first: string[]): string[] {
  return first.some((name) => findArray(source, name)) ? first : guessArrays(source)
}

function remembered<T>(memory: Map<string, unknown>, key: unknown[], make: () => T): T {
  const text = JSON.stringify(key)
  if (!memory.has(text)) memory.set(text, make())
  return memory.get(text) as T
}

export interface Prepared {
  source: Source
  arrays: string[]
}

/** The files of one import. Its readings share what is made from them, since that is the costly part. */
export class Files {
  private readonly memory = new Map<string, unknown>()

  constructor(readonly sources: Source[]) {}

  /** A file as the axes are guessed on, with its traces integrated, and the arrays that are read from it. */
  prepared(file: number, { arrays: first, timeAxis }: Mapping): Prepared {
    const whole = this.sources[file]
    const arrays = file === 0 ? first : arraysIn(whole, first)
    if (timeAxis === undefined) return { source: whole, arrays }
    return remembered(this.memory, [file, arrays, timeAxis], () => {
      const source = integrated(whole, arrays, timeAxis)
      return { source, arrays: arrays.filter((name) => findArray(source, name) || !findArray(whole, name)) }
    })
  }

  /** A table for each file. The mapping names the first file's columns; Ie in a later file answers to Ig. */
  tables(mapping: Mapping): Table[] {
    const { arrays, columnAxis, period, block, runs, timeAxis } = mapping
    const make = (): Table[] =>
      withCounterparts(
        this.sources.map((_, file) => {
          const { source, arrays } = this.prepared(file, mapping)
          return tableOf(source, { ...mapping, arrays })
        })
      )
    return remembered(this.memory, [arrays, columnAxis, period, block, runs, timeAxis], make).map(
      (table) => ({
        ...table,
        columns: [...table.columns]
      })
    )
  }
}
