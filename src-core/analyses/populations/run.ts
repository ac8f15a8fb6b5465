import { pairWithCalibrations } from '../../calibration/pairing'
import { InputError, UsageError } from '../../errors'
import { dataFor } from '../../importing/summary'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { plural } from '../../numbers'
import type { Request } from '../analysis'
import { calibrationsToApply } from '../applying'
import { forEachQubit, qubitsOf } from '../estimate/run'
import { outcomeOf, problemsAmong, withWarningsOf, type Outcome } from '../parts'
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
  const { id, name, value } = data.item
  const calibrated = await calibrationsToApply(stage(job, 0, 0.7), data, request)
  const [problem] = problemsAmong(calibrated)
  if (problem) throw new InputError(problem)
  const [given, qubits] = [calibrated.flatMap(({ items }) => items), qubitsOf(data)]
  if (given.length !== 1 && given.length !== qubits.length)
    throw new InputError(
      `The shots are of ${plural(qubits.length, 'qubit')}, but ${plural(given.length, 'calibration')} were given. Give one for all qubits, or one for each.`
    )
  const { order, warnings } = pairWithCalibrations(
    qubits.map(({ qubit }) => qubit),
    given.map((each) => each.value.qubit)
  )
  const calibrations = order.map((place) => given[place].value)
  const settings = { removePreparationError: false, flipSign, ...(correlators && { correlators }) }
  const input = { qubits, unit: value.signal.unit, by: value.mapping.by, calibrations, settings }
  const result = await onThread(stage(job, 0.7, 1), 'joint', input)
  const item = await save<Populations>(job, {
    kind: 'populations',
    name,
    inputs: [id, ...given.map((each) => each.id)],
    qubit: null,
    value: {
      ...withWarningsOf(data, { ...result, warnings: [...warnings, ...result.warnings] }, calibrations),
      unit: value.sweepUnit,
      calibrations: order.map((place) => ({ name: given[place].name }))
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
