import { InputError } from '../../errors'
import { findColumn, type Column } from '../column'
import type { Mapping } from '../mapping'
import { NAMES, stateVariants } from '../names'
import type { Source } from '../source'
import { findArray, tableOf, type Table } from '../table'
import { integrated } from '../traces/integration'
import { deinterleaved, holdCounts, traceArrays, type TraceArray } from '../traces/layout'
import { sharedTiming } from '../traces/sample-time'
import { hasMemory, zigzags } from '../traces/signs'
import { guessArrays } from './arrays'
import { addRowNumbers } from './bin-numbers'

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

const SIGNS = { zigzag: zigzags, memory: hasMemory }
const ARRAYS_TO_JUDGE = 4

export interface Prepared {
  source: Source
  arrays: string[]
}

/** The files of one import. Its readings share what is made from them, since that is the costly part. */
export class Files {
  private readonly memory = new Map<string, unknown>()

  constructor(readonly sources: Source[]) {}

  remembered<T>(key: unknown[], make: () => T): T {
    const text = JSON.stringify(key)
    if (!this.memory.has(text)) this.memory.set(text, make())
    return this.memory.get(text) as T
  }

  private arraysOf(file: number, first: string[]): string[] {
    return file === 0 ? first : arraysIn(this.sources[file], first)
  }

  /** Each file's traces as they lie there. The mapping must have a time axis. */
  traces({ arrays, timeAxis = 0 }: Mapping): TraceArray[][] {
    return this.remembered(['traces', arrays, timeAxis], () =>
      this.sources.map((source, file) => traceArrays(source, this.arraysOf(file, arrays), timeAxis))
    )
  }

  /** One state's traces may be flat, so one array that shows a sign speaks for all. */
  tracesShow(sign: keyof typeof SIGNS, mapping: Mapping): boolean {
    return this.remembered([sign, mapping.arrays, mapping.timeAxis], () =>
      this.traces(mapping).flat().slice(0, ARRAYS_TO_JUDGE).some(SIGNS[sign])
    )
  }

  /** Whether the values along an axis follow each other as a trace's samples do. */
  remembersAlong(mapping: Mapping, timeAxis: number): boolean {
    try {
      return this.tracesShow('memory', { ...mapping, timeAxis })
    } catch (error) {
      // Another of the files has no such axis.
      if (error instanceof InputError) return false
      throw error
    }
  }

  /** All files are integrated alike, or a sum of counts in one would be compared with a mean in another. */
  private integrated(mapping: Mapping, timeAxis: number): Source[] {
    const { arrays, interleaved = false, sampleTime: given } = mapping
    return this.remembered(['integrated', arrays, timeAxis, interleaved, given], () => {
      const traces = this.traces(mapping).map((own) => (interleaved ? own.map(deinterleaved) : own))
      const { sampleTime, warnings } = sharedTiming(this.sources, traces, timeAxis, given)
      const known = { sampleTime, areCounts: holdCounts(traces.flat()) }
      return this.sources.map((source, file) => ({
        ...integrated(source, traces[file], timeAxis, known),
        warnings
      }))
    })
  }

  /** A file as the axes are guessed on, with its traces integrated, and the arrays that are read from it. */
  prepared(file: number, mapping: Mapping): Prepared {
    const whole = this.sources[file]
    const arrays = this.arraysOf(file, mapping.arrays)
    if (mapping.timeAxis === undefined) return { source: whole, arrays }
    const source = this.integrated(mapping, mapping.timeAxis)[file]
    return { source, arrays: arrays.filter((name) => findArray(source, name) || !findArray(whole, name)) }
  }

  /** A table for each file. The mapping names the first file's columns; Ie in a later file answers to Ig. */
  tables(mapping: Mapping): Table[] {
    const { arrays, columnAxis, period, block, runs, timeAxis, interleaved, sampleTime } = mapping
    const make = (): Table[] =>
      withCounterparts(
        this.sources.map((_, file) => {
          const { source, arrays } = this.prepared(file, mapping)
          return tableOf(source, { ...mapping, arrays })
        })
      )
    const tables = this.remembered(
      [arrays, columnAxis, period, block, runs, timeAxis, interleaved, sampleTime],
      make
    ).map((table) => ({
      ...table,
      columns: [...table.columns]
    }))
    return mapping.content === 'histogram' ? addRowNumbers(tables, mapping) : tables
  }
}
