import type { LogDensities } from '../../readout/readout'
import type { Interval, Pair } from '../../values'
import type { BinnedShots } from '../cells'
import type { Frame } from '../frame'
import type { Blob } from '../robust'

export interface Component extends Blob {
  /** Student's ν; 0 for a Gaussian. */
  tail: number
  weight: Pair<number>
  /** Its weight in a third prepared state, if there was one. */
  thirdWeight?: number
}

export interface ComponentParameters {
  form: 'components'
  components: Component[]
  outliers: Pair<number>
}

export interface NamedParameters {
  form: 'named'
  values: Record<string, number>
}

export interface TableParameters {
  form: 'table'
  start: number
  step: number
  density: Pair<number[]>
  acrossSigma: number
  outliers: Pair<number>
  /** For the logistic model: its slope and shift, and the logits of the shares that level it off. */
  link?: number[]
}

/** What a fit finds, in the frame's standard coordinates. */
export type Parameters = ComponentParameters | NamedParameters | TableParameters

/** A fitted quantity for the user, in the signal's own units where `inSignalUnits` says so. */
export interface Estimate extends Interval {
  key: string
  label: string
  inSignalUnits: boolean
  /** The shots do not determine it: the value means nothing, and the interval is only what is possible. */
  undetermined?: boolean
}

export interface FitInput<P> {
  shots: BinnedShots
  frame: Frame
  seed: number
  /** A fit to similar shots. Only models with a single optimum may start from it. */
  near?: P
}

export interface Model<P extends Parameters = Parameters> {
  name: string
  /**
   * A baseline has unguarded tails and is never blended. Of the physical models, `auto` blends
   * the one that describes the shots best; flexible ones always take part.
   */
  role: 'baseline' | 'physical' | 'flexible'
  /** It says what the signal is, so no other model is tried beside it. */
  isAlone?: boolean
  /** Why the model cannot describe such data at all. */
  refusal?(frame: Frame): string | null
  /** Whether `auto` should try it. */
  isPlausible(frame: Frame): boolean
  fit(input: FitInput<P>): P
  /** In standard coordinates. */
  logDensities(parameters: P, frame: Frame): LogDensities
  estimates(parameters: P, shots: BinnedShots, frame: Frame): Estimate[]
}
