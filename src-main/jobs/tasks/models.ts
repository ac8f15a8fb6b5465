import type { CompareSettings } from '../../../src-core/comparison/comparison'
import { studyModel, type FiniteMse, type ModelStudy } from '../../../src-core/comparison/model-study'
import { simulateRepetition, type RepetitionTrials } from '../../../src-core/decoding/monte-carlo'
import type { Decoders } from '../../../src-core/decoding/repetition'
import { simulateEstimation, type EstimationTrials } from '../../../src-core/estimation/monte-carlo'
import { buildIdealReadout, type IdealReadout } from '../../../src-core/readout/ideal'
import type { Channel } from '../../../src-core/readout/channel'
import type { ReportProgress } from '../../../src-core/values'

export function study({ ideal, settings }: { ideal: IdealReadout; settings: CompareSettings }): ModelStudy {
  return studyModel(ideal, settings)
}

export function channel(ideal: IdealReadout): Channel {
  return buildIdealReadout(ideal).readout.discretise()
}

export function simulateBlocks(
  { setup, from, to }: { setup: RepetitionTrials; from: number; to: number },
  report: ReportProgress
): Decoders<number[]> {
  return simulateRepetition(setup, from, to, (done) => report(done / (to - from), 'Simulating'))
}

export function finiteMse({ channel, trials }: { channel: Channel; trials: EstimationTrials }): FiniteMse {
  return { ...simulateEstimation(channel, trials), s0: trials.s0, shotsPerRecord: trials.shotsPerRecord }
}
