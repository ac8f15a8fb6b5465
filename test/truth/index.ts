import { codeChecks } from './codes'
import { CURVE_CHECKS } from './curves'
import { estimateChecks } from './estimates'
import { calibrationOf, drawExperiment } from './experiment'
import { jointChecks } from './joint'
import { levelChecks } from './levels'
import { physicsChecks } from './physics'
import { repeatedChecks } from './repeated'
import { repeatChecks } from './repeats'
import { tomographyChecks } from './tomography'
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

/** Each draws a whole experiment of its own from the seed, and gives its { regions, warnings, checks }. A curve also gives `isSilentlyWrong`. */
const FITS = { ...CURVE_CHECKS, tomography: tomographyChecks }

const listed = (checks) =>
  checks.flatMap(([quantity, [interval, truth], regions]) =>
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

/** The experiments of this seed that lie in all the `regions`. The group `curves` stands for every model. */
export function runExperiments(seed, groups = Object.keys({ ...CHECKS, ...FITS }), regions = []) {
  const named = groups.flatMap((group) => (group === 'curves' ? Object.keys(CURVE_CHECKS) : group))
  const ofReadout = named.filter((group) => !(group in FITS))
  const fits = named
    .filter((group) => group in FITS)
    .map((fit) => {
      const { checks, ...rest } = FITS[fit](seed)
      return { seed, fit, ...rest, checks: listed(Object.entries(checks)) }
    })
    .filter((result) => regions.every((region) => result.regions.includes(region)))
  return [ofReadout.length > 0 && runExperiment(seed, ofReadout, regions), ...fits].filter(Boolean)
}

/** Null for an experiment outside one of the `regions`. */
function runExperiment(seed, groups, regions) {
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
    checks: listed(checks)
  }
}

/** Differences of rounding are no miss. */
export function isCovered({ low, high, truth }) {
  const slack = 1e-9 * Math.abs(truth) + 1e-300
  return low - slack <= truth && truth <= high + slack
}
