import { shotLlr } from '../calibration/calibrated-readout'
import { hasWarning, type Calibration } from '../calibration/calibration'
import { mismatchWarnings } from '../calibration/diagnostics/mismatch'
import { scoredShots } from '../calibration/held-out'
import { heldOutChannel } from '../comparison/held-out'
import { shotCount, valuesOf, type Sample } from '../data/sample'
import { describeSignal } from '../decoding/records'
import { InputError } from '../errors'
import { clamp, dot, sum } from '../numerics/arrays'
import { binomialInterval, clampedInterval, normalInterval, widened } from '../numerics/intervals'
import { Z95 } from '../numerics/special'
import { thresholdErrors } from '../readout/channel'
import { projection, readsPlus } from '../readout/readout'
import { mapInterval, perState, STATES, type Interval, type Pair, type Warning } from '../values'
import { bitMoments, scaledMseOfAverage, scoreMoments, scoresAt, type Moments } from './asymptotic'
import { biasCorrected, contrastOf, perEstimator, thresholdedAverage, type Estimators } from './estimators'
import { likelihoodCurve, likelihoodInterval, pooled, type LikelihoodCurve } from './likelihood-interval'
import { PREPARATION_ASSUMPTION, preparationErrors, withoutPreparationError } from './preparation'

/** The shots at one point of a sweep. */
export interface Group {
  key: string | number | null
  sample: Sample
}

export interface EstimateSettings {
  removePreparationError: boolean
  /** Report s = P(−) − P(+), so that |0⟩ gives +1. */
  flipSign: boolean
}

export const DEFAULT_ESTIMATE: EstimateSettings = { removePreparationError: false, flipSign: false }

export interface GroupEstimate extends Estimators<Interval> {
  key: Group['key']
  shots: number
  /** P(+) by each estimator, whatever the sign convention of s. */
  plusProbability: Estimators<Interval>
  /** How many more shots thresholding would need for the soft-decoded precision. */
  shotsSaved: number
}

export interface Estimation {
  settings: EstimateSettings
  /** The name of the swept column, if any. */
  by: string | null
  convention: string
  groups: GroupEstimate[]
  /** Only for a single group. */
  likelihood: LikelihoodCurve | null
  warnings: Warning[]
}

/** The score's variance diverges towards s = ±1, where the constraint takes over. */
const INTERIOR = 0.95

/** The standard error of s that comes from knowing a quantity's two state means from finitely many shots. */
function calibrationError(moments: Pair<Moments>, shots: Pair<number>, s: number): number {
  const variance =
    (((1 - s) / 2) ** 2 * moments.minus.variance) / shots.minus +
    (((1 + s) / 2) ** 2 * moments.plus.variance) / shots.plus
  return (2 * Math.sqrt(variance)) / Math.abs(moments.plus.mean - moments.minus.mean)
}

