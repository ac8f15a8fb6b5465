import { expect, test } from 'vitest'
import { aliasTable, drawOutcome } from '../../../src-core/numerics/alias-table'
import { sum, times } from '../../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../../src-core/numerics/random'
import { expectBinomial, expectWithin } from './closeness'

const DRAWS = 40_000

test('a seed and a stream fix the sequence, and any other pair gives another', () => {
  const words = (seed, stream) => {
    const random = new Random(seed, stream)
    return times(4, () => random.word()).join()
  }
  expect(words(5, 2)).toBe(words(5, 2))
  expect(
    new Set([0, 1, 2, 2 ** 32 - 1].flatMap((seed) => times(50, (stream) => words(seed, stream)))).size
  ).toBe(200)
})

test.each([
  ['uniform', [], 0.5, 1 / 12],
  ['normal', [], 0, 1],
  ['exponential', [], 1, 1],
  ['gamma', [0.5], 0.5, 0.5],
  ['gamma', [7.3], 7.3, 7.3],
  ['binomial', [10, 0.3], 3, 2.1],
  ['binomial', [1e6, 0.01], 1e4, 9900],
  ['poisson', [0.5], 0.5, 0.5],
  ['poisson', [1000], 1000, 1000]
])('%s(%j) has the right mean and variance', (law, parameters, mean, variance) => {
  const random = new Random(3)
  const offsets = times(DRAWS, () => random[law](...parameters) - mean)
  expect(Math.abs(sum(offsets))).toBeLessThan(4 * Math.sqrt(DRAWS * variance))
  expectWithin(sum(offsets.map((offset) => offset ** 2)) / DRAWS, variance, 0.06)
})

test('a binomial with p = 0 or 1 is certain', () => {
  const random = new Random(1)
  expect([random.binomial(1000, 0), random.binomial(1000, 1)]).toEqual([0, 1000])
})

test('both samplers follow their weights and never draw a weight of zero', () => {
  const weights = [3, 0, 0.01, 5, 1.99]
  const table = aliasTable(weights)
  for (const draw of [indexSampler(weights), (random) => drawOutcome(table, random.word())]) {
    const random = new Random(4)
    const counts = weights.map(() => 0)
    for (let i = 0; i < DRAWS; i++) counts[draw(random)]++
    weights.forEach((weight, i) => expectBinomial(counts[i], DRAWS, weight / 10))
    expect(counts[1]).toBe(0)
  }
})

test('an alias table keeps a tail of 10⁻⁸', () => {
  const { cut, outcome, mask } = aliasTable([0.7, 1e-8, 0.3 - 1e-8])
  const words = cut.map(
    (own, column) => +(outcome[2 * column + 1] === 1) * own + +(outcome[2 * column] === 1) * (mask + 1 - own)
  )
  expectWithin(sum(words) / 2 ** 32, 1e-8, 0.02)
})
