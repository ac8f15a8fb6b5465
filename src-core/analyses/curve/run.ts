import type { Calibration } from '../../calibration/calibration'
import { dataFor } from '../../importing/summary'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { plural } from '../../numbers'
import { present } from '../../presentation/sheet'
import { sweptName } from '../../presentation/sweep-axis'
import { titleOf } from '../../shots/calibration-data'
import type { Request } from '../analysis'
import { calibrateEach, inputsOf } from '../applying'
import { qubitsOf } from '../estimate/run'
import { forEachPart, withWarningsOf, type Outcome, type Part } from '../parts'
import type { CurveRequest } from './settings'

const onThread = taskRunner<typeof import('./tasks')>('curve')

export async function run(job: Job, request: Request<CurveRequest>): Promise<Outcome> {
  const data = dataFor('estimation', request.data)
  const { name, value } = data.item
  const { model, formula, fixed, range, seed } = request.settings
  const qubits = qubitsOf(data)
  const names = qubits.map(({ qubit }) => qubit)
  const uncalibrated = names
    .filter((qubit) => !request.only || qubit === request.only)
    .map((qubit): Part<Calibration> => ({ qubit: qubit || null, items: [] }))
  const { parts: calibrated, warnings } =
    request.calibrations.length > 0 || data.payload.sets
      ? await calibrateEach(stage(job, 0, 0.5), names, request)
      : { parts: uncalibrated, warnings: [] }
  const common = {
    settings: { model, formula, fixed, range, seed },
    sweep: { name: sweptName(value.mapping.by), unit: value.sweepUnit },
    unit: value.signal.unit,
    secondBy: value.mapping.secondBy
  }
  const parts = await forEachPart(
    stage(job, 0.5, 1),
    calibrated,
    async (own, { qubit, items }) => {
      const { groups } = qubits.find((each) => each.qubit === qubit) ?? qubits[0]
      const applied = items.map((each) => each.value)
      const fitted = await onThread(own, 'fit', { ...common, groups, calibration: applied[0] ?? null })
      const item = await save(own, {
        kind: 'curve',
        name: present([titleOf({ qubit }), name]).join(', '),
        inputs: inputsOf(data, items),
        qubit,
        value: withWarningsOf(
          data,
          { ...fitted, warnings: [...warnings, ...fitted.warnings] },
          applied,
          qubit
        )
      })
      return [item]
    },
    `Fitting ${plural(calibrated.length, 'qubit')}`
  )
  return { parts }
}