function groupEstimator(
  calibration: Calibration,
  settings: EstimateSettings,
  totalShots: number
): (group: Group) => GroupEstimate & { curve: () => LikelihoodCurve } {
  const channel = heldOutChannel(calibration)
  const calibrationShots = scoredShots(calibration.scores)
  const errors = thresholdErrors(channel)
  const { threshold, moments } = calibration
  const llrOf = shotLlr(calibration, totalShots)
  const preparation = settings.removePreparationError ? preparationErrors(calibration) : null
  const wrong = perState((state) => preparation?.[state].value ?? 0)
  const contrastLeft = 1 - wrong.minus - wrong.plus
  const surest = Math.log(2 * Math.min(calibrationShots.minus, calibrationShots.plus))
  const contrastAt = (x: number, y: number): number =>
    contrastOf(preparation ? withoutPreparationError(llrOf(x, y), wrong, surest) : llrOf(x, y))
  const toTrue = (s: number): number => s * contrastLeft + wrong.minus - wrong.plus
  const preparationError = (s: number): number =>
    preparation
      ? Math.hypot(
          ...STATES.map(
            (state, row) =>
              ((1 + (2 * row - 1) * s) * (preparation[state].high - preparation[state].value)) / Z95
          )
        )
      : 0

  return ({ key, sample }) => {
    const shots = shotCount(sample)
    const total = (values: Float64Array): number => (sample.weight ? dot(values, sample.weight) : sum(values))
    const signal = valuesOf(sample, projection(threshold))
    const meanSignal = total(signal) / shots
    const [contrasts, weights] = pooled(valuesOf(sample, contrastAt), sample.weight)
    const likelihood = likelihoodInterval(contrasts, weights)
    const s = clamp((likelihood.value - toTrue(0)) / contrastLeft, -1, 1)

    const interior = clamp(s, -INTERIOR, INTERIOR)
    const score = scoreMoments(channel, scoresAt(channel, interior))
    const scoreError = calibrationError(score, calibrationShots, interior)
    // Held-out shots reveal any bias of the model; what exceeds their own noise widens the interval.
    const bias = Math.max(
      0,
      Math.abs(
        interior -
          biasCorrected(
            0,
            perState((state) => score[state].mean)
          )
      ) -
        2 * scoreError
    )
    const fromBits = mapInterval(
      binomialInterval(total(signal.map((value) => Number(readsPlus(threshold, value)))), shots),
      (share) => thresholdedAverage(share, errors)
    )
    const bitError = calibrationError(bitMoments(errors), calibrationShots, clamp(fromBits.value, -1, 1))
    const signalVariance =
      shots > 30
        ? total(signal.map((value) => (value - meanSignal) ** 2)) / (shots - 1)
        : (scaledMseOfAverage(moments, 0) * (moments.plus.mean - moments.minus.mean) ** 2) / 4
    const fromSignal = mapInterval(normalInterval(meanSignal, Math.sqrt(signalVariance / shots)), (mean) =>
      biasCorrected(
        mean,
        perState((state) => moments[state].mean)
      )
    )
    const signalError = calibrationError(moments, calibrationShots, clamp(fromSignal.value, -1, 1))

    const linear = (interval: Interval, error: number): Interval =>
      widened(mapInterval(widened(interval, error), toTrue), preparationError(s))
    const estimates: Estimators<Interval> = {
      thresholdedAverage: linear(fromBits, bitError),
      softAverage: linear(fromSignal, signalError),
      softDecoded: clampedInterval(
        widened(likelihood, Math.hypot(contrastLeft * (scoreError + bias / Z95), preparationError(s))),
        -1,
        1
      )
    }
    const sign = settings.flipSign ? -1 : 1
    return {
      key,
      shots,
      ...perEstimator((estimator) => mapInterval(estimates[estimator], (value) => sign * value)),
      plusProbability: perEstimator((estimator) =>
        mapInterval(estimates[estimator], (value) => (1 + value) / 2)
      ),
      shotsSaved:
        shots * (scaledMseOfAverage(bitMoments(errors), interior) / scaledMseOfAverage(score, interior) - 1),
      curve() {
        const curve = likelihoodCurve(contrasts, weights, likelihood)
        return { ...curve, s: curve.s.map((value) => sign * value) }
      }
    }
  }
}

/** The three estimates of s = ⟨σz⟩ for each group, with intervals that include the calibration's uncertainty. */
export function estimate(
  groups: Group[],
  by: string | null,
  calibration: Calibration,
  settings: EstimateSettings
): Estimation {
  const found = groups[0].sample.y ? 2 : 1
  if (found !== calibration.signal.names.length) {
    throw new InputError(
      `The calibration expects ${describeSignal(calibration.signal.names.length)}, but the data holds ${describeSignal(found)}.`
    )
  }
  if (hasWarning(calibration, 'indistinguishable')) {
    throw new InputError(
      'The calibration cannot tell the two states apart, so ⟨σz⟩ cannot be estimated with it. Calibrate on shots whose states differ.'
    )
  }
  const estimateGroup = groupEstimator(
    calibration,
    settings,
    sum(groups.map(({ sample }) => sample.x.length))
  )
  let likelihood: LikelihoodCurve | null = null
  const estimates = groups.map((group) => {
    const { curve, ...result } = estimateGroup(group)
    if (groups.length === 1) likelihood = curve()
    return result
  })
  return {
    settings,
    by,
    convention: settings.flipSign ? 's = P(−) − P(+)' : 's = P(+) − P(−)',
    groups: estimates,
    likelihood,
    warnings: [
      ...mismatchWarnings(
        calibration,
        groups.map(({ sample }) => sample)
      ),
      ...calibration.warnings.filter(({ code }) =>
        ['unlabelled', 'misfit', 'tail-misfit', 'already-thresholded'].includes(code)
      ),
      ...(settings.removePreparationError
        ? [{ code: 'preparation-removed', message: PREPARATION_ASSUMPTION }]
        : [])
    ]
  }
}
