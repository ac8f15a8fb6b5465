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

/** These draw readouts of their own. Of the experiment they take only its SNR and number of shots, so no other region applies. */
const WITH_OWN_READOUT = ['levels', 'settings', 'heralding', 'crosstalk']

/** Null for an experiment outside one of the `regions`. */
export function runExperiment(seed, groups = Object.keys(CHECKS), regions = []) {
  const experiment = drawExperiment(seed)
  if (!regions.every((region) => experiment.regions.includes(region))) return null
  const isOwn = (group) => WITH_OWN_READOUT.includes(group)
  const calibration = groups.every(isOwn) ? undefined : calibrationOf(experiment)
  const checks = groups
    .filter((group) => calibration || isOwn(group))
    .flatMap((group) =>
      Object.entries(CHECKS[group](experiment, calibration)).map((check) => [
        ...check,
        isOwn(group) ? experiment.scale : undefined
      ])
    )
  return {
    seed,
    snr: experiment.snr,
    shots: experiment.shots,
    regions: experiment.regions,
    warnings: calibration === null ? null : (calibration?.warnings.map(({ code }) => code) ?? []),
    checks: checks.flatMap(([quantity, [interval, truth], regions]) =>
      truth === undefined
        ? []
        : [
            {
              quantity,
              truth,
              regions,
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
