import { InputError } from '../errors'
import type { Payload, View, BitFile } from '../shots/payload'
import { splitAxes } from './axes/split'
import { extract } from './extract'
import { Files } from './guess/files'
import type { Expectation } from './mapping'
import type { NamedArray, Source } from './source'
import { describeView, type DatasetSummary, type Viewed } from './summary'

/** What a project keeps of a data set's files, from which every view is extracted. */
export interface StoredArrays {
  sources: Source[]
  /** The number of calibrations at the import can decide which files make a record. */
  expectation: Expectation | null
}

/** Up to project format 3, a data set kept one view and no arrays. */
export type Stored = StoredArrays | Payload | BitFile

/** JSON turns a gap in a list into null, and an array that was never loaded cannot be loaded now. */
function restored(array: NamedArray): NamedArray {
  const withGaps = (names?: (string | undefined)[]): typeof names => names?.map((name) => name ?? undefined)
  const failure = `"${array.name}" was not in use, so the project does not hold it. Open the file again to read it.`
  return {
    ...array,
    dimensions: withGaps(array.dimensions),
    coordinates: withGaps(array.coordinates),
    ...(array.isUnloaded && { failure: array.failure ?? failure })
  }
}

/** The files as they were read, or null for a data set that kept no arrays. */
export function sourcesOf(stored: Stored): Source[] | null {
  if (!('sources' in stored)) return null
  return stored.sources.map(({ arrays, former, ...rest }) => ({
    ...rest,
    arrays: arrays.map(restored),
    ...(former && { former: former.map(restored) })
  }))
}

/** A stored data set's shots in one view, with the summary of that view. */
export function viewed(stored: Stored, summary: DatasetSummary, view: View): Viewed {
  const { mapping } = summary
  // Calibration points come with the groups that they lie among.
  const purpose = view === 'calibration' && mapping.calibrationPoints ? 'estimation' : view
  if (!('sources' in stored)) {
    if (stored.purpose === purpose || stored.purpose === 'bits') return { summary, payload: stored }
    throw new InputError(
      'An earlier version imported this data for another analysis, and kept only what that needs. Open its files again.'
    )
  }
  const tables = new Files(splitAxes(sourcesOf(stored) as Source[], mapping)).tables(mapping)
  const extracted = extract(tables, mapping, { purpose, expectation: stored.expectation })
  if (purpose === summary.view) return { summary, payload: extracted.payload }
  const known = new Set(summary.warnings.map(({ message }) => message))
  const warnings = [...summary.warnings, ...extracted.warnings.filter(({ message }) => !known.has(message))]
  return {
    summary: {
      sources: summary.sources,
      date: summary.date,
      warnings,
      ...describeView(extracted, mapping, tables[0])
    },
    payload: extracted.payload
  }
}
