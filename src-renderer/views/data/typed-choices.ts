import { InputError } from '../../../src-core/errors'
import type { MappingChoices } from '../../../src-core/importing/mapping'
import { parsePositions } from '../../../src-core/importing/positions'
import { parseCondition } from '../../../src-core/importing/where'
import { formatCount } from '../../../src-core/numbers'
import { DURATION_REMEDY, parseDuration } from '../../../src-core/shots/durations'

// From the text of a field to the choices that it makes. An empty field hands its choice back to the guess.

/** The labels may be in a column that a pattern of rows adds. */
const NO_LABELS = {
  labels: undefined,
  stateColumn: undefined,
  stateValues: undefined,
  qubitValues: undefined
}

function count(text: string, least: number, most: number, why = ''): number | undefined {
  if (text === '') return undefined
  const value = Number(text)
  if (Number.isInteger(value) && value >= least && value <= most) return value
  throw new InputError(`${why}Write a whole number from ${least} to ${formatCount(most)}.`)
}

function countOfRows(text: string, rows: number, most: number): number | undefined {
  return count(text, 2, Math.max(2, Math.floor(most)), `There are ${formatCount(rows)} rows. `)
}

export function readPeriod(text: string, rows: number): MappingChoices {
  const period = countOfRows(text, rows, rows / 2) ?? null
  return { ...NO_LABELS, record: undefined, period, ...(period === null && { block: null }) }
}

export function readBlock(text: string, rows: number): MappingChoices {
  return { block: countOfRows(text, rows, rows) ?? null }
}

export function readRuns(text: string, rows: number): MappingChoices {
  return { ...NO_LABELS, runs: countOfRows(text, rows, rows / 2) }
}

export function readTotalShots(text: string): MappingChoices {
  return { totalShots: count(text, 1, 1e12) ?? null }
}

export function readFilter(text: string): MappingChoices {
  const where = text
    .split(/;|\sand\s/)
    .map((condition) => condition.trim())
    .filter(Boolean)
  where.forEach(parseCondition)
  return { where }
}

export function readCalibrationPoints(text: string): MappingChoices {
  return { calibrationPoints: text ? parsePositions(text) : undefined }
}

export function readSampleTime(text: string): MappingChoices {
  const sampleTime = parseDuration(text) ?? undefined
  if (text && !sampleTime) throw new InputError(DURATION_REMEDY)
  return { sampleTime }
}

export function readIgnored(text: string): MappingChoices {
  if (text === '') return { ignore: undefined }
  const ignore = text.split(',').map((part) => (part.trim() ? Number(part) : NaN))
  if (ignore.length <= 2 && ignore.every(Number.isFinite)) return { ignore }
  throw new InputError('Write one number, or I and Q with a comma between them.')
}

export function readUnwrap(text: string): MappingChoices {
  if (text === '') return { unwrap: undefined }
  const unwrap = Number(text)
  if (unwrap > 0 && Number.isFinite(unwrap)) return { unwrap }
  throw new InputError('Write a positive number, such as 65536.')
}
