import type { Random } from '../../src-core/numerics/random'
import { otherState, type Pair, type State } from '../../src-core/values'

// Shot-by-shot physics for the examples and the tests. None of it uses the models' density formulas.

export interface DecayPhysics {
  mean: Pair<number>
  sigma: number
  /** Integration time over T₁. */
  decayRate: number
  preparationError: Pair<number>
}

export function prepare(state: State, error: Pair<number>, random: Random): State {
  return random.uniform() < error[state] ? otherState(state) : state
}

export function simulateDecayShot(
  { mean, sigma, decayRate, preparationError }: DecayPhysics,
  state: State,
  random: Random
): number {
  const excitedFor =
    prepare(state, preparationError, random) === 'plus' ? Math.min(1, random.exponential() / decayRate) : 0
  return mean.minus + excitedFor * (mean.plus - mean.minus) + sigma * random.normal()
}

export interface CountPhysics {
  mean: Pair<number>
  /** The rate of leaving each state, in inverse windows. */
  switchRate: Pair<number>
  preparationError: Pair<number>
}

export function simulateCounts(
  { mean, switchRate, preparationError }: CountPhysics,
  state: State,
  random: Random
): number {
  let expected = 0
  for (let left = 1, now = prepare(state, preparationError, random); left > 0; now = otherState(now)) {
    const dwell = Math.min(left, random.exponential() / switchRate[now])
    expected += dwell * mean[now]
    left -= dwell
  }
  return random.poisson(expected)
}
