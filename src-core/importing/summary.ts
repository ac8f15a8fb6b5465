import { InputError } from '../errors'
import type { Item } from '../items'
import { sum } from '../numerics/arrays'
import type { Payload } from '../shots/payload'
import { shotCount, type Sample } from '../shots/sample'
import type { Warning } from '../values'
import { asWarning } from './checks'
import { settingOf } from './extract/points'
import type { Omissions } from './extract/rows'
import type { Mapping, Purpose } from './mapping'
import type { Label } from './parts'
import type { Remark } from './question'
import { outcomeOf } from './readings/attempt'
import { describeReading } from './readings/describe'
import type { Candidate } from './readings/search'
import { pictureOf, type Picture } from './sketches'

export interface Provenance {
  name: string
  format: string
  bytes: number
  sha256: string
}

/** A data set without its shots: what the window and the report show of it. */
export interface DatasetSummary extends Picture {
  purpose: Purpose
  sources: Provenance[]
  mapping: Mapping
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

/** A data set with its shots. */
export interface Dataset<P extends Purpose = Purpose> {
  item: Item<DatasetSummary>
  payload: Payload & { purpose: P }
}

export function dataFor<P extends Purpose>(purpose: P, data: Dataset | null): Dataset<P> {
  if (data?.payload.purpose === purpose) return data as Dataset<P>
  throw new InputError('This data was imported for another use. Import it again for this one.')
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

function notesOn({ notes, standing, mapping, request, tables }: Candidate): Remark[] {
  const sources = tables.map(({ source }) => source)
  const proposed =
    standing === 'usual' ? [] : [{ message: describeReading(mapping, request.purpose, sources) }]
  return [...proposed, ...notes]
}

/** Applies a reading to all rows, and describes what comes of it. */
export function summarise(
  reading: Candidate,
  sources: Provenance[]
): { summary: DatasetSummary; payload: Payload } {
  const { mapping, tables, outcome } = reading
  const { payload, signal, omissions, warnings, findings, outcomes } = outcome.isWhole
    ? outcome
    : outcomeOf(reading, tables, true)
  const summary = {
    purpose: payload.purpose,
    sources,
    mapping,
    omissions,
    warnings: [
      ...findings.map(asWarning),
      ...warnings,
      ...notesOn(reading).map((note) => ({ code: 'guessed-mapping', ...note })),
      ...reading.assumptions.map(asWarning)
    ],
    ...sizeOfPayload(payload),
    ...(outcomes && { outcomes }),
    sweepUnit: mapping.by ? settingOf(tables[0], mapping.by).unit : '',
    ...pictureOf(payload, signal)
  }
  return { summary, payload }
}
