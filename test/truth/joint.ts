// Joint populations and correlators of a few qubits that share the experiment's readout, and its calibration.
import { InputError } from '../../src-core/errors'
import { estimateJointly } from '../../src-core/analyses/populations/joint'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { sum, times } from '../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { sampleOf } from '../support/simulate'
import { sampler } from './experiment'
import { logBetween } from './readouts'

/** Spread over all states, or nearly all in one or two, with others exactly empty. */
export function drawPopulations(random, states) {
  const shape = [0.05, 0.3, 1, 10][random.below(4)]
  const weights = times(states, () => (random.uniform() < 0.2 ? 0 : random.gamma(shape)))
  weights[random.below(states)] += 0.05
  return weights.map((weight) => weight / sum(weights))
}

export function jointChecks({ seed, prepared, readout }, calibration) {
  const random = new Random(seed, 7010)
  const count = 2 + random.below(4)
  const populations = drawPopulations(random, 2 ** count)
  const drawState = indexSampler(populations)
  const states = times(Math.round(logBetween(random, 30, 10_000)), () => drawState(random))
  const bitOf = (state, qubit) => (state >> (count - 1 - qubit)) & 1
  const draws = [sampler(prepared.minus), sampler(prepared.plus)]
  const qubits = times(count, (qubit) => {
    const shots = states.map((state) => draws[bitOf(state, qubit)](random))
    return {
      qubit: String(qubit),
      groups: [{ key: null, sample: sampleOf(shots.map(([x, y]) => (readout.isPlane ? [x, y] : x))) }]
    }
  })
  let group = null
  try {
    group = estimateJointly(
      qubits,
      null,
      times(count, () => calibration),
      DEFAULT_ESTIMATE
    ).groups[0]
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  const state = random.uniform() < 0.5 ? drawState(random) : random.below(2 ** count)
  const product = (which) =>
    sum(
      populations.map((p, each) => which.reduce((signed, qubit) => signed * (2 * bitOf(each, qubit) - 1), p))
    )
  return Object.fromEntries(
    ['thresholded', 'soft'].flatMap((decoder) => [
      [`joint population, ${decoder}`, [group?.populations[state][decoder] ?? null, populations[state]]],
      [`⟨Z₁Z₂⟩, ${decoder}`, [group?.correlators[count][decoder] ?? null, product([0, 1])]],
      [`parity, ${decoder}`, [group?.correlators.at(-1)[decoder] ?? null, product(times(count, Number))]]
    ])
  )
}
