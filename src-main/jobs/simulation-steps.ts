import type { CompareSettings, Comparison } from '../../src-core/comparison/comparison'
import { RECORDS_PER_BLOCK, simulatedRates } from '../../src-core/decoding/monte-carlo'
import { perDecoder } from '../../src-core/decoding/repetition'
import { FINITE_STUDY } from '../../src-core/estimation/monte-carlo'
import { requireInRange } from '../../src-core/limits'
import { sum, times } from '../../src-core/numerics/arrays'
import { describeIdeal } from '../../src-core/presentation/sheets/model'
import type { Item, ModelRun } from '../../src-core/project/items'
import { withEncodingError, type Channel } from '../../src-core/readout/channel'
import type { IdealReadout } from '../../src-core/readout/ideal'
import { forEachInParallel, save, type Job } from './job'

export interface ModelRequest {
  ideal: IdealReadout
  settings: CompareSettings
  overlay: Item<'calibration'> | null
  /** Records of the repetition code to simulate. */
  trials: number | null
  /** Whether to simulate the three estimators too. */
  estimators: boolean
}

/** Monte Carlo of the repetition code on all threads. */
export async function simulateCode(
  job: Job,
  channel: Channel,
  { encodingError, maxQubits, seed }: CompareSettings,
  trials: number
): Promise<Pick<Comparison, 'simulated' | 'trials'>> {
  requireInRange('trials', trials)
  const setup = { channel: withEncodingError(channel, encodingError), maxQubits, trials, seed }
  const blocks = Math.ceil(trials / RECORDS_PER_BLOCK)
  const shares = Math.min(blocks, job.pool.threads)
  const ranges = times(shares, (i) => ({
    from: Math.floor((i * blocks) / shares),
    to: Math.floor(((i + 1) * blocks) / shares)
  }))
  const counts = await forEachInParallel(job, ranges, (own, range) =>
    job.pool.run('models', 'simulateBlocks', { setup, ...range }, own)
  )
  return {
    trials,
    simulated: simulatedRates(
      perDecoder((decoder) => times(maxQubits, (n) => sum(counts.map((each) => each[decoder][n])))),
      trials
    )
  }
}

export async function computeModel(
  job: Job,
  { ideal, settings, overlay, trials, estimators }: ModelRequest
): Promise<ModelRun> {
  const { pool, signal } = job
  const [study, laidOver, channel] = await Promise.all([
    pool.run('models', 'study', { ideal, settings }, { signal }),
    overlay &&
      pool.run(
        'analysis',
        'overlay',
        { name: overlay.name, calibration: overlay.value, settings },
        { signal }
      ),
    trials === null ? null : pool.run('models', 'channel', ideal, { signal })
  ])
  if (trials === null || !channel) return { ...study, overlay: laidOver }
  const comparison = { ...study.comparison, ...(await simulateCode(job, channel, settings, trials)) }
  const finiteTrials = { ...FINITE_STUDY, s0: settings.s0, seed: settings.seed }
  return {
    ...study,
    overlay: laidOver,
    comparison,
    ...(estimators && {
      finiteMse: await pool.run('models', 'finiteMse', { channel, trials: finiteTrials }, { signal })
    })
  }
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
