import { expect, test } from 'vitest'
import { rankedAt, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { drawBatch } from '../../../src-core/traces/drawing'
import { Backward } from '../../../src-core/traces/model/backward'
import { transitionsOf } from '../../../src-core/traces/model/chain'
import { fitModel } from '../../../src-core/traces/model/fit'
import { odds } from '../../../src-core/traces/model/odds'
import { Paths } from '../../../src-core/traces/model/paths'
import * as T from '../../support/traces'

const CHAIN = { kind: 'tunnelling', rates: [0.05, 0.3, 0.2] }

/** Every path of the chain, with its likelihood given its first state. */
function everyPath(evidence) {
  const step = transitionsOf(CHAIN)
  return times(3 ** evidence.length, (code) => {
    const states = times(evidence.length, (t) => Math.floor(code / 3 ** t) % 3)
    const factor = (state, t) =>
      (t ? step[3 * states[t - 1] + state] : 1) * (state === 1 ? Math.exp(evidence[t]) : 1)
    return { states, likelihood: states.map(factor).reduce((a, b) => a * b) }
  })
}

test('the table of odds keeps its bound, and ends at ±40', () => {
  const random = new Random(1)
  const errors = times(20_000, () => 80 * random.uniform() - 40).map((x) => Math.log(odds(x)) - x)
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1.0001 * 2 ** -15)
  for (const x of [41, 2 ** 18, 1e300, Infinity])
    for (const sign of [1, -1]) expect(Math.log(odds(sign * x))).toBeCloseTo(40 * sign, 3)
})

// The strong evidence makes the recursions rescale.
test.each([1, 2, 3, 4, 5, 6, 9].flatMap((length) => [0, 37].map((mean) => [length, mean])))(
  'on %i samples with evidence near %i, the recursions give the sums over all paths',
  (length, mean) => {
    const random = new Random(length)
    const evidence = new Float64Array(length).map(() => mean + 4 * random.uniform() - 2)
    const all = everyPath(evidence)
    const from = times(3, (first) => sum(all.map((path) => (path.states[0] === first) * path.likelihood)))
    const own = new Backward(CHAIN, 2, new Float64Array(length).fill(1)).of(evidence.map((x) => (x - 1) / 2))
    for (const state of [1, 2])
      expect(Math.log(own[state] / own[0])).toBeCloseTo(Math.log(from[state] / from[0]), 3)

    const [prior, paths] = [[0.3, 0.1, 0.6], new Paths(CHAIN, length)]
    const whole = sum(from.map((each, state) => each * prior[state]))
    const meanOf = (count) =>
      sum(all.map(({ states, likelihood }) => prior[states[0]] * likelihood * count(states))) / whole
    expect(paths.trace(evidence, prior)).toBeCloseTo(Math.log(whole), 3)
    paths.high.forEach((chance, t) =>
      expect(chance).toBeCloseTo(
        meanOf((states) => states[t] === 1),
        3
      )
    )
    for (const state of [0, 1, 2]) {
      const steps = (states) => states.slice(1).filter((_, t) => states[t] === state)
      expect(paths.visits[state]).toBeCloseTo(
        meanOf((states) => steps(states).length),
        3
      )
      const leaving = meanOf((states) => steps(states).filter((next) => next !== state).length)
      expect(paths.departures[state]).toBeCloseTo(leaving, 3)
    }
  }
)

test('a fit ends at rest: further rounds leave its rates where they are', () => {
  const readout = T.spinCase({ length: 200 })
  for (const seed of [1, 2, 3]) {
    const sources = [0, 1].map((state) => T.drawTraces(readout, 1500, state, 2 * seed + state).traces)
    const fitting = fitModel(drawBatch(sources, new Random(seed)))
    const { rates } = fitting.model.chain
    for (let round = 0; round < 3; round++) {
      fitting.round(3000)
      // A fifth of the standard error from 1500 pulses.
      for (const state of [1, 2])
        expect(Math.abs(fitting.model.chain.rates[state] / rates[state] - 1)).toBeLessThan(0.005)
    }
  }
})

test('selection finds the value that sorting puts at each rank, ties included', () => {
  const random = new Random(2)
  const values = new Float64Array(41).map(() => random.below(12))
  expect(values.map((_, rank) => rankedAt(values.slice(), rank))).toEqual(values.toSorted())
})
