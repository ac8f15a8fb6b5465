import { InputError, UsageError } from '../errors'
import { times } from '../numerics/arrays'
import { compareKeys, tallyValues, textOf, type Column } from './column'
import { requireDimensions } from '../shots/signal'
import { requireCalibrationCount } from '../shots/records'
import { guessMapping, type Guess } from './guess'
import { OpenQuestion } from './guess/draft'
import type { Expectation, Mapping, MappingChoices, Purpose } from './mapping'
import type { Source } from './source'
import { summarise, type DatasetSummary } from './summary'

/** Everything that decides how files become a data set. */
export interface Reading {
  purpose: Purpose
  choices: MappingChoices
  expectation: Expectation | null
}

export interface ColumnPreview {
  name: string
  unit: string
  isText: boolean
  derived: boolean
  /** Its different values, if they are few. */
  values: string[] | null
  head: string[]
}

/** What was found in some files and what the mapping makes of it. Nothing is imported yet. */
export interface Preview {
  files: {
    name: string
    format: string
    arrays: { name: string; shape: number[]; kind: string; unit: string }[]
  }[]
  isTable: boolean
  rows: number
  columns: ColumnPreview[]
  mapping: Mapping
  problem: Guess['problem']
  summary: DatasetSummary | null
}

const HEAD_ROWS = 12
const MOST_SHOWN = 200

function previewColumn(column: Column): ColumnPreview {
  const { name, unit, labels, values, derived = false } = column
  const tally = tallyValues(values, 16)
  const shown = (value: number): string =>
    textOf(column, labels || Number.isInteger(value) ? value : Number(value.toPrecision(6)))
  return {
    name,
    unit,
    isText: labels !== undefined,
    derived,
    values: tally && [...tally.keys()].map((value) => textOf(column, value)).sort(compareKeys),
    head: times(Math.min(HEAD_ROWS, values.length), (row) => shown(values[row]))
  }
}

export function preview(sources: Source[], { purpose, choices, expectation }: Reading): Preview {
  const guess = guessMapping(sources, purpose, choices, expectation)
  const found = {
    files: sources.map(({ name, format, arrays }) => ({
      name,
      format,
      // The shots are among the largest.
      arrays: arrays
        .toSorted((a, b) => b.values.length - a.values.length)
        .slice(0, MOST_SHOWN)
        .map(({ name, shape, labels, imaginary, unit = '' }) => ({
          name,
          shape,
          unit,
          kind: labels ? 'text' : imaginary ? 'complex' : 'real'
        }))
    })),
    isTable: sources[0].lineMap !== undefined,
    rows: guess.tables[0]?.rows ?? 0,
    columns: guess.tables[0]?.columns.slice(0, MOST_SHOWN).map(previewColumn) ?? [],
    mapping: guess.mapping
  }
  let summary: DatasetSummary | null = null
  try {
    summary = summarise(guess, purpose, expectation, []).summary
    if (expectation)
      requireDimensions(expectation.signalNames.length, summary.signal.names.length, 'the data holds')
    if (expectation && purpose === 'records') requireCalibrationCount(expectation.calibrations, summary.parts)
    return { ...found, summary, problem: null }
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UsageError)) throw error
    return {
      ...found,
      summary,
      problem: { message: error.message, isQuestion: error instanceof OpenQuestion }
    }
  }
}
