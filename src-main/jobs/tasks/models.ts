import { setImmediate } from 'node:timers/promises'
import type { CompareSettings, FiniteMse } from '../../../src-core/comparison/comparison'
import { studyModel, type ModelStudy } from '../../../src-core/comparison/model-study'
import { RECORDS_PER_BLOCK, repetitionSimulation } from '../../../src-core/decoding/monte-carlo'
import type { Decoders } from '../../../src-core/decoding/repetition'
import { simulateEstimation, type EstimationTrials } from '../../../src-core/estimation/monte-carlo'
import { buildIdealReadout, type IdealReadout } from '../../../src-core/readout/ideal'
import { withEncodingError, type Channel } from '../../../src-core/readout/channel'
import type { ReportProgress } from '../../../src-core/values'

export function study({ ideal, settings }: { ideal: IdealReadout; settings: CompareSettings }): ModelStudy {
  return studyModel(ideal, settings)
}

/** A readout of the paper travels as its few settings, which is quicker than sending its channel. */
export type ChannelSource = Channel | IdealReadout

function channelOf(source: ChannelSource): Channel {
  return 'kind' in source ? buildIdealReadout(source).readout.discretise() : source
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
    channel: withEncodingError(channelOf(source), encodingError),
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

export function finiteMse({
  source,
  trials
}: {
  source: ChannelSource
  trials: EstimationTrials
}): FiniteMse {
  return {
    ...simulateEstimation(channelOf(source), trials),
    s0: trials.s0,
    shotsPerRecord: trials.shotsPerRecord
  }
}
