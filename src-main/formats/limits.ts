import type { NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'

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
  values: 250e6,
  /** Parsed JSON takes far more memory than its numbers. */
  jsonValues: 20e6,
  arrays: 20_000,
  nesting: 32,
  labels: 100_000
}

export function inMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`
}

export function requireSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new InputError(
      `${what} is ${inMebibytes(bytes)}, and the limit is ${inMebibytes(limit)}. Split the data, or save only the shots.`
    )
}

export function requireValues(count: number): void {
  if (!(count <= LIMITS.values))
    throw new InputError(
      `it holds more than ${LIMITS.values / 1e6} million values, which is the limit. Split the data.`
    )
}

/** A check that passes on the arrays of each part of a file while all of them together stay within the limit. */
export function valueBudget(): (arrays: NamedArray[]) => NamedArray[] {
  let count = 0
  return (arrays) => {
    for (const { values } of arrays) requireValues((count += values.length))
    return arrays
  }
}

export function requireDepth(depth: number): void {
  if (depth > LIMITS.nesting)
    throw new InputError(`it is nested more than ${LIMITS.nesting} levels deep, which is the limit.`)
}
