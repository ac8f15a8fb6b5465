import { dot, sum, times } from '../numerics/arrays'
import type { Random } from '../numerics/random'
import type { Traces } from '../shots/traces'
import type { Interval } from '../values'
import { filtered } from './apply'
import { firstOf, meanTrace, type Batch } from './batch'
import { HIGH } from './model/chain'
import { smoothed } from './model/first-guess'
import { fitModel } from './model/fit'
import type { TraceModel } from './model/model'
import { ratesOf, type Rate } from './model/rates'

// Traces without labels. A model is fitted to the mix, and each shot is given a state at random by its posterior.

const SAMPLES_TO_FIT = 4e6
const MOST_CLAIMED_ERROR = 0.25
const CLEAR_SKEW = 4.5

export interface Mix {
  /** For each of the traces: 0 for − and 1 for +. */
  states: Int8Array
  /** Set if the traces hold clear pulses, whose lengths then tell how many go unseen. */
  pulses: { plusShare: Interval; rates: Rate[]; rise: boolean } | null
}

/** The direction of the high level in the traces as they were recorded. */
function pulseDirection({ levels }: TraceModel, length: number): number[] {
  if (levels.noise === 'poisson') return [Math.sign(levels.high[0] - levels.low[0])]
  const [[a, b, c], i, q] = [levels.mix, levels.gap[0], levels.gap[length]]
  return q === undefined ? [Math.sign(i)] : [i / a, (q - (b * i) / a) / c]
}

/** Slow Gaussian noise can pass for pulses in a fit, but it goes both ways. */
function isSkewed(batch: Batch, model: TraceModel): boolean {
  const { traces, length } = firstOf(batch, 1e6)
  const width = Math.max(1, Math.round(Math.min(length / 8, 0.25 / model.chain.rates[HIGH])))
  const [centre, direction] = [meanTrace(traces), pulseDirection(model, length)]
  const cubes = traces.map((trace) =>
    sum(
      smoothed(
        trace.map((value, i) => value - centre[i]),
        direction,
        width
      ).map((value) => value ** 3)
    )
  )
  return sum(cubes) > CLEAR_SKEW * Math.sqrt(dot(cubes, cubes))
}

/** Where there are pulses, + is the state that makes them. Otherwise it has the higher signal, unless `isPlusLow`. */
export function sortMix(traces: Traces, batch: Batch, isPlusLow: boolean, random: Random): Mix {
  const fitting = fitModel(batch, SAMPLES_TO_FIT)
  fitting.converge(fitting.batch.traces.length, 6)
  const { model } = fitting
  const priorOdds = model.plusChance.plus / (1 - model.plusChance.plus)
  const chances = filtered(traces, { name: 'optimal', window: [0, traces.length], model }).map(
    (ratio) => 1 - 1 / (1 + priorOdds * Math.exp(ratio))
  )
  const plus = sum(chances)
  const unsure = sum(chances.map((chance) => chance * (1 - chance)))
  const claimedError = (unsure / plus + unsure / (traces.count - plus)) / 2
  const hasPulses =
    model.chain.kind === 'tunnelling' && claimedError < MOST_CLAIMED_ERROR && isSkewed(batch, model)
  const [i, q = 0] = pulseDirection(model, traces.length)
  const rise = (Math.abs(i) >= Math.abs(q) ? i : q) > 0
  const isSwapped = !hasPulses && (model.chain.kind === 'tunnelling' ? rise === isPlusLow : isPlusLow)
  return {
    states: Int8Array.from(
      times(traces.count, (shot) => Number(random.uniform() < chances[shot] !== isSwapped))
    ),
    pulses: hasPulses ? { ...ratesOf(fitting), rise } : null
  }
}
