import type { Calibration } from '../calibration/calibration'
import { InputError } from '../errors'
import type { Dataset } from '../importing/summary'
import type { Item } from '../items'
import { forEachInParallel, type Job } from '../jobs/job'
import { present } from '../presentation/sheet'
import { titleOf, type QubitData } from '../shots/calibration-data'
import { conversionWarnings } from '../shots/units'
import type { Warning } from '../values'

export type Which = Pick<QubitData, 'qubit' | 'point'>

/** What came of one qubit, or of one point of a sweep. */
export interface Part<Value = unknown> extends Which {
  /** Its result comes last, after any that led to it. There is none if it has a problem. */
  items: Item<Value>[]
  problem?: string
}

export interface Outcome<Value = unknown> {
  parts: Part<Value>[]
  /** What the parts say together. */
  summaries?: Item[]
}

export function outcomeOf(item: Item): Outcome {
  return { parts: [{ qubit: null, items: [item] }] }
}

export function problemsAmong(parts: (Which & { problem?: string })[]): string[] {
  return parts.flatMap((part) => (part.problem ? present([titleOf(part), part.problem]).join(': ') : []))
}

export function unusableQubits(parts: Part[]): Warning[] {
  return problemsAmong(parts).map((message) => ({ code: 'unusable-qubit', message }))
}

/** Analyses qubits or points side by side. One that cannot be used is named, and never stops the others. */
export async function forEachPart<Given extends Which & { problem?: string }, Value>(
  job: Job,
  given: Given[],
  analyse: (job: Job, part: Given) => Promise<Item<Value>[]>,
  label?: string
): Promise<Part<Value>[]> {
  const attempt = async (own: Job, part: Given): Promise<Part<Value>> => {
    const { qubit, point, problem } = part
    try {
      return { qubit, point, problem, items: problem ? [] : await analyse(own, part) }
    } catch (error) {
      if (given.length === 1 || !(error instanceof InputError)) throw error
      return { qubit, point, problem: error.message, items: [] }
    }
  }
  const parts = await forEachInParallel(job, given, attempt, given.length > 1 ? label : undefined)
  if (parts.every(({ problem }) => problem)) throw new InputError(problemsAmong(parts)[0])
  return parts
}

/** A result carries its data set's warnings, so that skipped rows are never out of sight. */
export function withWarningsOf<Result extends { warnings: Warning[] }>(
  { item }: Dataset,
  result: Result,
  applied: Calibration[],
  qubit: string | null = null
): Result {
  const { signal, warnings } = item.value
  const ofData = warnings.flatMap(({ qubit: own = qubit, ...warning }) => (own === qubit ? warning : []))
  const ofUnits = conversionWarnings(
    signal.unit,
    applied.map((each) => each.traces ?? each)
  )
  return { ...result, warnings: [...result.warnings, ...ofData, ...ofUnits] }
}
