import { InputError } from '../../src-core/errors'
import { MOST_VALUES } from '../../src-core/importing/compact'
import { MOST_LABELS } from '../../src-core/importing/source'

const MIB = 2 ** 20

/** Well above real use, and low enough to refuse before memory runs out. docs/formats.md lists them. */
export const LIMITS = {
  textBytes: 8192 * MIB,
  binaryBytes: 2047 * MIB,
  jsonBytes: 400 * MIB,
  spreadsheetBytes: 400 * MIB,
  unpackedBytes: 2047 * MIB,
  lineBytes: 32 * MIB,
  namedColumns: 5000,
  values: MOST_VALUES,
  /** Parsed JSON takes far more memory than its numbers. */
  jsonValues: 20e6,
  arrays: 20_000,
  hdf5Entries: 200_000,
  nesting: 32,
  labels: MOST_LABELS
}

/** One label past the limit is kept, by which the importer knows that others were lost. */
export const KEPT_LABELS = LIMITS.labels + 1

export function inMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`
}

export function obstacleOfSize(what: string, bytes: number, limit: number): string | undefined {
  return bytes > limit
    ? `${what} is ${inMebibytes(bytes)}, and the limit is ${inMebibytes(limit)}. Split the data, or save only the shots.`
    : undefined
}

export function requireSize(what: string, bytes: number, limit: number): void {
  const obstacle = obstacleOfSize(what, bytes, limit)
  if (obstacle) throw new InputError(obstacle)
}

export const TOO_MANY_VALUES = `it holds more than ${LIMITS.values / 1e6} million values, which is the limit. Split the data.`

export function requireValues(count: number): void {
  if (!(count <= LIMITS.values)) throw new InputError(TOO_MANY_VALUES)
}

export function requireEntries(count: number, limit: number): void {
  if (count > limit)
    throw new InputError(
      `it holds more than ${limit} entries, which is the limit. Save the shots in a few large arrays.`
    )
}

export function requireDepth(depth: number): void {
  if (depth > LIMITS.nesting)
    throw new InputError(`it is nested more than ${LIMITS.nesting} levels deep, which is the limit.`)
}
