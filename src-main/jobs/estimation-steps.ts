import { pairWithCalibrations } from '../../src-core/calibration/pairing'
import { InputError, UsageError } from '../../src-core/errors'
import type { EstimateSettings } from '../../src-core/estimation/settings'
import { plural } from '../../src-core/numbers'
import { present } from '../../src-core/presentation/sheet'
import type { Item } from '../../src-core/project/items'
import { titleOf } from '../../src-core/shots/calibration-data'
import type { QubitGroups } from '../../src-core/shots/sample'
import { isCalibrated, problemsAmong, withWarningsOf } from './analysis-steps'
import type { Dataset } from './import-steps'
import { forEachInParallel, save, stage, type Job } from './job'
import { survey } from './survey-steps'

export type Estimate = Item<'estimation' | 'populations'>

export type QubitEstimate = { qubit: string | null } & ({ item: Estimate } | { problem: string })

function requireCompatible(
  { levels, correlators, removePreparationError, flipSign }: EstimateSettings,
  isJoint: boolean
): void {
  if (levels && isJoint)
    throw new UsageError(
      'A joint estimate has two levels a qubit. Estimate three levels for each qubit by itself.'
    )
  if (correlators?.length && !isJoint)
    throw new UsageError('Correlators are for a joint estimate.', { hint: { joint: null } })
  if (removePreparationError && (levels || isJoint))
    throw new UsageError(
      "Preparation error can be removed only from one qubit's ⟨σz⟩. Populations are relative to the calibration's states as they were prepared; herald its shots to make those purer."
    )
  if (flipSign && levels) throw new UsageError('The populations of three levels have no sign to flip.')
}

async function estimateFrom(
  job: Job,
  dataset: Dataset<'estimation'>,
  qubits: QubitGroups[],
  calibrations: Item<'calibration'>[],
  settings: EstimateSettings
): Promise<Estimate> {
  const { id, name, value } = dataset.item
  const { order, warnings } = pairWithCalibrations(
    qubits.map(({ qubit }) => qubit),
    calibrations.map((each) => each.value.qubit)
  )
  const applied = order.map((place) => calibrations[place].value)
  const input = { qubits, unit: value.signal.unit, by: value.mapping.by, calibrations: applied, settings }
  const qubit = (qubits.length === 1 && qubits[0].qubit) || null
  const entry = {
    name: present([titleOf({ qubit }), name]).join(', '),
    inputs: [id, ...calibrations.map((each) => each.id)],
    qubit
  }
  const unit = value.sweepUnit
  if (!value.mapping.joint && !settings.levels) {
    const estimation = await job.pool.run('estimates', 'single', input, job)
    return save(job, {
      ...entry,
      kind: 'estimation',
      value: { ...withWarningsOf(dataset, estimation, applied, qubit), unit }
    })
  }
  const populations = await job.pool.run('estimates', settings.levels ? 'levels' : 'joint', input, job)
  return save(job, {
    ...entry,
    kind: 'populations',
    value: {
      ...withWarningsOf(
        dataset,
        { ...populations, warnings: [...warnings, ...populations.warnings] },
        applied,
        qubit
      ),
      unit,
      calibrations: order.map((place) => ({ name: calibrations[place].name }))
    }
  })
}

/** One estimate from saved calibrations: a joint one, or that of one qubit. */
export function estimate(
  job: Job,
  dataset: Dataset<'estimation'>,
  calibrations: Item<'calibration'>[],
  settings: EstimateSettings
): Promise<Estimate> {
  const { groups, qubits = [{ qubit: '', groups }] } = dataset.payload
  const { joint = false } = dataset.item.value.mapping
  requireCompatible(settings, joint)
  if (!joint) {
    const own = qubits.find(({ qubit }) => qubit === calibrations[0].qubit) ?? qubits[0]
    return estimateFrom(job, dataset, [own], calibrations.slice(0, 1), settings)
  }
  if (calibrations.length !== 1 && calibrations.length !== qubits.length) {
    throw new InputError(
      `The shots are of ${plural(qubits.length, 'qubit')}, but ${plural(calibrations.length, 'calibration')} were given. Give one for all qubits, or one for each.`
    )
  }
  return estimateFrom(job, dataset, qubits, calibrations, settings)
}

/** The calibration points of an experiment, as a data set to calibrate on. */
export function calibrationPointsOf({ item, payload }: Dataset): Dataset<'calibration'> | null {
  return payload.purpose === 'estimation' && payload.sets
    ? { item, payload: { purpose: 'calibration', sets: payload.sets } }
    : null
}

/** Fits each qubit's calibration points, and estimates its other points with them. One bad qubit stops only a joint estimate. */
export async function estimateByOwnPoints(
  job: Job,
  dataset: Dataset<'estimation'>,
  settings: EstimateSettings,
  seed: number
): Promise<QubitEstimate[]> {
  const points = calibrationPointsOf(dataset)
  if (!points) throw new InputError('This data has no calibration points. Choose a calibration.')
  const { joint = false } = dataset.item.value.mapping
  requireCompatible(settings, joint)
  const { results: fits } = await survey(stage(job, 0, 0.7), points, { model: 'auto', seed }, null)
  const rest = stage(job, 0.7, 1)
  if (joint) {
    if (!fits.every(isCalibrated)) throw new InputError(problemsAmong(fits)[0])
    const calibrations = fits.map(({ calibration }) => calibration)
    return [{ qubit: null, item: await estimate(rest, dataset, calibrations, settings) }]
  }
  const results = await forEachInParallel(rest, fits, async (own, fit): Promise<QubitEstimate> => {
    if (!isCalibrated(fit)) return fit
    try {
      return { qubit: fit.qubit, item: await estimate(own, dataset, [fit.calibration], settings) }
    } catch (error) {
      if (fits.length === 1 || !(error instanceof InputError)) throw error
      return { qubit: fit.qubit, problem: error.message }
    }
  })
  if (results.every((each) => 'problem' in each)) throw new InputError(problemsAmong(results)[0])
  return results
}
