import { setImmediate } from 'node:timers/promises'
import type { CompareSettings, FiniteMse } from '../../../src-core/comparison/comparison'
import type { ModelStudy } from '../../../src-core/comparison/model-study'
import { RECORDS_PER_BLOCK, repetitionSimulation } from '../../../src-core/decoding/monte-carlo'
import { simulateEstimation, type EstimationTrials } from '../../../src-core/estimation/monte-carlo'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import type { IdealReadout } from '../../../src-core/readout/ideal'
import { withEncodingError, type Channel } from '../../../src-core/readout/channel'
import type { Decoders, ReportProgress } from '../../../src-core/values'

// The special functions take a while to load, and simulating the Gaussian readout needs none.

export async function study({
  ideal,
  settings
}: {
  ideal: IdealReadout
  settings: CompareSettings
}): Promise<ModelStudy> {
  return (await import('../../../src-core/comparison/model-study')).studyModel(ideal, settings)
}

/** A readout of the paper travels as its few settings, which is quicker than sending its channel. */
export type ChannelSource = Channel | IdealReadout

async function channelOf(source: ChannelSource): Promise<Channel> {
  if (!('kind' in source)) return source
  if (source.kind === 'gaussian') return gaussianReadout(source.snr).discretise()
  return (await import('../../../src-core/readout/ideal')).buildIdealReadout(source).readout.discretise()
}

export interface Blocks {
  source: ChannelSource
  settings: CompareSettings
  trials: number
  /** The number of the next block that no thread has taken yet. */
  next: Int32Array
}

export async function simulateBlocks(
  { source, settings, trials, next }: Blocks,
  report: ReportProgress
): Promise<Decoders<number[]>> {
  const { encodingError, maxQubits, seed } = settings
  const simulation = repetitionSimulation({
    channel: withEncodingError(await channelOf(source), encodingError),
    maxQubits,
    trials,
    seed
  })
  const count = Math.ceil(trials / RECORDS_PER_BLOCK)
  for (let block; (block = Atomics.add(next, 0, 1)) < count;) {
    report(block / count, 'Simulating')
    // On a command's own thread, this lets the pool hand work to the others.
    await setImmediate()
    simulation.runBlock(block)
  }
  return simulation.errors
}

export async function finiteMse({
  source,
  trials
}: {
  source: ChannelSource
  trials: EstimationTrials
}): Promise<FiniteMse> {
  return {
    ...simulateEstimation(await channelOf(source), trials),
    s0: trials.s0,
    shotsPerRecord: trials.shotsPerRecord
  }
}
