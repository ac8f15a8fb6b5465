import type { Calibration } from '../calibration/calibration'
import { heldOutChannel } from '../calibration/held-out'
import { determinedEstimate } from '../calibration/physics/determined'
import { estimatedPreparationErrors, surestLlr, withoutPreparationError } from '../calibration/preparation'
import { clamp, sum } from '../numerics/arrays'
import { findRoot } from '../numerics/optimise'
import { thresholdErrors, type Channel, type Distribution } from '../readout/channel'
import { otherState, perState, type Pair, type State } from '../values'

/** A qubit's readout as a code meets it: without the calibration's preparation error, which the circuit's own noise stands for. */
export interface CodeReadout {
  /** The outcomes of each state that the qubit has as its readout begins. */
  channel: Channel
  /** The chance that the threshold reads each state as the other, for whichever cause. */
  errors: Pair<number>
  /** The part of that which comes of a real flip during the readout. */
  flips: Pair<number>
  /** At an outcome that favours the other state: the most that the odds of a real flip from this one can be. */
  flipOdds: Pair<number>
  /** What was taken out, and the largest LLR that is left. */
  preparation: (Pair<number> & { surest: number }) | null
}

const NONE = { minus: 0, plus: 0 }

export function idealCodeReadout(channel: Channel): CodeReadout {
  return { channel, errors: thresholdErrors(channel), flips: NONE, flipOdds: NONE, preparation: null }
}

/** A calibration's LLR with its preparation error taken out. */
export function ownLlr(llr: number, preparation: CodeReadout['preparation']): number {
  return preparation ? withoutPreparationError(llr, preparation, preparation.surest) : llr
}

/** Weights whose running total never falls, nor leaves 0 to 1: midway between the given total's envelopes from above and below. */
function withoutNegatives(weights: number[]): number[] {
  let total = 0
  const totals = weights.map((weight) => (total += weight))
  let [upper, lower, before] = [-Infinity, Infinity, 0]
  const lowest = totals.toReversed().map((each) => (lower = Math.min(lower, each)))
  return totals.map((each, i) => {
    upper = Math.max(upper, each)
    const mended = i === totals.length - 1 ? 1 : clamp((upper + lowest[totals.length - 1 - i]) / 2, 0, 1)
    const weight = mended - before
    before = mended
    return weight
  })
}

/** Each prepared state is a mixture of the two real ones. This undoes the mixing on the held-out shots themselves. */
function unmixed(held: Channel, preparation: NonNullable<CodeReadout['preparation']>): Channel {
  const all = (key: keyof Distribution): number[] => held.minus[key].concat(held.plus[key])
  const [llr, bit, signal, weight] = [all('llr'), all('bit'), all('signal'), all('weight')]
  const order = [...llr.keys()].sort((a, b) => bit[a] - bit[b] || llr[a] - llr[b])
  const outcomes = {
    llr: order.map((i) => ownLlr(llr[i], preparation)),
    bit: order.map((i) => bit[i]),
    signal: order.map((i) => signal[i])
  }
  const scale = 1 - preparation.minus - preparation.plus
  return perState((state) => {
    const factor = (i: number): number =>
      i < held.minus.llr.length === (state === 'minus')
        ? 1 - preparation[otherState(state)]
        : -preparation[state]
    return { ...outcomes, weight: withoutNegatives(order.map((i) => (weight[i] * factor(i)) / scale)) }
  })
}

/** The chance that a shot of `state` with this LLR flipped during the readout, early enough to favour the other state. */
export function flipShare(llr: number, state: State, flipOdds: Pair<number>): number {
  const against = state === 'plus' ? -llr : llr
  return against > 0 && flipOdds[state] > 0 ? Math.min(1, flipOdds[state] * Math.exp(against)) : 0
}

/**
 * A shot that decays early lands deep in the other state's peak, and noise carries one only a little past the threshold.
 * So the real flips are the deepest of the wrong shots, up to the error that the physical model puts down to decay.
 */
function realFlips(channel: Channel, decayError: number): Pick<CodeReadout, 'flips' | 'flipOdds'> {
  const errors = thresholdErrors(channel)
  const excited: State = errors.plus >= errors.minus ? 'plus' : 'minus'
  const { llr, weight, bit } = channel[excited]
  const oddsOf = (log: number): Pair<number> => ({ ...NONE, [excited]: Math.exp(log) })
  const flipsAt = (log: number): number =>
    sum(
      weight.map((each, i) =>
        bit[i] === Number(excited === 'plus') ? 0 : each * flipShare(llr[i], excited, oddsOf(log))
      )
    )
  if (!(decayError > 0) || flipsAt(-40) >= 2 * decayError) return { flips: NONE, flipOdds: NONE }
  // The model's error is the mean over both states, of which only one decays.
  const log = findRoot((each) => flipsAt(each) - 2 * decayError, -40, 0, 30)
  return { flips: { ...NONE, [excited]: flipsAt(log) }, flipOdds: oddsOf(log) }
}

export function calibratedCodeReadout(calibration: Calibration): CodeReadout {
  const estimated = estimatedPreparationErrors(calibration)
  const preparation = estimated && {
    ...perState((state) => estimated[state].value),
    surest: surestLlr(calibration)
  }
  const held = heldOutChannel(calibration)
  const channel = preparation ? unmixed(held, preparation) : held
  const errors = thresholdErrors(channel)
  const isDecaying = calibration.merit.physicalModel === 'decay'
  return {
    channel,
    // No calibration shows that a state is never misread.
    errors: perState((state) => Math.max(errors[state], Math.exp(-surestLlr(calibration)))),
    ...realFlips(channel, (isDecaying && determinedEstimate(calibration, 'decayError')?.value) || 0),
    preparation
  }
}
