import type { Member } from '../../calibration/blend'
import type { Calibration } from '../../calibration/calibration'
import { modelNamed } from '../../calibration/models'
import type { Values } from '../../calibration/models/likelihood'
import { surestLlr, withoutPreparationError } from '../../calibration/preparation'
import { asBits, type Transitions } from '../../decoding/repeat-errors'
import { dot, normalised, sum, times } from '../../numerics/arrays'
import { pool } from '../../numerics/bins'
import { logistic } from '../../numerics/elementary'
import { otherState, perState, STATES, type Pair } from '../../values'

/** The physical model, with the name of each state's rate of leaving it, if it has one. */
export interface FlipModel extends Pick<Member, 'model'> {
  values: Values
  rateKeys: Pair<string | null>
}

/** The held-out shots, pooled into a few kinds in the order of their LLRs. */
export interface OutcomeKinds {
  llr: number[]
  bit: number[]
  /** The probability of each kind in each prepared state. */
  probabilities: Pair<number[]>
  /** The chance of each kind in a readout during which that state flips. */
  ofFlip: Pair<number[]>
  /** The largest LLR that the decoder allows itself. */
  limit: number
}

/** The errors that repeating does not average away. */
export interface Causes {
  preparation: Pair<number>
  flips: Pair<number>
}

const KINDS_PER_UNIT = 3
/** The shape of a flip's signal hardly depends on so low a rate, and a rate of zero has none. */
const LEAST_RATE = 1e-3

/** At each u, the density of a readout with a flip over that of both prepared states together. */
function flipRatios(
  { model, values, rateKeys }: FlipModel,
  { frame }: Calibration
): (u: number) => Pair<number> {
  const densitiesWith = (changes: Values): ((u: number) => Float64Array) => {
    const parameters = { form: 'named' as const, values: { ...values, ...changes } }
    const logs = modelNamed(model).logDensities(parameters, { ...frame, dimensions: 1 })
    const out = new Float64Array(2)
    return (u) => (logs(u, 0, out), out)
  }
  const pure = Object.fromEntries(
    Object.keys(values).flatMap((key) => (/^(preparation|outliers|offAxis)/.test(key) ? [[key, 0]] : []))
  )
  const rates = perState((state) => (rateKeys[state] ? Math.max(values[rateKeys[state]], LEAST_RATE) : 0))
  const scaledRates = (factor: number): Values =>
    Object.fromEntries(
      STATES.flatMap((state) => (rateKeys[state] ? [[rateKeys[state], factor * rates[state]]] : []))
    )
  const fitted = densitiesWith({})
  const [moving, still] = [1, 0].map((factor) => densitiesWith({ ...pure, ...scaledRates(factor) }))
  return (u) => {
    const [both, all, steady] = [fitted(u), moving(u), still(u)]
    const total = Math.exp(both[0]) + Math.exp(both[1])
    return perState((state, row) => {
      const flipped = Math.max(0, Math.exp(all[row]) - Math.exp(steady[row] - rates[state]))
      return rates[state] > 0 ? flipped / -Math.expm1(-rates[state]) / total : 0
    })
  }
}

export function outcomeKinds(
  calibration: Calibration,
  model: FlipModel,
  preparation: Pair<number>
): OutcomeKinds {
  const limit = surestLlr(calibration)
  const ratiosAt = flipRatios(model, calibration)
  const { minus, plus } = calibration.scores
  const [llr, bit] = [minus.llr.concat(plus.llr), minus.bit.concat(plus.bit)]
  const kindOf = (i: number): number => {
    const pure = withoutPreparationError(llr[i], preparation, limit)
    return 2 * Math.sign(pure) * Math.ceil(KINDS_PER_UNIT * Math.sqrt(Math.abs(pure))) + bit[i]
  }
  const { bins, totals } = pool(llr.length, kindOf, normalised(minus.weight).concat(normalised(plus.weight)))
  const ratios = minus.signal.concat(plus.signal).map(ratiosAt)
  const posterior = perState((_, row) => totals(llr.map((each) => logistic(row ? each : -each))))
  return {
    llr: posterior.plus.map((each, kind) => Math.log(each / posterior.minus[kind])),
    bit: bins.map((bin) => bin & 1),
    probabilities: perState((_, row) =>
      totals(llr.map((_, i) => Number(i >= minus.llr.length === (row === 1))))
    ),
    ofFlip: perState((state) => totals(ratios.map((each) => each[state]))),
    limit
  }
}

