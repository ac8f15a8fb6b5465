import { InputError } from '../errors'
import type { Item } from '../items'
import { sum } from '../numerics/arrays'
import type { Axis } from '../shots/axes'
import type { Payload, View, BitFile } from '../shots/payload'
import { shotCount, type Sample } from '../shots/sample'
import type { Warning } from '../values'
import { asWarning } from './checks'
import type { Extracted } from './extract'
import { settingOf } from './extract/points'
import type { Omissions } from './extract/rows'
import type { Mapping } from './mapping'
import { namedAxes } from './named-axes'
import type { Label } from './parts'
import type { Remark } from './question'
import { outcomeOf } from './readings/attempt'
import { describeReading } from './readings/describe'
import type { Candidate } from './readings/search'
import type { ChosenReading } from './reuse'
import { pictureOf, type Picture } from './sketches'
import type { Table } from './table'

export interface Provenance {
  name: string
  format: string
  bytes: number
  sha256: string
}

/** A data set without its shots: what the window and the report show of it. */
export interface DatasetSummary extends Picture {
  axes: Axis[]
  /** It comes from a project of format 3 or earlier, which kept its `view` and no arrays. Its mapping cannot be changed. */
  isFixed?: true
  /** It is a file of packed bits, whose shots only a circuit tells apart. It has no axes and no mapping. */
  isPacked?: true
  sources: Provenance[]
  /** When the shots were taken, in ISO 8601, if the first file, its name or its folder says so. */
  date?: string
  mapping: Mapping
  /** Absent in data sets of format 3 or earlier. */
  reading?: ChosenReading
  /** The unit of the column that a sweep is grouped by. */
  sweepUnit: string
  omissions: Omissions
  /** Shots by label, over all qubits or groups. For records, the number of records. */
  counts: Partial<Record<Label, number>>
  /** The qubits of a calibration, the outcomes in a record, or the points of a sweep. */
  parts: number
  /** Of an experiment that holds several. */
  qubits?: string[]
  /** For records: the qubit at each position, where the data names them. */
  outcomes?: string[]
  warnings: Warning[]
}

/** A data set with one view of its shots. */
export interface Dataset<V extends View | 'bits' = View | 'bits'> {
  item: Item<DatasetSummary>
  payload: (Payload | BitFile) & { purpose: V }
}

export interface Viewed {
  summary: DatasetSummary
  payload: Payload | BitFile
}

export function dataFor<V extends View>(view: V, data: Dataset | null): Dataset<V> {
  if (data?.payload.purpose === view) return data as Dataset<V>
  throw new InputError(
    'This analysis does not suit the data. Choose another, or change the roles of its axes.'
  )
}

function sizeOfPayload(payload: Payload): Pick<DatasetSummary, 'counts' | 'parts' | 'qubits'> {
  if (payload.purpose === 'estimation') {
    return {
      counts: { unlabelled: sum(payload.groups.map(({ sample }) => shotCount(sample))) },
      parts: payload.groups.length,
      ...(payload.qubits && { qubits: payload.qubits.map(({ qubit }) => qubit) })
    }
  }
  const counts: DatasetSummary['counts'] = {}
  const add = (label: Label, count: number): void =>
    void (count > 0 && (counts[label] = (counts[label] ?? 0) + count))
  if (payload.purpose === 'calibration') {
    for (const { samples } of payload.sets)
      for (const [label, sample] of Object.entries(samples) as [Label, Sample][])
        add(label, shotCount(sample))
    return { counts, parts: payload.sets.length }
  }
  const { width, x, labels } = payload.records
  const byLabel = [labels ? 0 : x.length / width, 0, 0]
  for (let i = 0; labels && i < labels.length; i++) byLabel[labels[i] + 1]++
  add('minus', byLabel[1])
  add('plus', byLabel[2])
  add('unlabelled', byLabel[0])
  return { counts, parts: width }
}

function notesOn({ notes, rank, mapping, request, tables }: Candidate): Remark[] {
  const sources = tables.map(({ source }) => source)
  const proposed = rank === 'usual' ? [] : [{ message: describeReading(mapping, request.purpose, sources) }]
  return [...proposed, ...notes]
}

/** What a summary says of one view of the shots. */
export function describeView(
  { payload, signal, omissions, outcomes }: Extracted,
  mapping: Mapping,
  table: Table
): Omit<DatasetSummary, 'sources' | 'warnings'> {
  const described = { mapping, omissions, ...sizeOfPayload(payload), ...(outcomes && { outcomes }) }
  const swept = mapping.by ? settingOf(table, mapping.by) : undefined
  return {
    ...described,
    axes: namedAxes(payload, described, (column) => settingOf(table, column)),
    sweepUnit: swept?.unit ?? '',
    ...pictureOf(payload, signal, swept)
  }
}

/** Applies a reading to all rows, and describes what comes of it. */
export function summarise(reading: Candidate, sources: Provenance[]): Viewed {
  const { mapping, tables } = reading
  const outcome = reading.outcome.isWhole ? reading.outcome : outcomeOf(reading, tables, true)
  const warnings = [
    ...outcome.findings.map(asWarning),
    ...outcome.warnings,
    ...notesOn(reading).map((note) => ({ code: 'guessed-mapping', ...note })),
    ...reading.assumptions.map(asWarning)
  ]
  return {
    summary: { sources, warnings, ...describeView(outcome, mapping, tables[0]) },
    payload: outcome.payload
  }
}
