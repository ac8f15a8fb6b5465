import type { Moments } from '../numerics/moments'
import type { Threshold } from '../readout/threshold'
import type { SignalDescription } from '../shots/signal'
import type { FilterChoice, TraceStudy } from '../traces/study'
import type { Interval, Pair, Warning } from '../values'
import type { Member } from './blend'
import type { Cuts } from './cuts'
import type { Drift } from './diagnostics/drift'
import type { Goodness, ProjectedHistogram } from './diagnostics/histogram'
import type { Profile } from './diagnostics/profile'
import type { ReliabilityBand } from './diagnostics/reliability'
import type { Frame } from './frame'
import type { Scores, SingleShotErrors } from './held-out'
import type { Heralding } from './heralding'
import type { Levels } from './levels'
import type { Estimate } from './models/model'
import type { Cloud, PlaneCounts } from './plane'

export const CALIBRATION_FORMAT = 'softshot-calibration'

export const CHIP_FORMAT = 'softshot-chip'

export interface FitSettings {
  model: string
  seed: number
  /** For unlabelled shots: whether + is the peak at the higher or the lower signal. */
  plusPeak?: 'high' | 'low'
  /** For traces. */
  filter?: FilterChoice
  /** For heralded shots: keep this share, the surest, and not all whose herald says ground. */
  heraldKeep?: number
}

export interface SignalMoments extends Moments {
  /** The third and fourth central moments, for the soft average's interval. */
  third: number
  fourth: number
}

export interface RankedModel {
  model: string
  /** Held out, in bits. */
  logLoss: Interval
  /** Its share of the calibration's densities. */
  weight: number
  goodness: Goodness
  estimates: Estimate[]
  scores: Scores
}

export interface Merit {
  assignmentFidelity: Interval
  visibility: Interval
  /** The share of each state's shots in a third blob; null where the model cannot support one. */
  leakage: Pair<Interval> | null
  /** The model whose estimates give the SNR and split the error by cause. */
  physicalModel: string | null
  /** Another physical model that fits as well and gives other figures. The intervals span both. */
  rivalModel?: string
}

/** A fitted readout with its honest scores. It is what a calibration file holds. */
export interface Calibration {
  /** Its qubit's name, if its data held several. */
  qubit?: string
  /** When its shots were taken, in ISO 8601, if their file or its name says so. */
  date?: string
  /** What the data's file calls the states, where it names them. */
  stateNames?: Pair<string> & { third?: string }
  signal: SignalDescription
  settings: FitSettings
  shots: Pair<number> & { skipped: number; heraldedOut?: number }
  /** The share of + among unlabelled shots; null when the shots had labels. */
  plusShare: Interval | null
  frame: Frame
  members: Member[]
  threshold: Threshold
  /** The threshold's angle in the IQ plane; null where the shots leave it open. The first release stored none. */
  angleInterval?: Interval | null
  /** The first release stored none. */
  cuts?: Cuts
  error: SingleShotErrors
  scores: Scores
  /** Of O along the threshold's axis. */
  moments: Pair<SignalMoments>
  /** Best first. */
  ranking: RankedModel[]
  merit: Merit
  histogram: ProjectedHistogram
  goodness: Goodness
  reliability: ReliabilityBand[]
  drift: Drift | null
  /** A few of each state's shots, for the IQ plot. */
  cloud: Pair<Cloud> | null
  /** Set where the shots are many. */
  plane?: PlaneCounts
  profile: Profile
  /** Set if a third state was prepared. */
  levels?: Levels
  /** Set if the shots were heralded. Everything else describes those that were kept. */
  heralding?: Heralding
  /** Set if the shots were traces, whose own signal this names. Everything above describes the filter's output. */
  traces?: TraceStudy & { signal: SignalDescription }
  warnings: Warning[]
}

/** The model with the largest share of the densities. */
export function leadingModel({ members }: Calibration): string {
  return members.reduce((best, member) => (member.weight > best.weight ? member : best)).model
}

export function physicalEstimate({ ranking, merit }: Calibration, key: string): Estimate | undefined {
  return ranking
    .find(({ model }) => model === merit.physicalModel)
    ?.estimates.find((estimate) => estimate.key === key)
}

export function hasWarning({ warnings }: { warnings: Warning[] }, code: string): boolean {
  return warnings.some((warning) => warning.code === code)
}
