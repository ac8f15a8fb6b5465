import type { Comparison } from './result'
import { tailShare } from '../../calibration/bootstrap'
import type { Calibration } from '../../calibration/calibration'
import { scoredShots } from '../../calibration/held-out'
import { rivalCalibrations } from '../../calibration/unlabelled/rival-states'
import type { BitReadout } from '../../decoding/best-cut'
import { scaledMseOfAverage, scoreMoments, scoresAt, UNMEASURABLE } from '../../estimation/asymptotic'
import type { Estimators } from '../../estimation/estimators'
import { dot, sum } from '../../numerics/arrays'
import { normalInterval, percentileInterval, spanning } from '../../numerics/intervals'
import type { Moments } from '../../numerics/moments'
import { thresholdErrors, type Channel } from '../../readout/channel'
import { mapInterval, perState, STATES, type Interval, type Pair } from '../../values'
import { bitMse } from './evaluate'
import { refitNoise } from './refit-noise'

/** The soft average needs only moments of O, so its interval comes from them, by the delta method. */
function softAverageMse({ moments, scores }: Calibration, s0: number): Interval {
  const shots = scoredShots(scores)
  const floor = 1 - s0 * s0
  const gap = moments.plus.mean - moments.minus.mean
  const prior = { minus: (1 - s0) / 2, plus: (1 + s0) / 2 }
  const within = sum(STATES.map((state) => prior[state] * moments[state].variance))
  const value = scaledMseOfAverage(moments, s0)
  const logVariance = sum(
    STATES.map((state) => {
      const { variance, third, fourth } = moments[state]
      const [byVariance, byMean] = [prior[state] / within, (state === 'plus' ? -2 : 2) / gap]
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

/** A bootstrap draw of the held-out shots, and the errors that a moved cut has on it. */
export interface Replicate {
  channel: Channel
  errorsOf(cut: BitReadout): Pair<number>
}

export interface HeldOutMse {
  at(s0: number): Estimators<Interval>
  withSavings(
    s0: number,
    cut: BitReadout
  ): Required<Pick<Comparison, 'scaledMse' | 'shotSaving' | 'bestCutForEstimate'>>
}

/** The moments of the scores under each row of weights. They are summed about the first row's mean, in one pass. */
function momentsUnder(rows: Float64Array[], shared: number[], lasts: number[]): Moments[] {
  const centre = dot(shared, rows[0])
  const scores = Float64Array.from(shared, (score) => score - centre)
  return rows.map((weights, row) => {
    scores[scores.length - 1] = lasts[row] - centre
    let mean = 0
    let square = 0
    for (let i = 0; i < scores.length; i++) {
      const moment = weights[i] * scores[i]
      mean += moment
      square += moment * scores[i]
    }
    return { mean: centre + mean, variance: Math.max(0, square - mean * mean) }
  })
}

/** The soft-decoded N·ζ of each replicate. They differ only in their weights and their last outcome, so the other scores are reused. */
function softMses(replicates: Replicate[]): (s0: number) => number[] {
  const channels = replicates.map(({ channel }) => channel)
  const weights = perState((state) => channels.map((channel) => new Float64Array(channel[state].weight)))
  const lastOutcomes = perState((state) => ({
    ...channels[0][state],
    llr: channels.map((channel) => channel[state].llr[channel[state].llr.length - 1])
  }))
  return (s0) => {
    const [shared, lasts] = [scoresAt(channels[0], s0), scoresAt(lastOutcomes, s0)]
    const { minus, plus } = perState((state) => momentsUnder(weights[state], shared[state], lasts[state]))
    return minus.map((own, i) => scaledMseOfAverage({ minus: own, plus: plus[i] }, s0))
  }
}

/** N·ζ on the held-out channel, with intervals from its bootstrap `replicates`. */
export function heldOutMse(calibration: Calibration, channel: Channel, replicates: Replicate[]): HeldOutMse {
  const refit = refitNoise(calibration.scores)
  const rivals = rivalCalibrations(calibration)
  // In these lists the first entry is the channel's own, and the rest are the replicates'.
  const bits = [channel, ...replicates.map((each) => each.channel)].map(thresholdErrors)
  const ofReplicates = softMses(replicates)
  const softAt = (s0: number): number[] => [
    scaledMseOfAverage(scoreMoments(channel, scoresAt(channel, s0)), s0),
    ...ofReplicates(s0)
  ]
  const intervalOf = ([best, ...draws]: number[]): Interval =>
    percentileInterval(best, draws, tailShare(calibration.scores))
  /** Only what lies above the projection noise is uncertain. */
  const mseInterval = (mses: number[], s0: number): Interval => {
    const [floor, whole] = [1 - s0 * s0, intervalOf(mses)]
    const { low, high } = refit.ofExcess(mapInterval(whole, (mse) => mse - floor))
    return {
      value: whole.value,
      low: Math.min(whole.low, floor + low),
      high: Math.min(UNMEASURABLE, Math.max(whole.high, floor + high))
    }
  }
  const estimators = (s0: number, soft: number[]): Estimators<Interval> => ({
    thresholdedAverage: mseInterval(
      bits.map((errors) => bitMse(errors, s0)),
      s0
    ),
    softAverage: spanning(
      softAverageMse(calibration, s0),
      rivals.map((rival) => softAverageMse(rival, s0))
    ),
    softDecoded: mseInterval(soft, s0)
  })
  return {
    at: (s0) => estimators(s0, softAt(s0)),
    withSavings(s0, cut) {
      const soft = softAt(s0)
      const savingOn = (mses: number[]): Interval =>
        refit.ofSaving(intervalOf(mses.map((mse, i) => 1 - soft[i] / mse || 0)), 1 - (1 - s0 * s0) / mses[0])
      const placed = [cut.errors, ...replicates.map(({ errorsOf }) => errorsOf(cut))].map((errors) =>
        bitMse(errors, s0)
      )
      return {
        scaledMse: estimators(s0, soft),
        shotSaving: savingOn(bits.map((errors) => bitMse(errors, s0))),
        bestCutForEstimate: {
          cut: cut.threshold,
          scaledMse: mseInterval(placed, s0),
          shotSaving: savingOn(placed)
        }
      }
    }
  }
}
