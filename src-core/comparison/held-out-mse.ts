import type { Calibration } from '../calibration/calibration'
import { scoredShots } from '../calibration/held-out'
import { rivalCalibrations } from '../calibration/unlabelled/rival-states'
import {
  bitMoments,
  scaledMseOfAverage,
  scoreMoments,
  scoresAt,
  UNMEASURABLE
} from '../estimation/asymptotic'
import type { Estimators } from '../estimation/estimators'
import { sum } from '../numerics/arrays'
import { normalInterval, percentileInterval, spanning } from '../numerics/intervals'
import { thresholdErrors, type Channel } from '../readout/channel'
import { mapInterval, STATES, type Interval } from '../values'

/** The soft average needs only moments of O, so its interval comes from them, by the delta method. */
function softAverageMse({ moments, scores }: Calibration, s0: number): Interval {
  const shots = scoredShots(scores)
  const floor = 1 - s0 * s0
  const gap = moments.plus.mean - moments.minus.mean
  const share = { minus: (1 - s0) / 2, plus: (1 + s0) / 2 }
  const within = sum(STATES.map((state) => share[state] * moments[state].variance))
  const value = scaledMseOfAverage(moments, s0)
  const logVariance = sum(
    STATES.map((state) => {
      const { variance, third, fourth } = moments[state]
      const [byVariance, byMean] = [share[state] / within, (state === 'plus' ? -2 : 2) / gap]
      return (
        (byVariance ** 2 * (fourth - variance ** 2) +
          2 * byVariance * byMean * third +
          byMean ** 2 * variance) /
        shots[state]
      )
    })
  )
  const spread = normalInterval(0, Math.min(10, Math.sqrt(logVariance) || 0))
  return mapInterval(spread, (log) =>
    log === 0 ? value : Math.min(UNMEASURABLE, floor + (value - floor) * Math.exp(log))
  )
}

export interface HeldOutMse {
  scaledMse: Estimators<Interval>
  shotSaving: Interval
}

/** N·ζ on the held-out channel, with intervals from its bootstrap `replicates`. */
export function heldOutMse(
  calibration: Calibration,
  channel: Channel,
  replicates: Channel[],
  s0: number
): HeldOutMse {
  const mseOf = (each: Channel, scores = scoresAt(each, s0)): [thresholded: number, soft: number] => [
    scaledMseOfAverage(bitMoments(thresholdErrors(each)), s0),
    scaledMseOfAverage(scoreMoments(each, scores), s0)
  ]
  const best = mseOf(channel)
  // Replicates differ only in their weights and their last atom, so the other scores are reused.
  const shared = scoresAt(replicates[0], s0)
  const draws = replicates.map((each) => {
    const last = scoresAt(
      {
        minus: { ...each.minus, llr: each.minus.llr.slice(-1) },
        plus: { ...each.plus, llr: each.plus.llr.slice(-1) }
      },
      s0
    )
    for (const state of STATES) shared[state][shared[state].length - 1] = last[state][0]
    return mseOf(each, shared)
  })
  const interval = (of: (mse: number[]) => number): Interval => percentileInterval(of(best), draws.map(of))
  return {
    scaledMse: {
      thresholdedAverage: interval((mse) => mse[0]),
      softAverage: spanning(
        softAverageMse(calibration, s0),
        rivalCalibrations(calibration).map((rival) => softAverageMse(rival, s0))
      ),
      softDecoded: interval((mse) => mse[1])
    },
    shotSaving: interval((mse) => 1 - mse[1] / mse[0] || 0)
  }
}
