import { RECORDS_PER_BLOCK, simulatedRates } from '../../decoding/monte-carlo'
import { FINITE_STUDY } from '../../estimation/monte-carlo'
import { taskRunner, threadsFor, type Job } from '../../jobs/job'
import { newQueue } from '../../jobs/work-queue'
import { sum, times } from '../../numerics/arrays'
import { perDecoder } from '../../values'
import type { Comparison } from '../compare/result'
import type { CompareRequest } from '../compare/settings'
import type { ChannelSource } from './tasks'

const onThread = taskRunner<typeof import('./tasks')>('model')

/** Whatever Monte Carlo the settings ask for. Every thread takes blocks of records until none is left. */
export async function simulate(
  job: Job,
  source: ChannelSource,
  { trials, simulateEstimators, ...settings }: CompareRequest
): Promise<Partial<Comparison>> {
  if (trials === undefined) return {}
  const study = { ...FINITE_STUDY, s0: settings.s0, seed: settings.seed }
  const blocks = newQueue(Math.ceil(trials / RECORDS_PER_BLOCK))
  const [finiteMse, ...counts] = await Promise.all([
    simulateEstimators ? onThread(job, 'finiteMse', { source, trials: study }) : undefined,
    ...times(threadsFor(job, blocks.count, 1), () =>
      onThread({ ...job, isCopy: true }, 'simulateBlocks', { source, settings, trials, blocks })
    )
  ])
  const errors = perDecoder((decoder) =>
    times(settings.maxQubits, (n) => sum(counts.map((each) => each[decoder][n])))
  )
  return { trials, simulated: simulatedRates(errors, trials), finiteMse }
}
