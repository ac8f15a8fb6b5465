import type { CompareSettings, Comparison } from '../../src-core/comparison/comparison'
import { RECORDS_PER_BLOCK, simulatedRates } from '../../src-core/decoding/monte-carlo'
import { perDecoder } from '../../src-core/decoding/repetition'
import { FINITE_STUDY } from '../../src-core/estimation/monte-carlo'
import { requireInRange } from '../../src-core/limits'
import { sum, times } from '../../src-core/numerics/arrays'
import { describeIdeal } from '../../src-core/presentation/sheets/model'
import type { Item, ModelRun } from '../../src-core/project/items'
import type { IdealReadout } from '../../src-core/readout/ideal'
import { save, type Job } from './job'
import type { ChannelSource } from './tasks/models'

export interface ModelRequest {
  ideal: IdealReadout
  settings: CompareSettings
  overlay: Item<'calibration'> | null
  /** Records of the repetition code to simulate. */
  trials: number | null
  /** Whether to simulate the three estimators too. */
  estimators: boolean
}

/** Monte Carlo of the repetition code. Every thread takes blocks until none is left. */
export async function simulateCode(
  job: Job,
  source: ChannelSource,
  settings: CompareSettings,
  trials: number
): Promise<Pick<Comparison, 'simulated' | 'trials'>> {
  requireInRange('trials', trials)
  const blocks = { source, settings, trials, next: new Int32Array(new SharedArrayBuffer(4)) }
  const threads = Math.min(job.pool.threads, Math.ceil(trials / RECORDS_PER_BLOCK))
  const counts = await Promise.all(
    times(threads, () => job.pool.run('models', 'simulateBlocks', blocks, job))
  )
  const errors = perDecoder((decoder) =>
    times(settings.maxQubits, (n) => sum(counts.map((each) => each[decoder][n])))
  )
  return { trials, simulated: simulatedRates(errors, trials) }
}

export async function computeModel(
  job: Job,
  { ideal, settings, overlay, trials, estimators }: ModelRequest
): Promise<ModelRun> {
  const { pool, signal } = job
  const finiteTrials = { ...FINITE_STUDY, s0: settings.s0, seed: settings.seed }
  const [study, laidOver, finiteMse, simulated] = await Promise.all([
    pool.run('models', 'study', { ideal, settings }, { signal }),
    overlay &&
      pool.run(
        'analysis',
        'overlay',
        { name: overlay.name, calibration: overlay.value, settings },
        { signal }
      ),
    trials !== null && estimators
      ? pool.run('models', 'finiteMse', { source: ideal, trials: finiteTrials }, { signal })
      : undefined,
    trials === null ? null : simulateCode(job, ideal, settings, trials)
  ])
  return { ...study, overlay: laidOver, comparison: { ...study.comparison, ...simulated }, finiteMse }
}

export async function runModel(job: Job, request: ModelRequest): Promise<Item<'model'>> {
  const value = await computeModel(job, request)
  return save(job, {
    kind: 'model',
    name: describeIdeal(request.ideal),
    inputs: request.overlay ? [request.overlay.id] : [],
    qubit: null,
    value
  })
}
