import { clamp } from '../../../numerics/arrays'
import { Z95 } from '../../../numerics/elementary'
import type { Interval } from '../../../values'

/** The mean of a score that is unbiased for a probability: it averages 1 where the event holds, and 0 elsewhere. */
export interface MeanScore {
  mean: number
  shots: number
  /** The score's variance among these shots. */
  observed: number
  /** The variance that the readout adds to it where the event holds, and where it does not. */
  noise: { within: number; without: number }
  /** The variance of the mean that comes from the calibration. */
  calibration: number
}

/** The variance of one shot's score, if the probability is `p`. */
export function shotVariance({ noise: { within, without } }: Pick<MeanScore, 'noise'>, p: number): number {
  return p * (1 - p) + p * within + (1 - p) * without
}

/**
 * Wilson's interval, in which the variance follows the probability that is tested. It is never narrower than the
 * shots' own scatter allows, since rare readout errors make the score lopsided. It can leave [0, 1].
 */
export function unconstrainedInterval(score: MeanScore, centre = score.mean): Interval {
  const { shots, observed, noise, calibration } = score
  const k = Z95 ** 2 / shots
  const linear = 2 * centre + k * (1 + noise.within - noise.without)
  const constant = centre ** 2 - k * noise.without - Z95 ** 2 * calibration
  const root = Math.sqrt(linear ** 2 - 4 * (1 + k) * constant)
  const ends = root >= 0 ? [linear - root, linear + root].map((end) => end / (2 * (1 + k))) : []
  const variance = Math.max(observed, shotVariance(score, clamp(centre, 0, 1)))
  const half = Z95 * Math.sqrt(variance / shots + calibration)
  return { value: centre, low: Math.min(centre - half, ...ends), high: Math.max(centre + half, ...ends) }
}

/** The same within [0, 1], widened to hold the constrained estimate. A mean beyond a bound counts as on it. */
export function populationInterval(score: MeanScore, value: number): Interval {
  const { low, high } = unconstrainedInterval(score, clamp(score.mean, 0, 1))
  return { value, low: clamp(low, 0, value), high: clamp(high, value, 1) }
}

/** As in Agresti and Coull's interval, two more misread shots keep a calibration's variance honest where it saw few. */
export const UNSEEN_ERRORS = 2
