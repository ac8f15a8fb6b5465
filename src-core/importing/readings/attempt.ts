import { dot, sum } from '../../numerics/arrays'
import { findingsOf } from '../checks'
import type { Finding } from '../checks/check'
import { findColumn } from '../column'
import { complete, problemOf, type Completion } from '../guess'
import type { Files } from '../guess/files'
import { extract, type Extracted } from '../extract'
import { isAxisName, type ImportRequest } from '../mapping'
import { channelsOf, partsOf, samplesOf, type Part } from '../parts'
import type { Table } from '../table'
import { thinnedTables } from '../thinning'

/** What a complete mapping gives. */
export interface Outcome extends Extracted {
  parts: Part[]
  findings: Finding[]
  /** Made from all rows, and not from a sample. */
  isWhole: boolean
}

/** Some choices, completed to a mapping and tried. Either `problem` or `outcome` is set. */
export interface Attempt extends Completion {
  request: ImportRequest
  outcome: Outcome | null
}

export function outcomeOf(
  { mapping, request }: Pick<Attempt, 'mapping' | 'request'>,
  tables: Table[],
  isWhole: boolean
): Outcome {
  const extracted = extract(tables, mapping, request)
  const parts = partsOf(extracted.payload)
  let findings: Finding[] | undefined
  return {
    ...extracted,
    parts,
    isWhole,
    // Most readings fall behind before they need checking.
    get findings() {
      return (findings ??= findingsOf({
        ...request,
        mapping,
        tables,
        parts: mapping.content === 'shots' ? parts : []
      }))
    }
  }
}

/** Records, histograms, joint shots and calibration points need all their rows, and so does data of so many parts that a sample has too few of each. */
function tried(completion: Completion, request: ImportRequest): Outcome {
  const { mapping, tables } = completion
  const sample =
    request.purpose === 'records' ||
    mapping.content === 'histogram' ||
    mapping.joint ||
    mapping.calibrationPoints
      ? tables
      : thinnedTables(tables)
  try {
    const outcome = outcomeOf({ mapping, request }, sample, sample === tables)
    const isEnough = outcome.parts.every((part) => samplesOf(part).every(({ x }) => x.length >= 100))
    if (outcome.isWhole || (isEnough && !outcome.warnings.some(({ qubit }) => qubit))) return outcome
  } catch (error) {
    if (sample === tables) throw error
  }
  return outcomeOf({ mapping, request }, tables, true)
}

export function attempt(files: Files, request: ImportRequest): Attempt {
  const completion = complete(files, request)
  if (completion.problem) return { ...completion, request, outcome: null }
  try {
    return { ...completion, request, outcome: tried(completion, request) }
  } catch (error) {
    return { ...completion, request, outcome: null, problem: problemOf(error) }
  }
}

/** The same for two readings that give the same shots under the same labels. */
export function fingerprintOf({ mapping, tables }: Attempt, { parts, payload }: Outcome): string {
  const shots = parts.map((part) =>
    Object.entries(part.samples).map(([label, sample]) => [
      label,
      sample.x.length,
      channelsOf(sample).map((values) => sum(values).toPrecision(9)),
      // Histograms on the same bins differ only in their counts.
      sample.weight && dot(sample.x, sample.weight).toPrecision(9)
    ])
  )
  const { labels, plusPeak, content, by, herald } = mapping
  // A sweep that the file names is not the same reading as qubits that hold the same shots.
  const isNamedSweep =
    by !== null &&
    !isAxisName(by) &&
    (payload.purpose === 'calibration' || !findColumn(tables[0].columns, by)?.labels)
  const isScan = content === 'histogram' && by !== null
  const width = payload.purpose === 'records' && payload.records.width
  return JSON.stringify([
    labels === 'none' && plusPeak,
    content,
    isNamedSweep || isScan,
    width,
    herald,
    shots
  ])
}
