import { codeChecks } from './codes'
import { estimateChecks } from './estimates'
import { calibrationOf, drawExperiment } from './experiment'
import { jointChecks } from './joint'
import { levelChecks } from './levels'
import { physicsChecks } from './physics'
import { repeatedChecks } from './repeated'
import { repeatChecks } from './repeats'
import { crosstalkChecks, heraldChecks, settingChecks } from './tuning'

/**
 * Each gives { quantity: [interval, truth] }. The interval is null where Softshot declares the quantity undetermined,
 * and the truth is undefined where the experiment has none.
 */
export const CHECKS = {
  codes: codeChecks,
  physics: physicsChecks,
  estimates: estimateChecks,
  repeated: repeatedChecks,
  repeats: repeatChecks,
  joint: jointChecks,
  levels: levelChecks,
  settings: settingChecks,
  heralding: heraldChecks,
  crosstalk: crosstalkChecks
}

/** Null for an experiment outside one of the `regions`. */
export function runExperiment(seed, groups = Object.keys(CHECKS), regions = []) {
  const experiment = drawExperiment(seed)
  if (!regions.every((region) => experiment.regions.includes(region))) return null
  const calibration = calibrationOf(experiment)
  const checks = calibration
    ? groups.flatMap((group) => Object.entries(CHECKS[group](experiment, calibration)))
    : []
  return {
    seed,
    snr: experiment.snr,
    shots: experiment.shots,
    regions: experiment.regions,
    warnings: calibration?.warnings.map(({ code }) => code) ?? null,
    checks: checks.flatMap(([quantity, [interval, truth]]) =>
      truth === undefined
        ? []
        : [
            {
              quantity,
              truth,
              ...(interval && { value: interval.value, low: interval.low, high: interval.high })
            }
          ]
    )
  }
}

/** Differences of rounding are no miss. */
export function isCovered({ low, high, truth }) {
  const slack = 1e-9 * Math.abs(truth) + 1e-300
  return low - slack <= truth && truth <= high + slack
}
