import { times } from '../numerics/arrays'
import { requireDimensions } from '../shots/signal'
import { realUnit } from '../shots/units'
import { compareKeys, tallyValues, textOf, type Column } from './column'
import { problemOf, type Problem } from './guess'
import { firstLook } from './first-look'
import type { ImportRequest, Mapping, MappingChoices } from './mapping'
import { offersOf, refusalOf, type Offer } from './offers'
import { weighReadings } from './readings'
import type { RoleRow } from './roles/row'
import { roleRows } from './roles/rows'
import type { Picture } from './sketches'
import { sizeOf, type Source } from './source'
import { summarise, type DatasetSummary } from './summary'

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
  /** What each file, array, axis and column is taken for. */
  roles: RoleRow[]
  mapping: Mapping
  /** The choices behind `mapping`: the user's, and those of a reading that was taken for them. */
  choices: MappingChoices
  problem: Omit<Problem, 'answers'> | null
  /** Best first. With a `summary`, the first is the one in use. */
  readings: Offer[]
  /** Of the likeliest columns, where no reading works. */
  firstLook: Picture | null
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
    unit: realUnit(unit),
    isText: labels !== undefined,
    derived,
    values: tally && [...tally.keys()].map((value) => textOf(column, value)).sort(compareKeys),
    head: times(Math.min(HEAD_ROWS, values.length), (row) => shown(values[row]))
  }
}

function requireExpected({ signal, mapping }: DatasetSummary, { expectation }: ImportRequest): void {
  if (!expectation || mapping.calibrationPoints) return
  requireDimensions(expectation.signalNames.length, signal.names.length, 'the data holds')
}

/** With `isBrief`, readings that are far behind one that is taken are not looked for. */
export function preview(sources: Source[], request: ImportRequest, isBrief = false): Preview {
  const readings = weighReadings(sources, request, isBrief)
  const { taken, usual, offered } = readings
  const { tables, mapping } = taken ?? usual
  let summary: DatasetSummary | null = null
  let problem = taken ? null : refusalOf(readings)
  try {
    summary = taken && summarise(taken, []).summary
    if (summary) requireExpected(summary, request)
  } catch (error) {
    problem = problemOf(error)
  }
  return {
    files: sources.map(({ name, format, arrays }) => ({
      name,
      format,
      // The shots are among the largest.
      arrays: arrays
        .toSorted((a, b) => sizeOf(b.shape) - sizeOf(a.shape))
        .slice(0, MOST_SHOWN)
        .map(({ name, shape, labels, imaginary, unit = '' }) => ({
          name,
          shape,
          unit: realUnit(unit),
          kind: labels ? 'text' : imaginary ? 'complex' : 'real'
        }))
    })),
    isTable: sources[0].lineMap !== undefined,
    rows: tables[0]?.rows ?? 0,
    columns: tables[0]?.columns.slice(0, MOST_SHOWN).map(previewColumn) ?? [],
    roles: roleRows(sources, tables, mapping, (taken ?? usual).request.choices),
    mapping,
    choices: (taken ?? usual).request.choices,
    problem: problem && { message: problem.message, isQuestion: problem.isQuestion, hint: problem.hint },
    readings: offersOf(readings),
    firstLook: summary || offered.length > 0 ? null : firstLook(usual, sources[0]),
    summary
  }
}
