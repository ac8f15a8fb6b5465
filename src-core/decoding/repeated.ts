import type { Calibration } from '../calibration/calibration'
import { surestLlr, withoutPreparationError } from '../calibration/preparation'
import { dot, sum, times } from '../numerics/arrays'
import { encodedLlr, llrBeforeFlip } from '../readout/channel'
import type { Records } from '../shots/records'
import { otherState, perState, type Interval, type Pair, type Warning } from '../values'
import type { BitReadout } from './best-cut'
import { binChances, type BinChances, type Chain } from './chain'
import { cutsForChain } from './chain-cuts'
import { chainEvidence } from './chain-evidence'
import { fitChain } from './chain-fit'
import { initialStateLlrs } from './hidden-markov'
import { cellRecords } from './leakage-cells'
import { fitLeakage } from './leakage-fit'
import type { OutcomeBins } from './outcome-bins'
import { findingsOf, repeatedWarnings, withLeakage, type RepeatedFindings } from './repeated-findings'
import type { DecodeSettings } from './settings'

/** Takes the LLRs of a record's readouts, and writes the LLR of its initial state after each of them. */
export type Follower = (record: number, llrs: Float64Array, out: Float64Array) => void

/** How consecutive readouts of one qubit bear on the state it was meant to be prepared in. */
export interface RepeatedModel {
  findings: RepeatedFindings
  warnings: Warning[]
  /** The part of the calibration's preparation error that all readouts of a record share. */
  sharedError: Pair<number>
  /** With `bits`, which may come from any cut, the decoder knows only those of the outcomes. */
  follower(bits: Int8Array | null): Follower
  /** Places each calibration's cut for a number of readouts. */
  cutPlacer(): (readouts: number) => BitReadout[]
  /** From the LLR of the state at the first readout to that of the intended state. */
  toIntended(llr: number): number
}

/** What a decoder makes of each kind of outcome that it can tell apart; a missing outcome is the last kind. */
interface Reading {
  kindOf(at: number): number
  llrOf(kind: number, calibrated: number): number
  flipAfter: Pair<number[]>
}

/** Fewer readouts cannot tell the states' signals from the flips, so they leave the calibration's densities alone. */
const FEWEST_TO_REFINE = 3
/** A bin with fewer shots than this keeps more of the calibration than of the fit. */
const TRUSTED_COUNT = 10
const MOST_ASSUMED = 0.02

/** A probability that cannot be told from zero counts as a quarter of its upper bound, so that no record is too sure. */
function neverZero({ value, low, high }: Interval): number {
  return Math.max(value, low > 0 ? 0 : Math.min(high / 4, MOST_ASSUMED))
}

function flipsAfter({ all, flipped }: BinChances, { flips }: Chain): Pair<number[]> {
  return perState((state) => [...all[state].map((each, i) => flipped[state][i] / each || 0), flips[state]])
}

/**
 * Over many faint readouts a slight error of the calibration adds up, so each bin's LLR moves to where the records
 * and the calibration together put it.
 */
function llrShifts({ all }: BinChances, chain: Chain, bins: OutcomeBins, outcomes: number): number[] {
  const { minus, plus } = chain.preparationError
  const logFactors = perState((state) => {
    const trusted = TRUSTED_COUNT / (sum(bins.observed[state]) + outcomes / 2)
    return bins.modelled[state].map((own, bin) => {
      const gap = own - bins.modelled[otherState(state)][bin]
      const pure = Math.max(0, own + (chain.preparationError[state] * gap) / (1 - minus - plus))
      return Math.log((all[state][bin] + trusted) / (pure + trusted))
    })
  })
  // The last bin joins both tails, so what it shows holds for neither.
  return [...times(bins.size - 1, (bin) => logFactors.plus[bin] - logFactors.minus[bin]), 0, 0]
}

/** Pools the bins into the two bits, by how often the outcomes in each bin had each. */
function bitChances(chances: BinChances, bins: OutcomeBins, tallies: Float64Array): BinChances {
  const readPlus = bins.readPlus.map(
    (usual, bin) =>
      (tallies[2 * bin + 1] + TRUSTED_COUNT * usual) /
      (tallies[2 * bin] + tallies[2 * bin + 1] + TRUSTED_COUNT)
  )
  const givenBin = [readPlus.map((plus) => 1 - plus), readPlus]
  const pooled = (ofBins: Pair<number[]>): Pair<number[]> =>
    perState((state) => givenBin.map((ofBit) => dot(ofBit, ofBins[state])))
  return { all: pooled(chances.all), flipped: pooled(chances.flipped) }
}

