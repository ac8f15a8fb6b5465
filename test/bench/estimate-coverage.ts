// How often the 95% intervals on s hold the truth, on simulated shots. Every trial has a calibration of its own.
// Usage: node scripts/run.ts test/bench/estimate-coverage.ts [CASE...]
import { estimate } from '../../src-core/estimation/estimate'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { ESTIMATORS } from '../../src-core/estimation/estimators'
import { linearSpace, sum, times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import {
  counts,
  decay,
  fit,
  gaussian,
  histograms,
  inPlane,
  mixed,
  sampleOf,
  simulate
} from '../support/simulate'

const SMALL = { shots: 200, calibrations: 400, repeats: 2 }
const MEDIUM = { shots: 1000, calibrations: 200, repeats: 3 }
const LARGE = { shots: 20_000, calibrations: 100, repeats: 16 }

// `shots` is a state, in the calibration. `repeats` is the number of experiments for each calibration and s.
const CASES = {
  'r1-small': { ...SMALL, source: gaussian(1) },
  'r1-large': { ...LARGE, source: gaussian(1) },
  'r4-small': { ...SMALL, source: gaussian(2) },
  'r4-large': { ...LARGE, source: gaussian(2) },
  iq: { ...MEDIUM, source: inPlane(gaussian(1)) },
  decay: { ...MEDIUM, source: decay() },
  counts: { ...MEDIUM, source: counts() },
  histogram: {
    ...LARGE,
    source: gaussian(1),
    calibrate: (source, shots, seed) => fit(histograms(simulate(source, shots, seed), linearSpace(-7, 7, 29)))
  },
  unlabelled: {
    ...MEDIUM,
    calibrations: 150,
    source: gaussian(1.5),
    calibrate: (source, shots, seed) =>
      fit({ unlabelled: simulate(mixed(source, 0.4), 2 * shots, seed).plus }, 'auto', { plusPeak: 'high' })
  },
  'preparation-removed': {
    ...MEDIUM,
    source: gaussian(2),
    calibrate: (_, shots, seed) => fit(simulate(gaussian(2, { minus: 0.02, plus: 0.06 }), shots, seed)),
    settings: { ...DEFAULT_ESTIMATE, removePreparationError: true }
  }
}
const TRUE_S = [-1, -0.9, -0.5, 0, 0.5, 0.9, 1]
const EXPERIMENT_SHOTS = 1000

const fromLabelled = (source, shots, seed) => fit(simulate(source, shots, seed))

function trial({ source, shots, repeats, calibrate = fromLabelled, settings = DEFAULT_ESTIMATE }, seed) {
  const random = new Random(seed, 1)
  const experiment = (s) => sampleOf(times(EXPERIMENT_SHOTS, () => mixed(source, (1 + s) / 2)(null, random)))
  const groups = TRUE_S.flatMap((s) => times(repeats, () => ({ key: s, sample: experiment(s) })))
  return estimate(groups, 's', calibrate(source, shots, seed), settings)
}

/** Experiments that share a calibration are correlated, so the standard error comes from whole trials. */
function coverage(trials, estimator, values) {
  const shares = trials.map(({ groups }) => {
    const chosen = groups.filter(({ key }) => values.includes(key))
    return (
      chosen.filter(({ key, [estimator]: { low, high } }) => low <= key && key <= high).length / chosen.length
    )
  })
  const mean = sum(shares) / shares.length
  const error = Math.sqrt(sum(shares.map((share) => (share - mean) ** 2))) / shares.length
  return `${(100 * mean).toFixed(1)} ± ${(100 * error).toFixed(1)}`
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  if (!(name in CASES)) throw new Error(`Choose cases from ${Object.keys(CASES).join(', ')}.`)
  const trials = times(CASES[name].calibrations, (i) => trial(CASES[name], i + 1))
  const row = (values) => Object.fromEntries(ESTIMATORS.map((each) => [each, coverage(trials, each, values)]))
  const alarms = trials.filter(({ warnings }) => warnings.some(({ code }) => code === 'calibration-mismatch'))
  console.log(`${name}: coverage in %; ${alarms.length} false mismatch warnings in ${trials.length} sweeps`)
  console.table({
    ...Object.fromEntries(TRUE_S.map((s) => [`s = ${s}`, row([s])])),
    '|s| < 1': row(TRUE_S.filter((s) => Math.abs(s) < 1)),
    '|s| = 1': row([-1, 1])
  })
}