/** Scales each state's causes down where they would account for more shots on the wrong side than it has. */
export function withinErrors(
  { llr, probabilities, ofFlip }: OutcomeKinds,
  { preparation, flips }: Causes
): Causes {
  const factors = perState((state) => {
    const isWrong = llr.map((each) => Number(each > 0 !== (state === 'plus')))
    const explained =
      preparation[state] * dot(probabilities[otherState(state)], isWrong) +
      (1 - preparation[state]) * flips[state] * dot(ofFlip[state], isWrong)
    return explained > 0 ? Math.min(1, dot(probabilities[state], isWrong) / explained) : 1
  })
  return {
    preparation: perState((state) => factors[state] * preparation[state]),
    flips: perState((state) => factors[state] * flips[state])
  }
}

/** Subtracting noisy probabilities leaves some negative. Each deficit is taken from the next kinds, which keeps the tail's total. */
function withoutDeficits(chances: number[]): number[] {
  let owed = 0
  return chances.map((chance) => {
    const left = chance - owed
    owed = Math.max(0, -left)
    return Math.max(0, left)
  })
}

/** The held-out shots without those that were prepared wrongly, split by whether the qubit flipped. */
function actualTransitions(
  { probabilities, ofFlip }: OutcomeKinds,
  { preparation, flips }: Causes
): Transitions {
  const flipped = perState((state) =>
    ofFlip[state].map((each, kind) =>
      Math.min(flips[state] * each, probabilities.minus[kind] + probabilities.plus[kind])
    )
  )
  const stayed = perState((state) => {
    const excess = preparation[state] / (1 - preparation.minus - preparation.plus)
    const rest = probabilities[state].map(
      (own, kind) => own + excess * (own - probabilities[otherState(state)][kind]) - flipped[state][kind]
    )
    const chances = state === 'plus' ? withoutDeficits(rest) : withoutDeficits(rest.reverse()).reverse()
    const scale = Math.max(0, 1 - sum(flipped[state])) / sum(chances) || 0
    return chances.map((chance) => scale * chance)
  })
  return { stayed, flipped }
}

/** The true transitions of a decoder's outcomes, and those that it assumes. */
export interface DecoderView {
  actual: Transitions
  believed: Transitions
}

/** The soft decoder keeps the calibration's LLRs, so it cannot fit noise. */
export function softTransitions(kinds: OutcomeKinds, causes: Causes): DecoderView {
  const { llr, probabilities, limit } = kinds
  const actual = actualTransitions(kinds, causes)
  const least = Math.exp(-limit)
  const pure = llr.map((each) => withoutPreparationError(each, causes.preparation, limit))
  const stayed = perState((state) =>
    pure.map((each, kind) => {
      const total = probabilities.minus[kind] + probabilities.plus[kind] + Number.EPSILON
      const all = total / (1 + Math.exp(state === 'plus' ? -each : each))
      return Math.max(all - actual.flipped[state][kind], least * total)
    })
  )
  return { actual, believed: { ...actual, stayed } }
}

/** For the decoder that knows only these `bits` of the kinds of outcome. */
export function bitTransitions(ofKinds: Transitions, bits: number[], { limit }: OutcomeKinds): DecoderView {
  const actual = asBits(ofKinds, bits)
  const stayed = perState((state) => actual.stayed[state].map((chance) => Math.max(chance, Math.exp(-limit))))
  return { actual, believed: { ...actual, stayed } }
}

/** The bits of the single-shot threshold, and then those of a cut between each two kinds of outcome. */
export function possibleCuts({ bit }: OutcomeKinds): number[][] {
  return [bit, ...times(bit.length - 1, (last) => bit.map((_, kind) => Number(kind > last)))]
}
