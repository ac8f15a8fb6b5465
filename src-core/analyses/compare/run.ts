import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { formatNumber, formatRate } from '../../numbers'
import { present } from '../../presentation/sheet'
import type { Request } from '../analysis'
import { simulate } from '../model/simulate'
import { outcomeOf, type Outcome } from '../parts'
import type { Comparison } from './result'
import { DEFAULT_COMPARE, storedSettings, type CompareRequest } from './settings'

const onThread = taskRunner<typeof import('./tasks')>('comparison')

export async function run(job: Job, request: Request<CompareRequest>): Promise<Outcome> {
  const [{ id, name, qubit, value: calibration }] = request.calibrations
  const settings = storedSettings(request.settings)
  const isSimulated = request.settings.trials !== undefined
  const comparison = await onThread(stage(job, 0, isSimulated ? 0.3 : 1), 'compare', {
    calibration,
    settings
  })
  const simulated =
    isSimulated &&
    (await simulate(stage(job, 0.3, 1), await onThread(job, 'heldOutChannel', calibration), request.settings))
  const { encodingError, target, s0, maxQubits } = settings
  const item = await save<Comparison>(job, {
    kind: 'comparison',
    name: present([
      name,
      encodingError !== DEFAULT_COMPARE.encodingError && `η = ${formatNumber(encodingError)}`,
      target !== DEFAULT_COMPARE.target && `target ${formatRate(target)}`,
      s0 !== DEFAULT_COMPARE.s0 && `s₀ = ${formatNumber(s0)}`,
      maxQubits !== DEFAULT_COMPARE.maxQubits && `N ≤ ${maxQubits}`
    ]).join(', '),
    inputs: [id],
    qubit,
    value: { ...comparison, ...simulated }
  })
  return outcomeOf(item)
}