export function repeatedModel(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings
): RepeatedModel {
  const { width, x, y } = records
  const evidence = chainEvidence(records, calibrations, settings.seed)
  const fit = fitChain(evidence, settings.flips ?? (width === 1 ? { minus: 0, plus: 0 } : null))
  const sharedError = perState((state) => neverZero(fit.preparationError[state]))
  const chain = {
    ...fit.chain,
    flips: perState((state) => neverZero(fit.flips[state])),
    preparationError: sharedError
  }
  const isRefined = width >= FEWEST_TO_REFINE

  const readingOf = (position: number, bits: Int8Array | null): Reading => {
    // A calibration's densities include its preparation error, but a record is prepared only once.
    const limit = surestLlr(calibrations[position])
    const purified = (llr: number): number => withoutPreparationError(llr, sharedError, limit)
    const bins = evidence.bins.at(position)
    if (!bins)
      return {
        kindOf: () => 0,
        llrOf: (_, llr) => purified(llr),
        flipAfter: perState((state) => [chain.flips[state]])
      }
    const binAt = (at: number): number => bins.binOf(x[at], y ? y[at] : 0)
    const chances = binChances(chain, chain.steady[position], bins)
    if (!bits) {
      const shifts = llrShifts(chances, chain, bins, x.length / calibrations.length)
      return {
        kindOf: binAt,
        llrOf: (bin, llr) => purified(llr) + (isRefined ? shifts[bin] : 0),
        flipAfter: flipsAfter(chances, chain)
      }
    }
    const tallies = new Float64Array(2 * bins.size)
    for (let at = position; at < x.length; at += calibrations.length)
      if (bits[at] >= 0) tallies[2 * binAt(at) + bits[at]]++
    const ofBits = bitChances(chances, bins, tallies)
    const llrs = [...times(2, (bit) => Math.log(ofBits.all.plus[bit] / ofBits.all.minus[bit]) || 0), 0]
    return {
      kindOf: (at) => (bits[at] < 0 ? 2 : bits[at]),
      llrOf: (bit, llr) => (isRefined ? Math.max(-limit, Math.min(limit, llrs[bit])) : purified(llr)),
      flipAfter: flipsAfter(ofBits, chain)
    }
  }

  const ofTwoStates = findingsOf(fit, width, settings.flips !== null)
  const [{ threshold, frame }] = calibrations
  const canShowLeaks = ofTwoStates.qnd.fidelity && isRefined && calibrations.length === 1 && !frame.binary
  const findings = canShowLeaks
    ? withLeakage(ofTwoStates, fitLeakage(cellRecords(records, threshold, settings.seed), chain.flips))
    : ofTwoStates
  return {
    findings,
    warnings: repeatedWarnings(fit, findings),
    sharedError,
    follower(bits) {
      const readings = calibrations.map((_, position) => readingOf(position, bits))
      const [moments, up, down] = times(3, () => new Float64Array(width))
      const flips = { minus: up, plus: down }
      return (record, llrs, out) => {
        for (let n = 0; n < llrs.length; n++) {
          const reading = readings[n % readings.length]
          const kind = reading.kindOf(record * width + n)
          moments[n] = reading.llrOf(kind, llrs[n])
          up[n] = reading.flipAfter.minus[kind]
          down[n] = reading.flipAfter.plus[kind]
        }
        initialStateLlrs(llrs.length < width ? moments.subarray(0, llrs.length) : moments, flips, out)
      }
    },
    cutPlacer() {
      const placers = calibrations.map((each, position) => cutsForChain(each, chain, position))
      return (readouts) => placers.map((cutFor, position) => cutFor(position < readouts ? readouts : 1))
    },
    toIntended: (llr) =>
      encodedLlr(llrBeforeFlip(llr, sharedError.minus, sharedError.plus), settings.encodingError)
  }
}
