import type { SignalDescription } from '../shots/signal'
import { clamp, linearSpace, quantiles, sum, times } from '../numerics/arrays'
import { STATES, type Warning } from '../values'
import { findColumn } from './column'
import { extract } from './dataset'
import type { Payload } from '../shots/payload'
import type { Omissions } from './extract/rows'
import type { Guess } from './guess'
import type { Expectation, Mapping, Purpose, Role } from './mapping'
import { countBetween, joined, shotCount, shotsSample, thinned, type Sample } from '../shots/sample'

export interface Provenance {
  name: string
  format: string
  bytes: number
  sha256: string
}

export type Label = Role | 'unlabelled'

/** A histogram of one-dimensional shots, with bin edges in `x` and densities in `y`; or a few IQ shots. */
export interface Sketch {
  label: Label
  x: number[]
  y: number[]
}

/** A data set without its shots: what the window and the report show of it. */
export interface DatasetSummary {
  purpose: Purpose
  sources: Provenance[]
  mapping: Mapping
  signal: SignalDescription
  /** The unit of the column that a sweep is grouped by. */
  sweepUnit: string
  omissions: Omissions
  /** Shots by label, over all qubits or groups. For records, the number of records. */
  counts: Partial<Record<Label, number>>
  /** The qubits of a calibration, the outcomes in a record, or the points of a sweep. */
  parts: number
  /** Of the first qubit, which `sketched` names if there are several. */
  sketches: Sketch[]
  sketched: string | null
  warnings: Warning[]
}

type Labelled = [Label, Sample][]

const SHOTS_TO_BIN = 100_000
const SHOTS_TO_DOT = 1500

function firstOutcomes({ records: { width, x, y, labels } }: Payload & { purpose: 'records' }): Labelled {
  const count = x.length / width
  const records = times(Math.min(count, SHOTS_TO_BIN), (i) =>
    Math.floor(i * Math.max(1, count / SHOTS_TO_BIN))
  )
  return (['unlabelled', ...STATES] as const).map((label, index) => {
    const own = records
      .filter((record) => (labels?.[record] ?? -1) === index - 1)
      .map((record) => record * width)
    const present = own.filter((at) => Number.isFinite(x[at] + (y?.[at] ?? 0)))
    return [
      label,
      shotsSample(
        present.map((at) => x[at]),
        y && present.map((at) => y[at])
      )
    ]
  })
}

function samplesToSketch(payload: Payload): Labelled {
  if (payload.purpose === 'calibration') return Object.entries(payload.sets[0].samples) as Labelled
  if (payload.purpose === 'records') return firstOutcomes(payload)
  const samples = payload.groups.map(({ sample }) =>
    thinned(sample, Math.ceil(SHOTS_TO_BIN / payload.groups.length))
  )
  return [['unlabelled', joined(samples)]]
}

function edgesFor(samples: Sample[]): number[] {
  const pooled = joined(samples.map((sample) => thinned(sample, 10_000)))
  const [first, low, high, last] = quantiles(pooled.x, pooled.weight, [0, 0.002, 0.998, 1])
  const binWidth = pooled.width
    ? quantiles(pooled.width, null, [0.5])[0]
    : Number(pooled.x.every(Number.isInteger))
  const [from, to] = [Math.max(first, low - (high - low) / 4), Math.min(last, high + (high - low) / 4)]
  const bins = clamp(Math.round(1.5 * Math.sqrt(shotCount(samples[0]))), 16, 90)
  if (binWidth === 0) return to > from ? linearSpace(from, to, bins + 1) : [from - 0.5, from + 0.5]
  const step = binWidth * Math.ceil((to - from) / bins / binWidth || 1)
  return times(Math.floor((to - from) / step) + 2, (i) => from - binWidth / 2 + i * step)
}

function sketchesOf(all: Labelled): Sketch[] {
  const labelled = all.filter(([, sample]) => shotCount(sample) > 0)
  if (labelled.length === 0) return []
  if (labelled[0][1].y) {
    return labelled.map(([label, sample]) => {
      const { x, y } = thinned(sample, SHOTS_TO_DOT)
      return { label, x: Array.from(x), y: Array.from(y ?? []) }
    })
  }
  const edges = edgesFor(labelled.map(([, sample]) => sample))
  return labelled.map(([label, sample]) => {
    const counts = countBetween(thinned(sample, SHOTS_TO_BIN), (x) => x, edges)
    const total = sum(counts)
    return {
      label,
      x: edges,
      y: counts.slice(1, -1).map((count, i) => count / total / (edges[i + 1] - edges[i]))
    }
  })
}

function sizeOfPayload(payload: Payload): Pick<DatasetSummary, 'counts' | 'parts'> {
  if (payload.purpose === 'estimation') {
    return {
      counts: { unlabelled: sum(payload.groups.map(({ sample }) => shotCount(sample))) },
      parts: payload.groups.length
    }
  }
  const counts: DatasetSummary['counts'] = {}
  const add = (label: Label, count: number): void =>
    void (count > 0 && (counts[label] = (counts[label] ?? 0) + count))
  if (payload.purpose === 'calibration') {
    for (const { samples } of payload.sets)
      for (const [label, sample] of Object.entries(samples) as Labelled) add(label, shotCount(sample))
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

/** Applies the mapping, and describes what comes of it. */
export function summarise(
  guess: Guess,
  purpose: Purpose,
  expectation: Expectation | null,
  sources: Provenance[]
): { summary: DatasetSummary; payload: Payload } {
  const { payload, ...found } = extract(guess, purpose, expectation)
  const summary = {
    purpose,
    sources,
    ...found,
    ...sizeOfPayload(payload),
    sweepUnit: (found.mapping.by && findColumn(guess.tables[0].columns, found.mapping.by)?.unit) || '',
    sketches: sketchesOf(samplesToSketch(payload)),
    sketched: payload.purpose === 'calibration' ? payload.sets[0].qubit : null
  }
  return { summary, payload }
}
