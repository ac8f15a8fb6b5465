import { shotLlr } from '../calibration/calibrated-readout'
import type { Calibration } from '../calibration/calibration'
import { mismatchWarnings } from '../calibration/diagnostics/mismatch'
import { fromFrame, isDiscrete } from '../calibration/frame'
import { designEffect } from '../calibration/held-out'
import { PSEUDO_COUNT } from '../calibration/models/background'
import { toCalibrationCentre } from '../estimation/binned'
import { contrastOf } from '../estimation/estimators'
import { inheritedWarnings } from '../estimation/preconditions'
import { sampleScorer } from '../estimation/scored-sample'
import { clamp, sum } from '../numerics/arrays'
import { binTotals } from '../numerics/bins'
import { projection, readsPlus } from '../readout/threshold'
import { perState, STATES, type ReportProgress, type Warning } from '../values'
import type { Sweep } from './sweep'
import { columnTotals, merged, runsOf, type Tally } from './tally'

/** Bins of LLR this wide lose about 1% of the information. Each bit has its own, since the threshold is no level of LLR. */
const STEP = 0.75
const LEVELS = 16
/**
 * Wrong preparation and decay pile a state's shots up at one LLR, which differs a little between the folds and the saved
 * fit. So no edge may have more than this share of a state's shots within this distance.
 */
const PILE = { share: 0.2, within: 0.2 }

function binOf(llr: number, bit: number): number {
  return LEVELS * bit + clamp(Math.floor(llr / STEP) + LEVELS / 2, 0, LEVELS - 1)
}

/** On a lattice, a fold's LLR could put all the shots of one value into another bin than the saved fit does. */
function heldOutLlrs(calibration: Calibration, state: 'minus' | 'plus'): number[] {
  const { frame, scores } = calibration
  const isLattice = frame.dimensions === 1 && (isDiscrete(frame) || toCalibrationCentre(calibration) !== null)
  if (!isLattice) return scores[state].llr
  const llrOf = shotLlr(calibration)
  return scores[state].signal.map((u) => {
    const [x, y] = fromFrame(frame, u, 0)
    return llrOf(frame.counts ? Math.round(x) : x, y)
  })
}

/** Pools the sweep's shots into bins of LLR. The reference is the calibration's held-out shots, so the height is P(1). */
export function calibratedTally(
  { groups }: Sweep,
  calibration: Calibration,
  report: ReportProgress
): { tally: Tally; warnings: Warning[] } {
  const { scores, threshold } = calibration
  const llrs = perState((state) => heldOutLlrs(calibration, state))
  const heldOut = perState((state) => {
    const { bit, weight } = scores[state]
    return binTotals(bit.length, 2 * LEVELS, (i) => binOf(llrs[state][i], bit[i]), weight)
  })
  const isClear = (bin: number): boolean =>
    STATES.every((state) => {
      const edge = STEP * ((bin % LEVELS) - LEVELS / 2)
      const { weight } = scores[state]
      const near = weight.filter((_, i) => Math.abs(llrs[state][i] - edge) < PILE.within)
      return sum(near) <= PILE.share * sum(weight)
    })
  const both = columnTotals([heldOut.minus, heldOut.plus])
  const [below, above] = [0, LEVELS].map((from) => runsOf(both, [from, from + LEVELS], isClear))
  const starts = [...below, ...above]

  const samples = groups.map(({ sample }) => sample)
  const [score, project] = [sampleScorer(calibration, samples), projection(threshold)]
  const binned = samples.map((sample, group) => {
    report(group / samples.length, 'Scoring the shots')
    const { fine, fineLlr, inflation } = score(sample)
    const { x, y, weight } = fine
    const bitOf = (i: number): number => +readsPlus(threshold, project(x[i], y ? y[i] : 0))
    const counts = binTotals(x.length, 2 * LEVELS, (i) => binOf(fineLlr[i], bitOf(i)), weight)
    // A histogram's coarse bins say less than as many single shots would.
    const contrasts = inflation && fineLlr.map(contrastOf)
    const loss = contrasts ? Math.max(1, inflation(0, contrasts, contrasts)) : 1
    return { fine, counts: merged(counts, starts).map((count) => count / loss) }
  })
  const effect = designEffect(scores)
  const fines = binned.map(({ fine }) => fine)
  return {
    tally: {
      counts: binned.map(({ counts }) => counts),
      reference: perState((state) =>
        merged(heldOut[state], starts).map((count) => (count + PSEUDO_COUNT) / effect)
      ),
      heights: { minus: 0, plus: 1 },
      cut: below.length
    },
    warnings: [...mismatchWarnings(calibration, fines), ...inheritedWarnings(calibration)]
  }
}
