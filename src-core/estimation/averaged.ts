import type { Calibration } from '../calibration/calibration'
import { toV } from '../calibration/frame'
import { scoredShots } from '../calibration/held-out'
import { signalMoments } from '../calibration/moments'
import { sum } from '../numerics/arrays'
import { normalInterval } from '../numerics/intervals'
import { shotCount, valuesOf, type Sample } from '../shots/sample'
import { perState, type Interval } from '../values'
import { biasCorrected } from './estimators'

/** Closer to ±1 than this, single shots scatter little more than averages do. */
const MIXED = 0.8
/** Averages of two shots keep a half of the scatter between the states, and single shots all of it. */
const MOST_KEPT = 2 / 3

function softAverageOf(mean: number, { moments }: Calibration): number {
  return biasCorrected(
    mean,
    perState((state) => moments[state].mean)
  )
}

/** A mean of the two states lies on the line through them, which a third level rarely does. */
function isOnAxis(sample: Sample, { frame }: Calibration): boolean {
  return frame.dimensions === 1 || Math.abs(sum(valuesOf(sample, toV(frame))) / sample.x.length) < 1
}

/**
 * Single shots of a mixed state fall into both clouds, which adds p(1 − p) times their squared distance to the
 * variance. A mean of n shots keeps 1/n of that. This says whether the samples are such means.
 */
export function areAveraged(samples: Sample[], calibration: Calibration): boolean {
  const { minus, plus } = calibration.moments
  const mixed = samples.flatMap((sample) => {
    const { mean, variance } = signalMoments(sample, calibration.threshold)
    const [s, shots] = [softAverageOf(mean, calibration), shotCount(sample)]
    if (!(Math.abs(s) < MIXED) || shots < 2) return []
    const noise = ((1 - s) * minus.variance + (1 + s) * plus.variance) / 2
    return {
      sample,
      observed: shots * variance - (shots - 1) * noise,
      ofShots: ((shots - 1) * (1 - s * s) * (plus.mean - minus.mean) ** 2) / 4
    }
  })
  return (
    sum(mixed.map(({ observed }) => observed)) < MOST_KEPT * sum(mixed.map(({ ofShots }) => ofShots)) &&
    mixed.every(({ sample }) => isOnAxis(sample, calibration))
  )
}

/** The soft average of averaged values, with the interval that their own scatter gives. */
export function averagedEstimate(sample: Sample, calibration: Calibration): Interval {
  const { moments, threshold, scores } = calibration
  const { mean, variance } = signalMoments(sample, threshold)
  const s = softAverageOf(mean, calibration)
  const counts = scoredShots(scores)
  const scatter = Math.max(variance, Math.min(moments.minus.variance, moments.plus.variance))
  const ofMean =
    scatter / shotCount(sample) +
    (((1 - s) / 2) ** 2 * moments.minus.variance) / counts.minus +
    (((1 + s) / 2) ** 2 * moments.plus.variance) / counts.plus
  return normalInterval(s, (2 * Math.sqrt(ofMean)) / Math.abs(moments.plus.mean - moments.minus.mean))
}
