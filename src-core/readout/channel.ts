import { dot } from '../numerics/arrays'
import { logAddExp } from '../numerics/elementary'
import { otherState, perState, type Pair } from '../values'

/** The discrete distribution of one state's outcomes. Each list has one entry for each outcome. */
export interface Distribution {
  llr: number[]
  weight: number[]
  /** 1 where the threshold reads +, else 0. */
  bit: number[]
  /** The signal O along the threshold's axis. */
  signal: number[]
}

/** A readout's discretised form. Each state's weights sum to one. */
export type Channel = Pair<Distribution>

/** ε₋ and ε₊, Eq. (S.2); for distributions weighted by counts, the numbers of misread shots. */
export function thresholdErrors({ minus, plus }: Channel): Pair<number> {
  let misreadPlus = 0
  for (let i = 0; i < plus.bit.length; i++) misreadPlus += plus.weight[i] * (1 - plus.bit[i])
  return { minus: dot(minus.weight, minus.bit), plus: misreadPlus }
}

/** The LLR of a state before it flips, − to + or + to −, from the LLR of the state after. */
export function llrBeforeFlip(llr: number, flipFromMinus: number, flipFromPlus: number): number {
  return (
    logAddExp(Math.log1p(-flipFromPlus) + llr, Math.log(flipFromPlus)) -
    logAddExp(Math.log1p(-flipFromMinus), Math.log(flipFromMinus) + llr)
  )
}

/** One qubit's LLR for the logical state when it flips with probability η in encoding, Eq. (S.11). */
export function encodedLlr(llr: number, encodingError: number): number {
  if (encodingError === 0.5) return 0
  return encodingError === 0 ? llr : llrBeforeFlip(llr, encodingError, encodingError)
}

/** The channel from the logical state to one qubit's outcome. */
export function withEncodingError(channel: Channel, encodingError: number): Channel {
  if (encodingError === 0) return channel
  const encode = (llrs: number[]): number[] => llrs.map((llr) => encodedLlr(llr, encodingError))
  if (channel.minus.llr === channel.plus.llr) {
    const llr = encode(channel.minus.llr)
    return perState((state) => {
      const flipped = channel[otherState(state)].weight
      const weight = channel[state].weight.map((own, i) => own + encodingError * (flipped[i] - own))
      return { ...channel[state], llr, weight }
    })
  }
  const encoded = perState((state) => ({ ...channel[state], llr: encode(channel[state].llr) }))
  return perState((state) => mixtureOf(encoded[state], encoded[otherState(state)], encodingError))
}

/** The mixture in which `added` has this probability. */
export function mixtureOf(main: Distribution, added: Distribution, probability: number): Distribution {
  return {
    llr: main.llr.concat(added.llr),
    weight: main.weight.map((w) => w * (1 - probability)).concat(added.weight.map((w) => w * probability)),
    bit: main.bit.concat(added.bit),
    signal: main.signal.concat(added.signal)
  }
}

/** The LLR of a bit that reads − and of one that reads +: the two factors of Eq. (2). */
export function bitLlrs(errors: Pair<number>): Pair<number> {
  const log = (probability: number): number => Math.log(Math.max(probability, 1e-300))
  return {
    minus: log(errors.plus) - log(1 - errors.minus),
    plus: log(1 - errors.plus) - log(errors.minus)
  }
}

/** What is left of a readout after thresholding. */
export function binaryChannel(errors: Pair<number>): Channel {
  const { minus, plus } = bitLlrs(errors)
  const outcomes = { llr: [minus, plus], bit: [0, 1], signal: [-1, 1] }
  return {
    minus: { ...outcomes, weight: [1 - errors.minus, errors.minus] },
    plus: { ...outcomes, weight: [errors.plus, 1 - errors.plus] }
  }
}
