import type { Calibration } from '../calibration/calibration'
import { estimatedPreparationErrors, surestLlr, withoutPreparationError } from '../calibration/preparation'
import { encodedLlr, llrBeforeFlip } from '../readout/channel'
import { perState, STATES, type Pair } from '../values'
import { fitChain, flipAfter, initialStateLlrs, type Flips } from './hidden-markov'
import { inReadoutFlips } from './in-readout-flips'
import type { Records } from '../shots/records'
import type { DecodeSettings } from './settings'

const MOST_OUTCOMES_TO_FIT = 200_000

/** How consecutive readouts of one qubit bear on the state it was meant to be prepared in. */
export interface RepeatedModel {
  flips: Flips
  /** The part of the calibration's preparation error that all readouts of a record share. */
  sharedError: Pair<number>
  /**
   * From the LLRs of a record's readouts under their calibrations to the LLR of its state at the first readout, after
   * each. With `bits`, the decoder knows only those of the outcomes.
   */
  follow(record: number, llrs: Float64Array, bits: Int8Array | null, out: Float64Array): void
  /** From the LLR of the state at the first readout to that of the intended state. */
  toIntended(llr: number): number
}

/** An error too small for the calibration to resolve still limits how sure a record can be. */
function confusionOf(calibration: Calibration): Pair<number> {
  const estimated = estimatedPreparationErrors(calibration)
  return perState((state) => (estimated ? estimated[state].value || estimated[state].high / 3 : 0))
}

/**
 * A calibration's densities include its preparation error, but a record is prepared only once. Left in
 * every readout, that error would hide the flips and make agreeing readouts look far surer than they are.
 */
function purifier(calibration: Calibration): (llr: number) => number {
  if (!estimatedPreparationErrors(calibration)) return (llr) => llr
  const [confusion, limit] = [confusionOf(calibration), surestLlr(calibration)]
  return (llr) => withoutPreparationError(llr, confusion, limit)
}

export function repeatedModel(
  { width, x, y }: Records,
  outcomeLlr: Float64Array,
  calibrations: Calibration[],
  settings: DecodeSettings
): RepeatedModel {
  const readouts = calibrations.map((each) => ({ purified: purifier(each), during: inReadoutFlips(each) }))
  const readoutAt = (at: number): (typeof readouts)[number] => readouts[at % readouts.length]
  const flippedAt = (at: number, bits: Int8Array | null): Pair<number> => {
    const { during } = readoutAt(at)
    const q = y ? y[at] : 0
    if (!Number.isFinite(x[at] + q)) return during.mean
    return bits ? during.givenBit[bits[at]] : during.givenSignal(x[at], q)
  }

  const stride = Math.ceil(x.length / MOST_OUTCOMES_TO_FIT)
  const fitted = new Float64Array(Math.ceil(x.length / width / stride) * width).map(
    (_, i) => Math.floor(i / width) * stride * width + (i % width)
  )
  const confusion = confusionOf(calibrations[0])
  const chain = fitChain(
    {
      llrs: fitted.map((at) => readoutAt(at).purified(outcomeLlr[at])),
      width,
      confusion,
      flipped: perState((state) => fitted.map((at) => flippedAt(at, null)[state])),
      meanFlipped: perState((state) => Math.max(...readouts.map(({ during }) => during.mean[state])))
    },
    settings.flips
  )
  const { flips, anew, seems } = chain
  const left = 1 - seems.minus - seems.plus
  const sharedError = perState((state) => ((1 - anew) * confusion[state]) / left)

  const moments = new Float64Array(width)
  const flipsAfter = perState(() => new Float64Array(width))
  return {
    flips,
    sharedError,
    follow(record, llrs, bits, out) {
      for (let n = 0, at = record * width; n < width; n++, at++) {
        const llr = readoutAt(at).purified(llrs[n])
        const ratio = Math.exp(llr)
        const flipped = flippedAt(at, bits)
        moments[n] = llrBeforeFlip(llr, seems.minus, seems.plus)
        for (const state of STATES) flipsAfter[state][n] = flipAfter(chain, state, flipped[state], ratio)
      }
      initialStateLlrs(moments, flipsAfter, out)
    },
    toIntended: (llr) =>
      encodedLlr(llrBeforeFlip(llr, sharedError.minus, sharedError.plus), settings.encodingError)
  }
}
