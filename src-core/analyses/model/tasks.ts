import type { Calibration } from '../../calibration/calibration'
import { repetitionSimulation } from '../../decoding/monte-carlo'
import { simulateEstimation, type EstimationTrials } from '../../estimation/monte-carlo'
import { takeFrom, type WorkQueue } from '../../jobs/work-queue'
import { withEncodingError, type Channel } from '../../readout/channel'
import { gaussianReadout } from '../../readout/gaussian'
import type { IdealReadout } from '../../readout/ideal'
import type { Decoders, ReportProgress } from '../../values'
import type { FiniteMse } from '../compare/result'
import type { CompareSettings } from '../compare/settings'
import type { ModelStudy, Overlay } from './result'

// The special functions take a while to load, and simulating the Gaussian readout needs none. So some imports wait.

export async function study(input: { ideal: IdealReadout; settings: CompareSettings }): Promise<ModelStudy> {
  return (await import('./study')).studyModel(input.ideal, input.settings)
}

export async function overlay(input: {
  name: string
  calibration: Calibration
  settings: CompareSettings
}): Promise<Overlay> {
  return (await import('./overlay')).overlayOf(input.name, input.calibration, input.settings)
}

/** A readout of the paper travels as its few settings, which is quicker than sending its channel. */
export type ChannelSource = Channel | IdealReadout

async function channelOf(source: ChannelSource): Promise<Channel> {
  if (!('kind' in source)) return source
  if (source.kind === 'gaussian') return gaussianReadout(source.snr).discretise()
  return (await import('../../readout/ideal')).buildIdealReadout(source).readout.discretise()
}

/** The errors that each decoder makes in the blocks of records that fall to this thread, for N = 1… */
export async function simulateBlocks(
  input: { source: ChannelSource; settings: CompareSettings; trials: number; blocks: WorkQueue },
  report: ReportProgress
): Promise<Decoders<number[]>> {
  const { source, settings, trials, blocks } = input
  const channel = withEncodingError(await channelOf(source), settings.encodingError)
  const simulation = repetitionSimulation({ ...settings, channel, trials })
  for (const block of takeFrom(blocks)) {
    await report(block / blocks.count, 'Simulating')
    simulation.runBlock(block)
  }
  return simulation.errors
}

export async function finiteMse(input: {
  source: ChannelSource
  trials: EstimationTrials
}): Promise<FiniteMse> {
  const { s0, shotsPerRecord } = input.trials
  return { ...simulateEstimation(await channelOf(input.source), input.trials), s0, shotsPerRecord }
}
