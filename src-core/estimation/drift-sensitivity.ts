import type { Calibration } from '../calibration/calibration'
import { thresholdAxis } from '../calibration/threshold-axis'
import { clamp, dot, normalised } from '../numerics/arrays'
import { binCentres } from '../numerics/bins'
import { perState } from '../values'

/** A drift, in noise widths, that a test of the data against the calibration barely detects. */
export const SMALL_DRIFT = 0.1
/** Towards s = ±1 the response rests on the far tails, so it is taken no further out than this. */
const INTERIOR = 0.95

export interface DriftSensitivity {
  /** The drift along O, in its units. */
  offset: number
  /** How far that moves the soft-decoded estimate at this s. */
  shiftAt(s: number): number
}

/**
 * The linear response of the likelihood's maximum to an offset of the signal: the mean slope of the score over the
 * Fisher information, from the fitted densities along O. Bits have no offset.
 */
export function driftSensitivity({ frame, threshold, histogram }: Calibration): DriftSensitivity | null {
  const { edges, expected } = histogram
  if (frame.binary || edges.length < 3) return null
  const offset = SMALL_DRIFT * thresholdAxis(frame, threshold).scale
  const centres = binCentres(edges)
  const { minus, plus } = perState((state) => normalised(expected[state]))
  return {
    offset,
    shiftAt(estimate) {
      const s = clamp(estimate, -INTERIOR, INTERIOR)
      const mass = minus.map((each, i) => ((1 - s) * each + (1 + s) * plus[i]) / 2)
      const scores = mass.map((each, i) => (plus[i] - minus[i]) / (2 * each) || 0)
      const slopes = scores.map((_, i) => {
        // Counts drift by gaining background photons, which move a shot only upwards.
        const [from, to] = [frame.counts ? i : Math.max(0, i - 1), Math.min(scores.length - 1, i + 1)]
        return (scores[to] - scores[from]) / (centres[to] - centres[from]) || 0
      })
      const information = dot(
        mass,
        scores.map((score) => score * score)
      )
      return information > 0 ? clamp((offset * dot(mass, slopes)) / information, -2, 2) : 0
    }
  }
}
