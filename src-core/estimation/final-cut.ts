import type { Calibration } from '../calibration/calibration'
import { scoredShots } from '../calibration/held-out'
import { thresholdAxis } from '../calibration/threshold-axis'
import { countAtOrBelow, dot, sum } from '../numerics/arrays'
import { STATES } from '../values'

/** The largest fraction of a bin's shots that linear interpolation is taken to put on the wrong side of the cut. */
const UNEVEN = 0.1

/** Values on a lattice read alike for any cut between two of them, so the cut goes midway. */
function effectiveCut({ frame, threshold, histogram: { edges } }: Calibration): number {
  const step = frame.step * thresholdAxis(frame, threshold).scale
  return step > 0
    ? edges[0] + step * Math.ceil((threshold.value - edges[0]) / step - 0.5 - 1e-6)
    : threshold.value
}

/**
 * How much more often the saved threshold reads + than the folds' thresholds did. Where the error barely depends on the
 * cut, these lie far apart, so the held-out bits do not describe the cut that an experiment gets. The mean over both states
 * is taken, since overfitting moves them in opposite directions. It is 0 unless the histogram resolves it in both.
 */
export function finalCutShift(calibration: Calibration): number {
  const { histogram, threshold, scores, plusShare, frame } = calibration
  const { edges, observed } = histogram
  const cut = effectiveCut(calibration)
  const bin = countAtOrBelow(edges, cut) - 1
  if (plusShare || frame.binary || bin < 0 || bin >= edges.length - 1) return 0
  const part = (cut - edges[bin]) / (edges[bin + 1] - edges[bin])
  const shots = scoredShots(scores)
  const each = STATES.map((state) => {
    const counts = observed[state]
    const below = sum(counts.slice(0, bin)) + part * counts[bin]
    const readPlus = threshold.plusAbove ? shots[state] - below : below
    const split = counts[bin] * part * (1 - part)
    const unbinned = Math.abs(shots[state] - sum(counts))
    return {
      shift: (readPlus - dot(scores[state].bit, scores[state].weight)) / shots[state],
      doubt: (2 * Math.sqrt(split) + 4 * UNEVEN * split + unbinned) / shots[state]
    }
  })
  const shift = (each[0].shift + each[1].shift) / 2
  // A state that is rarely misread pins its own rate, whatever the other's does.
  const isShared = each.every((state) => state.shift * shift > 0 && Math.abs(state.shift) > state.doubt)
  return isShared ? shift : 0
}
