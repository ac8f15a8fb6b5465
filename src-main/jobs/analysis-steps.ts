import type { Calibration, FitSettings } from '../../src-core/calibration/calibration'
import { DEFAULT_COMPARE } from '../../src-core/comparison/comparison'
import { titleOf, type QubitData } from '../../src-core/shots/calibration-data'
import { conversionWarnings } from '../../src-core/shots/units'
import { InputError } from '../../src-core/errors'
import { formatNumber, formatPercent, formatRate, plural } from '../../src-core/numbers'
import { present } from '../../src-core/presentation/sheet'
import type { Item } from '../../src-core/project/items'
import { DEFAULT_SEED, type Warning } from '../../src-core/values'
import type { Dataset } from './import-steps'
import { forEachInParallel, save, stage, type Job } from './job'
import { simulate, type CompareRequest } from './simulation-steps'

export type FitChoices = Omit<FitSettings, 'plusPeak'>

type Which = Pick<QubitData, 'qubit' | 'point'>

export interface Calibrated extends Which {
  calibration: Item<'calibration'>
  comparison: Item<'comparison'> | null
}

export type QubitResult = Calibrated | (Which & { problem: string })

export function isCalibrated(result: QubitResult): result is Calibrated {
  return 'calibration' in result
}

export function problemsAmong(results: (Which & { problem?: string })[]): string[] {
  return results.flatMap((each) => (each.problem ? present([titleOf(each), each.problem]).join(': ') : []))
}

/** A result carries its data set's warnings, so that skipped rows are never out of sight. */
export function withWarningsOf<T extends { warnings: Warning[] }>(
  { item }: Dataset,
  result: T,
  applied: Calibration[],
  qubit: string | null = null
): T {
  const { signal } = item.value
  const warnings = item.value.warnings.flatMap(({ qubit: own = qubit, ...warning }) =>
    own === qubit ? warning : []
  )
  return {
    ...result,
    warnings: [
      ...result.warnings,
      ...warnings,
      ...conversionWarnings(
        signal.unit,
        applied.map((each) => each.traces ?? each)
      )
    ]
  }
}

async function fitQubit(
  job: Job,
  dataset: Dataset<'calibration'>,
  data: QubitData,
  { model, seed, filter = 'auto', heraldKeep }: FitChoices
): Promise<Item<'calibration'>> {
  const { id, name, value } = dataset.item
  const { plusPeak, timeAxis, herald } = value.mapping
  const calibration = await job.pool.run(
    'analysis',
    'fit',
    {
      data,
      settings: {
        model,
        seed,
        ...(plusPeak && { plusPeak }),
        ...(timeAxis !== undefined && { filter }),
        ...(herald && heraldKeep && { heraldKeep })
      }
    },
    job
  )
  const qubit = data.point ? data.point.qubit : data.qubit
  const title = present([
    titleOf(data),
    name,
    filter !== 'auto' && `${filter} filter`,
    model !== 'auto' && model,
    herald && heraldKeep !== undefined && `${formatPercent(heraldKeep)} kept`,
    seed !== DEFAULT_SEED && `seed ${seed}`
  ]).join(', ')
  return save(job, {
    kind: 'calibration',
    name: title,
    inputs: [id],
    qubit: data.qubit,
    value: { ...(qubit && { qubit }), ...withWarningsOf(dataset, calibration, [], data.qubit) }
  })
}

export async function compare(
  job: Job,
  calibration: Item<'calibration'>,
  request: CompareRequest
): Promise<Item<'comparison'>> {
  const { pool } = job
  const { settings, trials } = request
  const comparison = await pool.run(
    'analysis',
    'compare',
    { calibration: calibration.value, settings },
    trials === null ? job : stage(job, 0, 0.3)
  )
  const simulated =
    trials === null
      ? {}
      : await simulate(
          stage(job, 0.3, 1),
          await pool.run('analysis', 'channel', calibration.value, job),
          request
        )
  const { encodingError, target, s0, maxQubits } = settings
  const name = present([
    calibration.name,
    encodingError !== DEFAULT_COMPARE.encodingError && `η = ${formatNumber(encodingError)}`,
    target !== DEFAULT_COMPARE.target && `target ${formatRate(target)}`,
    s0 !== DEFAULT_COMPARE.s0 && `s₀ = ${formatNumber(s0)}`,
    maxQubits !== DEFAULT_COMPARE.maxQubits && `N ≤ ${maxQubits}`
  ]).join(', ')
  return save(job, {
    kind: 'comparison',
    name,
    inputs: [calibration.id],
    qubit: calibration.qubit,
    value: { ...comparison, ...simulated }
  })
}

/** Fits every qubit of a data set and, if asked, compares the decoders on it. One bad qubit never stops the others. */
export async function calibrateAll(
  job: Job,
  dataset: Dataset<'calibration'>,
  choices: FitChoices,
  request: CompareRequest | null
): Promise<QubitResult[]> {
  const { sets } = dataset.payload
  const labelOf = (verb: string): string | undefined =>
    sets.length > 1 ? `${verb} ${plural(sets.length, sets[0].point ? 'point' : 'qubit')}` : undefined
  const fit = async (own: Job, data: QubitData): Promise<QubitResult> => {
    const { qubit, point, problem } = data
    if (problem) return { qubit, point, problem }
    try {
      return { qubit, point, calibration: await fitQubit(own, dataset, data, choices), comparison: null }
    } catch (error) {
      if (sets.length === 1 || !(error instanceof InputError)) throw error
      return { qubit, point, problem: error.message }
    }
  }
  const results = await forEachInParallel(
    stage(job, 0, request ? 0.75 : 1),
    sets,
    fit,
    labelOf('Calibrating')
  )
  if (!results.some(isCalibrated)) throw new InputError(problemsAmong(results)[0])
  if (!request) return results
  return forEachInParallel(
    stage(job, 0.75, 1),
    results,
    async (own, each) =>
      isCalibrated(each) ? { ...each, comparison: await compare(own, each.calibration, request) } : each,
    labelOf('Comparing on')
  )
}
