import type { Calibration } from '../../calibration/calibration'
import { dataFor, type Dataset } from '../../importing/summary'
import type { Item } from '../../items'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { present } from '../../presentation/sheet'
import { titleOf } from '../../shots/calibration-data'
import type { QubitGroups } from '../../shots/sample'
import type { Warning } from '../../values'
import type { Request } from '../analysis'
import { type Applying, calibrateEach } from '../applying'
import { forEachPart, withWarningsOf, type Outcome } from '../parts'
import type { Experiment } from './preparing'
import type { EstimateRequest } from './settings'

const onThread = taskRunner<typeof import('./tasks')>('estimation')

export function qubitsOf({ payload }: Dataset<'estimation'>): QubitGroups[] {
  return payload.qubits ?? [{ qubit: '', groups: payload.groups }]
}

/** Saves a result of this kind for each qubit that has a calibration. */
export async function forEachQubit(
  job: Job,
  kind: string,
  request: Applying,
  analyse: (
    job: Job,
    input: Experiment & { by: string | null; isOwnCalibration: boolean },
    calibration: Item<Calibration>
  ) => Promise<{ warnings: Warning[] }>
): Promise<Outcome> {
  const data = dataFor('estimation', request.data)
  const { id, name, value } = data.item
  const qubits = qubitsOf(data)
  const names = qubits.map(({ qubit }) => qubit)
  const { parts: calibrated, warnings } = await calibrateEach(stage(job, 0, 0.7), names, request)
  const parts = await forEachPart(stage(job, 0.7, 1), calibrated, async (own, part) => {
    const [calibration] = part.items
    const shots = qubits.find(({ qubit }) => qubit === part.qubit) ?? qubits[0]
    const [qubit, calibrations] = [shots.qubit || null, [calibration.value]]
    const input = {
      qubits: [shots],
      unit: value.signal.unit,
      by: value.mapping.by,
      calibrations,
      isOwnCalibration: calibration.inputs.includes(id)
    }
    const result = withWarningsOf(data, await analyse(own, input, calibration), calibrations, qubit)
    const entry = {
      kind,
      name: present([titleOf({ qubit }), name]).join(', '),
      inputs: [id, calibration.id],
      qubit
    }
    return [
      await save(own, {
        ...entry,
        value: { ...result, warnings: [...warnings, ...result.warnings], unit: value.sweepUnit }
      })
    ]
  })
  return { parts }
}

export function run(job: Job, request: Request<EstimateRequest>): Promise<Outcome> {
  const { removePreparationError, flipSign } = request.settings
  return forEachQubit(job, 'estimation', request, (own, input) =>
    onThread(own, 'single', { ...input, settings: { removePreparationError, flipSign } })
  )
}
