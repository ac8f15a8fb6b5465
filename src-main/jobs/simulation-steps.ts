import type { CompareSettings, Comparison } from '../../src-core/comparison/comparison'
import { RECORDS_PER_BLOCK, simulatedRates } from '../../src-core/decoding/monte-carlo'
import { perDecoder } from '../../src-core/values'
import { FINITE_STUDY } from '../../src-core/estimation/monte-carlo'
import { requireInRange } from '../../src-core/limits'
import { sum, times } from '../../src-core/numerics/arrays'
import { describeIdeal } from '../../src-core/presentation/sheets/model'
import type { Item, ModelRun } from '../../src-core/project/items'
import type { IdealReadout } from '../../src-core/readout/ideal'
import { save, threadsFor, type Job } from './job'
import type { ChannelSource } from './tasks/models'

export interface CompareRequest {
  settings: CompareSettings
  /** Records of the repetition code to simulate. */
  trials: number | null
  /** Whether to simulate the three estimators along with them. */
  estimators?: boolean
}

export interface ModelRequest extends CompareRequest {
  ideal: IdealReadout
  overlay: Item<'calibration'> | null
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
  const threads = threadsFor(job, trials, RECORDS_PER_BLOCK)
  const counts = await Promise.all(
    times(threads, () => job.pool.run('models', 'simulateBlocks', blocks, job))
  )
  const errors = perDecoder((decoder) =>
    times(settings.maxQubits, (n) => sum(counts.map((each) => each[decoder][n])))
  )
  return { trials, simulated: simulatedRates(errors, trials) }
}

/** Whatever Monte Carlo the request asks for. */
export async function simulate(
  job: Job,
  source: ChannelSource,
  { settings, trials, estimators }: CompareRequest
): Promise<Partial<Comparison>> {
  if (trials === null) return {}
  const study = { ...FINITE_STUDY, s0: settings.s0, seed: settings.seed }
  const [finiteMse, code] = await Promise.all([
    estimators ? job.pool.run('models', 'finiteMse', { source, trials: study }, job) : undefined,
    simulateCode(job, source, settings, trials)
  ])
  return { ...code, finiteMse }
}

export async function computeModel(job: Job, request: ModelRequest): Promise<ModelRun> {
  const { pool, signal } = job
  const { ideal, settings, overlay } = request
  const [study, laidOver, simulated] = await Promise.all([
    pool.run('models', 'study', { ideal, settings }, { signal }),
    overlay &&
      pool.run(
        'analysis',
        'overlay',
        { name: overlay.name, calibration: overlay.value, settings },
        { signal }
      ),
    simulate(job, ideal, request)
  ])
  return { ...study, overlay: laidOver, comparison: { ...study.comparison, ...simulated } }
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
