import type { Crosstalk } from '../../src-core/calibration/crosstalk'
import { DOUBT } from '../../src-core/doubts'
import type { Item } from '../../src-core/project/items'
import {
  calibrateAll,
  isCalibrated,
  problemsAmong,
  withWarningsOf,
  type FitChoices,
  type QubitResult
} from './analysis-steps'
import type { Dataset } from './import-steps'
import { forEachInParallel, save, stage, type Job } from './job'
import type { CompareRequest } from './simulation-steps'

/** A data set's calibrations, and what they say together. */
export interface Survey {
  results: QubitResult[]
  tuning?: Item<'tuning'>
  crosstalk?: Item<'crosstalk'>
}

/** A qubit's calibration carries what is found of its crosstalk, so that later joint estimates can warn. */
function withFindings(dataset: Dataset<'calibration'>, crosstalk: Crosstalk | null): Dataset<'calibration'> {
  if (!crosstalk) return dataset
  const { value } = dataset.item
  return {
    ...dataset,
    item: { ...dataset.item, value: { ...value, warnings: [...value.warnings, ...crosstalk.warnings] } }
  }
}

async function tune(job: Job, { item }: Dataset, results: QubitResult[]): Promise<Item<'tuning'>> {
  const calibrated = results
    .filter(isCalibrated)
    .flatMap(({ point, ...rest }) => (point ? { point, ...rest } : []))
  const measured = await forEachInParallel(
    job,
    calibrated,
    async (own, { point, calibration, comparison }) => {
      const known =
        comparison?.value.settings.encodingError === 0 ? comparison.value.chernoffInformation : undefined
      return {
        point,
        ...(await own.pool.run('survey', 'merits', { calibration: calibration.value, known }, own))
      }
    },
    'Ranking the settings'
  )
  const tuning = await job.pool.run('survey', 'tuningOf', measured, job)
  const leftOut = problemsAmong(results).map((message) => ({ code: 'unusable-qubit', message }))
  const ofAll = item.value.warnings.filter(({ code, qubit }) => qubit === undefined && code !== DOUBT)
  return save(job, {
    kind: 'tuning',
    name: item.name,
    inputs: [item.id, ...calibrated.map(({ calibration }) => calibration.id)],
    qubit: null,
    value: { ...tuning, warnings: [...tuning.warnings, ...leftOut, ...ofAll] }
  })
}

/** The main job. With `only`, just that qubit or point is fitted again. */
export async function survey(
  job: Job,
  dataset: Dataset<'calibration'>,
  choices: FitChoices,
  request: CompareRequest | null,
  only?: string | null
): Promise<Survey> {
  const { sets } = dataset.payload
  const found = sets.some(({ sequence }) => sequence)
    ? await job.pool.run('survey', 'crosstalk', { sets, seed: choices.seed }, job)
    : null
  const warned = withFindings(dataset, found)
  if (only !== undefined) {
    const own = {
      ...warned,
      payload: { ...warned.payload, sets: sets.filter(({ qubit }) => qubit === only) }
    }
    return { results: await calibrateAll(job, own, choices, request) }
  }
  const isSweep = sets[0].point !== undefined
  const results = await calibrateAll(stage(job, 0, isSweep ? 0.95 : 1), warned, choices, request)
  if (isSweep) return { results, tuning: await tune(stage(job, 0.95, 1), dataset, results) }
  if (!found) return { results }
  const { id, name } = dataset.item
  const value = withWarningsOf(dataset, found, [])
  return {
    results,
    crosstalk: await save(job, { kind: 'crosstalk', name, inputs: [id], qubit: null, value })
  }
}
