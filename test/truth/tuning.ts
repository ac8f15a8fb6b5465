// What tunes a readout: the best of a sweep, heralding and crosstalk. Each draws Gaussian readouts of its own.
import { crosstalkOf } from '../../src-core/analyses/crosstalk/find'
import { calibrateHeralded } from '../../src-core/calibration/from-heralded'
import { meritsOf, tuningOf } from '../../src-core/analyses/tuning/tasks'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { normalCdf, normalQuantile } from '../../src-core/numerics/special'
import { perState } from '../../src-core/values'
import { fit, gaussian, sampleOf, simulate } from '../support/simulate'
import { between, logBetween, sometimes } from './readouts'

const signal = { names: ['O'], unit: '' }
const MOST_SHOTS = 20_000

/** A set of settings counts as an interval that holds 1 if the truly best is among them. */
const holding = (isIn) => ({ value: 1, low: Number(isIn), high: Number(isIn) })

export function settingChecks({ seed, snr, shots, isLabelled }) {
  if (!isLabelled) return {}
  const random = new Random(seed, 7030)
  const count = 3 + random.below(4)
  const [best, fall] = [random.below(count), logBetween(random, 0.002, 0.1)]
  const measured = times(count, (key) => {
    const mean = Math.sqrt(snr) / (1 + fall * (key - best) ** 2)
    const calibration = fit(simulate(gaussian(mean), Math.min(shots, MOST_SHOTS), seed + 1e6 * key))
    return { point: { qubit: null, name: 'setting', unit: '', key }, ...meritsOf(calibration) }
  })
  const [tuning] = tuningOf(measured).qubits
  return Object.fromEntries(
    ['thresholded', 'soft'].map((decoder) => [
      `best setting, ${decoder}`,
      [tuning.best && holding(tuning.asGood[decoder].includes(best)), 1]
    ])
  )
}

export function heraldChecks({ seed, snr, shots, isLabelled }) {
  if (!isLabelled) return {}
  const random = new Random(seed, 7040)
  const [mean, thermal] = [Math.sqrt(snr), logBetween(random, 0.005, 0.2)]
  const samples = perState((_, flip) => {
    const starts = times(Math.min(shots, MOST_SHOTS), () => Number(random.uniform() < thermal))
    const read = (states) => sampleOf(states.map((state) => (2 * state - 1) * mean + random.normal()))
    return { ...read(starts.map((start) => start ^ flip)), herald: read(starts) }
  })
  try {
    const { heralding, threshold, warnings } = calibrateHeralded(
      { signal, samples, skipped: 0 },
      { model: 'auto', seed: 1 }
    )
    const { kept, error } = heralding.curve[random.below(heralding.curve.length)]
    // The best herald keeps the lowest signals.
    let cut = normalQuantile(Math.min(kept, 1 - 1e-9)) - mean
    for (let i = 0; i < 60; i++)
      cut += kept - (1 - thermal) * normalCdf(cut + mean) - thermal * normalCdf(cut - mean)
    const excited =
      kept === 1 ? thermal : Math.max((thermal * normalCdf(cut - mean)) / kept, 1 - (1 - thermal) / kept)
    const overlap = (normalCdf(-mean - threshold.value) + normalCdf(threshold.value - mean)) / 2
    const isNoise = warnings.some(({ code }) => code === 'indistinguishable')
    return { 'error by share kept': [isNoise ? null : error, excited + (1 - 2 * excited) * overlap] }
  } catch (error) {
    if (error instanceof InputError) return { 'error by share kept': [null, 0] }
    throw error
  }
}

/** Two qubits in all four states. The second moves the first's signal by `shift` of its states' distance, and `both` flips both. */
export function jointCalibration(random, { mean, shift = 0, both = 0, shots }) {
  const labels = times(shots, (i) => [(i >> 1) & 1, i & 1])
  const values = labels.map((states) => {
    const flip = Number(random.uniform() < both)
    return states.map(
      (state, qubit) =>
        (2 * (state ^ flip) - 1 + (qubit === 0 ? shift * (2 * states[1] - 1) : 0)) * mean + random.normal()
    )
  })
  const next = [0, 0, 0, 0]
  return times(2, (qubit) => ({
    qubit: 'ab'[qubit],
    signal,
    skipped: 0,
    sequence: Int32Array.from(labels, (states) => 2 * next[2 * qubit + states[qubit]]++ + states[qubit]),
    samples: perState((_, state) =>
      sampleOf(values.filter((_, i) => labels[i][qubit] === state).map((shot) => shot[qubit]))
    )
  }))
}

export function crosstalkChecks({ seed, snr, shots, isLabelled }) {
  if (!isLabelled) return {}
  const random = new Random(seed, 7050)
  const shift = sometimes(random, 0.7, 0.005, 0.1) * Math.sign(between(random, -1, 1))
  const found = crosstalkOf(
    jointCalibration(random, { mean: Math.sqrt(snr), shift, shots: 2 * Math.min(shots, MOST_SHOTS) }),
    1
  )
  const influence = (qubit) => found?.influences.find((each) => each.qubit === qubit)
  return {
    'shift by a neighbour': [influence('a')?.along ?? null, shift],
    'change in P(+) by a neighbour': [influence('b')?.bias ?? null, 0],
    'correlated errors': [found?.sharedErrors[0]?.bias ?? null, 0]
  }
}
