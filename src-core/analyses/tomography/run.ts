import { InputError } from '../../errors'
import { isAxisName } from '../../importing/mapping'
import { dataFor, type Dataset } from '../../importing/summary'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { axesWith } from '../../shots/axes'
import type { Request } from '../analysis'
import { calibrateAll, inputsOf } from '../applying'
import { qubitsOf } from '../estimate/run'
import { outcomeOf, withWarningsOf, type Outcome } from '../parts'
import { planOf } from './reconstruct'
import type { Tomography } from './result'
import type { TomographyRequest } from './settings'

const onThread = taskRunner<typeof import('./tasks')>('tomography')

function requireOneState(data: Dataset<'estimation'>): void {
  const { axes, mapping } = data.item.value
  const [sweep] = axesWith('sweep', axes)
  if (sweep && mapping.basis && !mapping.basis.includes(sweep.name))
    throw new InputError(
      `The data has a state for each of ${sweep.size} values of "${sweep.name}", and tomography gives one. Pick one of them.`,
      { hint: { where: `${sweep.name}=${sweep.keys[0]}` } }
    )
  if (mapping.content === 'histogram')
    throw new InputError('Tomography needs single shots, but the data is read as histograms.')
  if (!mapping.joint && qubitsOf(data).length > 1)
    throw new InputError(
      'The qubits are read apart, but tomography needs to know which shots came together. Read them together, or pick one.',
      { hint: { joint: null } }
    )
}

/** Columns such as basis1 and basis2 go to the qubits by their order, so their numbers must not say otherwise. */
function requireSameOrder(columns: string[], qubits: string[]): void {
  const [ofColumns, ofQubits] = [columns, qubits].map((names) => names.map((name) => /\d+/.exec(name)?.[0]))
  const ordered = ofQubits.map((number) => columns[ofColumns.indexOf(number)])
  const isPermuted =
    ordered.every(Boolean) && new Set(ordered).size === columns.length && ordered.join() !== columns.join()
  if (isPermuted)
    throw new InputError(
      `The bases are in the order ${columns.join(', ')}, but the qubits in the order ${qubits.join(', ')}. Give both in the same order.`,
      { hint: { basis: ordered } }
    )
}

export async function run(job: Job, request: Request<TomographyRequest>): Promise<Outcome> {
  const data = dataFor('estimation', request.data)
  const { name, value } = data.item
  const { target, bases, seed } = request.settings
  requireOneState(data)
  const qubits = qubitsOf(data)
  const experiment = {
    qubits,
    unit: value.signal.unit,
    basisAxes: value.mapping.basis?.length,
    settings: { target, seed, ...(bases && { bases }) }
  }
  // Wrong bases are refused before any calibration is fitted.
  planOf(experiment)
  const names = qubits.map(({ qubit }) => qubit)
  requireSameOrder(value.mapping.basis?.filter((column) => !isAxisName(column)) ?? [], names)
  const { calibrations: applied, warnings } = await calibrateAll(stage(job, 0, 0.6), names, request)
  const calibrations = applied.map((each) => each.value)
  const result = await onThread(stage(job, 0.6, 1), 'state', { ...experiment, calibrations })
  const item = await save<Tomography>(job, {
    kind: 'tomography',
    name,
    inputs: inputsOf(data, applied),
    qubit: null,
    value: {
      ...withWarningsOf(data, { ...result, warnings: [...warnings, ...result.warnings] }, calibrations),
      calibrations: applied.map((each) => ({ name: each.name }))
    }
  })
  return outcomeOf(item)
}
