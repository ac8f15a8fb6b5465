import type { Calibration } from '../calibration/calibration'
import { heldOutChannel } from '../calibration/held-out'
import { determinedEstimate } from '../calibration/physics/determined'
import { estimatedPreparationErrors, surestLlr, withoutPreparationError } from '../calibration/preparation'
import { scoreBin } from '../calibration/scoring'
import { clamp, sum } from '../numerics/arrays'
import { findRoot } from '../numerics/optimise'
import { thresholdErrors, type Channel } from '../readout/channel'
import { otherState, perState, STATES, type Pair, type State } from '../values'

/** A qubit's readout as a code meets it: without the calibration's preparation error, which the circuit's own noise stands for. */
export interface CodeReadout {
  /** The outcomes of each state that the qubit has as its readout begins. */
  channel: Channel
  /** The chance that the threshold reads each state as the other, for whichever cause. */
  errors: Pair<number>
  /**
   * The part of that which comes of a real flip in the first half of the readout. As many flips come in its second half,
   * too late to change the reading, and those matter only where the qubit is used again without a reset.
   */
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
  const bins = new Map<number, Pair<number> & { llr: number; bit: number; signal: number }>()
  for (const state of STATES) {
    const { llr, bit, signal, weight } = held[state]
    weight.forEach((share, i) => {
      if (!(share > 0)) return
      const key = scoreBin(llr[i], bit[i])
      const bin = bins.get(key) ?? { ...NONE, llr: 0, signal: 0, bit: bit[i] }
      bin[state] += share
      bin.llr += ((llr[i] - bin.llr) * share) / (bin.minus + bin.plus)
      bin.signal += ((signal[i] - bin.signal) * share) / (bin.minus + bin.plus)
      bins.set(key, bin)
    })
  }
  const sorted = [...bins.values()].sort((a, b) => a.bit - b.bit || a.llr - b.llr)
  const outcomes = {
    llr: sorted.map(({ llr }) => ownLlr(llr, preparation)),
    bit: sorted.map(({ bit }) => bit),
    signal: sorted.map(({ signal }) => signal)
  }
  const scale = 1 - preparation.minus - preparation.plus
  return perState((state) => {
    const other = otherState(state)
    const weights = sorted.map(
      (bin) => ((1 - preparation[other]) * bin[state] - preparation[state] * bin[other]) / scale
    )
    return { ...outcomes, weight: withoutNegatives(weights) }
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
