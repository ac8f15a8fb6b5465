import type { Calibration } from '../../calibration/calibration'
import { mismatchWarnings } from '../../calibration/diagnostics/mismatch'
import { estimatedPreparationErrors, PREPARATION_ASSUMPTION } from '../../calibration/preparation'
import { InputError } from '../../errors'
import { areAveraged, averagedEstimate } from '../../estimation/averaged'
import { driftSensitivity } from '../../estimation/drift-sensitivity'
import { perEstimator } from '../../estimation/estimators'
import { conventionOf, inheritedWarnings, requireUsable } from '../../estimation/preconditions'
import { relativeToCalibration } from '../../estimation/relative'
import { sampleEstimator } from '../../estimation/sample-estimate'
import { sampleScorer } from '../../estimation/scored-sample'
import type { EstimateSettings } from '../../estimation/settings'
import { shotSavingOf } from '../../estimation/shot-saving'
import { shotCount, type Group } from '../../shots/sample'
import { mapInterval, type Interval, type Warning } from '../../values'
import type { Estimation, GroupEstimate } from './result'

/** In half-widths of the 95% interval: about 3.5σ, since a sweep has many points. */
const BEYOND = 1.8

/** The soft-decoded estimate stops at ±1, so by itself it hides shots that are purer than the calibration's. */
function beyondCalibration(
  averages: Interval[],
  { removePreparationError }: EstimateSettings,
  isMismatched: boolean
): Warning[] {
  const isBeyond = ({ value, low, high }: Interval): boolean =>
    value - BEYOND * (value - low) > 1 || value + BEYOND * (high - value) < -1
  if (!averages.some(isBeyond)) return []
  const stops = 'The soft-decoded estimate stops at the bound, and its interval there says little.'
  if (isMismatched) {
    const message = `The thresholded average lies well outside [−1, 1]. ${stops} Settle the mismatch with the calibration first.`
    return [{ code: 'beyond-calibration', message }]
  }
  const remedy = removePreparationError
    ? 'Check for drift.'
    : 'If the calibration was prepared less well than the experiment, remove its preparation error.'
  return [
    {
      code: 'beyond-calibration',
      message: `The thresholded average lies well outside [−1, 1], so these shots are purer than the calibration's. ${stops} ${remedy}`,
      ...(!removePreparationError && { hint: { removePreparationError: null } })
    }
  ]
}

function hasPreparationError(calibration: Calibration): boolean {
  const errors = estimatedPreparationErrors(calibration)
  return errors !== null && errors.minus.value + errors.plus.value > 0
}

/** The mismatch of values that scatter too little to be single shots. With another calibration, a drift could do that too. */
function asAverages(mismatch: Warning, isOwnCalibration: boolean): Warning {
  const message = isOwnCalibration
    ? "The values lie between the calibration's clouds, as averages of several shots do. Only the soft average holds for those, so do not use the thresholded or soft-decoded estimates in the exports. Save single shots to use them. If these are single shots, the signal has changed along the sweep, or the qubit leaks."
    : `${mismatch.message} The values may also be averages of several shots, for which only the soft average holds.`
  return { ...mismatch, message }
}

const plusProbabilityOf = (s: Interval): Interval => mapInterval(s, (each) => (1 + each) / 2)

/** The three estimates of s = ⟨σz⟩ for each group, with intervals that include the calibration's uncertainty. */
export function estimate(
  groups: Group[],
  by: string | null,
  calibration: Calibration,
  settings: EstimateSettings,
  isOwnCalibration = false
): Omit<Estimation, 'unit'> {
  requireUsable(groups, calibration)
  const samples = groups.map(({ sample }) => sample)
  const scored = samples.map(sampleScorer(calibration, samples))
  const mismatch = mismatchWarnings(
    calibration,
    scored.map(({ fine }) => fine)
  )
  const seemAveraged = mismatch.length > 0 && areAveraged(samples, calibration)
  const isAveraged = seemAveraged && isOwnCalibration
  if (isAveraged && settings.removePreparationError)
    throw new InputError(
      'The values are averages of several shots, which hide the preparation error, so it cannot be removed. Estimate relative to the prepared states.'
    )
  const results = scored.map(sampleEstimator(calibration, settings.removePreparationError)).map((each, i) =>
    isAveraged
      ? {
          ...each,
          shotsSaved: 0,
          estimates: { ...each.estimates, softAverage: averagedEstimate(samples[i], calibration) }
        }
      : each
  )
  // Adding zero turns −0 into 0.
  const signed = (s: number): number => (settings.flipSign ? -s : s) + 0
  const curve = groups.length === 1 && !isAveraged ? results[0].curve() : null
  const purified =
    !settings.removePreparationError && !isAveraged && hasPreparationError(calibration)
      ? scored.map(sampleEstimator(calibration, true)).map(({ estimates }) => estimates.softDecoded)
      : null
  const drift = isAveraged ? null : driftSensitivity(calibration)
  const estimated = results.map(({ estimates, shotsSaved }, i): GroupEstimate => ({
    key: groups[i].key,
    shots: shotCount(groups[i].sample),
    ...perEstimator((estimator) => mapInterval(estimates[estimator], signed)),
    plusProbability: perEstimator((estimator) => plusProbabilityOf(estimates[estimator])),
    shotsSaved,
    ...(purified && {
      preparationRemoved: {
        softDecoded: mapInterval(purified[i], signed),
        plusProbability: plusProbabilityOf(purified[i])
      }
    }),
    ...(drift && { driftShift: signed(drift.shiftAt(estimates.softDecoded.value)) })
  }))
  const shotSaving =
    isAveraged || calibration.frame.binary
      ? null
      : shotSavingOf(estimated.map((each, i) => ({ ...each, savingErrors: results[i].savingErrors() })))
  return {
    settings,
    by,
    convention: conventionOf(settings.flipSign),
    groups: estimated,
    ...(shotSaving && { shotSaving }),
    ...(isAveraged && { isAveraged }),
    relativeTo: settings.removePreparationError ? 'pure-states' : 'prepared-states',
    ...(drift && { driftOffset: drift.offset }),
    likelihood:
      curve && settings.flipSign
        ? { s: curve.s.map(signed).reverse(), logLikelihood: curve.logLikelihood.toReversed() }
        : curve,
    warnings: [
      ...mismatch.map((warning) => (seemAveraged ? asAverages(warning, isOwnCalibration) : warning)),
      ...beyondCalibration(
        results.map(({ estimates }) => estimates.thresholdedAverage),
        settings,
        mismatch.length > 0
      ),
      ...relativeToCalibration(estimated),
      ...inheritedWarnings(calibration),
      ...(settings.removePreparationError
        ? [{ code: 'preparation-removed', message: PREPARATION_ASSUMPTION }]
        : [])
    ]
  }
}
