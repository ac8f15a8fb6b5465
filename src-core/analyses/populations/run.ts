import { UsageError } from '../../errors'
import { dataFor } from '../../importing/summary'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import type { Request } from '../analysis'
import { calibrateAll, inputsOf } from '../applying'
import { forEachQubit, qubitsOf } from '../estimate/run'
import { outcomeOf, withWarningsOf, type Outcome } from '../parts'
import { jointPointsOf } from './joint/points'
import type { Populations } from './result'
import type { PopulationsRequest } from './settings'

const onThread = taskRunner<typeof import('./tasks')>('populations')

/** A qubit that cannot be calibrated stops a joint estimate. */
async function runJointly(job: Job, request: Request<PopulationsRequest>): Promise<Outcome> {
  const { levels, flipSign, correlators } = request.settings
  if (levels === '3')
    throw new UsageError(
      'A joint estimate has two levels a qubit. Estimate three levels for each qubit by itself.'
    )
  const data = dataFor('estimation', request.data)
  const { name, value } = data.item
  const qubits = qubitsOf(data)
  const names = qubits.map(({ qubit }) => qubit)
  const { calibrations: applied, warnings } = await calibrateAll(stage(job, 0, 0.7), names, request)
  const calibrations = applied.map((each) => each.value)
  const settings = { removePreparationError: false, flipSign, ...(correlators && { correlators }) }
  const input = { qubits, unit: value.signal.unit, by: value.mapping.by, calibrations, settings }
  const isOwnCalibration = applied.every(({ inputs }) => inputs.includes(data.item.id))
  const points = isOwnCalibration ? jointPointsOf(data.payload.sets ?? []) : null
  const result = await onThread(stage(job, 0.7, 1), 'joint', { ...input, isOwnCalibration, points })
  const item = await save<Populations>(job, {
    kind: 'populations',
    name,
    inputs: inputsOf(data, applied),
    qubit: null,
    value: {
      ...withWarningsOf(data, { ...result, warnings: [...warnings, ...result.warnings] }, calibrations),
      unit: value.sweepUnit,
      calibrations: applied.map((each) => ({ name: each.name }))
    }
  })
  return outcomeOf(item)
}

export function run(job: Job, request: Request<PopulationsRequest>): Promise<Outcome> {
  if (request.data?.item.value.mapping.joint) return runJointly(job, request)
  const settings = { removePreparationError: false, flipSign: false, levels: 3 as const }
  return forEachQubit(job, 'populations', request, async (own, input, { name }) => ({
    ...(await onThread(own, 'levels', { ...input, settings })),
    calibrations: [{ name }]
  }))
}
