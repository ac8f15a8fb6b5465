import { InputError } from '../errors'
import { requireInRange } from '../limits'
import { formatCount } from '../numbers'
import { FEWEST_SHOTS, requireEnoughShots, type CalibrationData } from '../shots/calibration-data'
import { perState, progressBetween, type ReportProgress } from '../values'
import { calibrate } from './calibrate'
import type { Calibration, FitSettings } from './calibration'
import { heldOutBits } from './held-out-bits'
import { heraldingOf, heraldOdds, heraldWarnings, keptUpTo, limitFor, oddsAgainstGround } from './heralding'

export function isHeralded({ samples }: CalibrationData): boolean {
  return Object.values(samples).some(({ herald }) => herald !== undefined)
}

/** Calibrates on all shots, judges each herald with that, and calibrates again on the shots that are kept. */
export function calibrateHeralded(
  data: CalibrationData,
  settings: FitSettings,
  report: ReportProgress = () => {}
): Calibration {
  if (settings.heraldKeep !== undefined) requireInRange('heraldKeep', settings.heraldKeep)
  requireEnoughShots(data)
  const { samples } = data
  if ('unlabelled' in samples)
    throw new InputError('Heralding needs shots with state labels. Give the labels, or leave the herald out.')
  const first = calibrate(data, settings, progressBetween(report, 0, 0.5))
  const oddsOf = oddsAgainstGround(first, first.shots.minus + first.shots.plus)
  const odds = perState((state) => heraldOdds(samples[state], oddsOf))
  const limit = limitFor(odds, settings.heraldKeep)
  const kept = perState((state) => keptUpTo(samples[state], odds[state], limit))
  const warnings = heraldWarnings(odds)
  const fewest = Math.min(kept.minus.x.length, kept.plus.x.length)
  if (fewest < FEWEST_SHOTS) {
    throw new InputError(
      `Heralding leaves only ${formatCount(fewest)} shots of one state. ${warnings[0]?.message ?? 'Keep a larger share, or take more shots.'}`,
      { hint: { herald: null } }
    )
  }
  const third = samples.third && keptUpTo(samples.third, heraldOdds(samples.third, oddsOf), limit)
  const calibration = calibrate(
    { ...data, samples: { ...kept, ...(third?.x.length && { third }) } },
    settings,
    progressBetween(report, 0.5, 1)
  )
  const { minus, plus } = calibration.shots
  return {
    ...calibration,
    shots: { ...calibration.shots, heraldedOut: first.shots.minus + first.shots.plus - minus - plus },
    heralding: heraldingOf(odds, heldOutBits(samples, first.frame, settings.seed), limit),
    warnings: [...warnings, ...calibration.warnings]
  }
}
