import { expect, test } from 'vitest'
import { gramMatrix } from '../../../src-core/numerics/linear-algebra'
import { dot, quantiles } from '../../../src-core/numerics/arrays'
import { binomialInterval } from '../../../src-core/numerics/intervals'
import { findRoot, minimise } from '../../../src-core/numerics/optimise'
import { gaussLegendre } from '../../../src-core/numerics/quadrature'
import { chiSquarePValue, pairedPValue, poissonPValue } from '../../../src-core/numerics/significance'
import { logAddExp, softPlus } from '../../../src-core/numerics/elementary'
import { normalCdf, normalQuantile } from '../../../src-core/numerics/special'
import { expectWithin } from './closeness'

// The expected values in the two tables are from SciPy 1.17.

test.each([
  [normalCdf, [-30], 4.906713927e-198],
  [normalCdf, [-2], 0.022750131948],
  [normalQuantile, [1e-10], -6.3613409024],
  [chiSquarePValue, [20, 7], 0.0055696830729],
  [chiSquarePValue, [300, 12], 4.695957896e-57],
  [poissonPValue, [10, 3], 0.0011024881301],
  [pairedPValue, [5, 20], 0.0040773153305],
  [pairedPValue, [6, 0], 0.03125],
  [pairedPValue, [450, 550], 0.001730536085]
])('%o of %j', (f, inputs, truth) => {
  expectWithin(f(...inputs), truth, 1e-9)
})

test.each([
  [1, 10, 0.0178762131, 0.4041500268],
  [920, 1000, 0.901533561, 0.9352519619],
  [7, 100_000, 0.000033909, 0.0001444987],
  [0, 100, 0, 0.0362166926],
  [100, 100, 0.9637833074, 1]
])('the binomial interval of %d in %d', (hits, trials, low, high) => {
  expect(binomialInterval(hits, trials)).toEqual({
    value: hits / trials,
    low: expect.closeTo(low, 9),
    high: expect.closeTo(high, 9)
  })
})

test('sums of exponentials neither overflow nor lose a zero', () => {
  expect([softPlus(1e4), logAddExp(1e4, 1e4), logAddExp(-Infinity, -Infinity)]).toEqual([
    1e4,
    1e4 + Math.LN2,
    -Infinity
  ])
})

test('the quadrature is exact to degree 15', () => {
  const { nodes, weights } = gaussLegendre(1)
  expectWithin(
    dot(
      nodes.map((x) => x ** 15),
      weights
    ),
    1 / 16,
    1e-13
  )
})

test("the optimisers find the floor of Rosenbrock's valley and a root", () => {
  expectWithin(
    minimise(([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2, [-1.2, 1], [0.5, 0.5]).point,
    [1, 1],
    1e-4
  )
  expectWithin(findRoot(Math.cos, 3, 0), Math.PI / 2, 1e-12)
})

test('weighted quantiles equal those of the repeated values', () => {
  const levels = [0, 0.3, 0.5, 0.9, 1]
  expect(quantiles([5, 1, 9, 3], [2, 1, 0, 3], levels)).toEqual(quantiles([5, 5, 1, 3, 3, 3], null, levels))
})

test.each([1, 4, 5, 11])('the Gram matrix of %i rows has every scalar product', (count) => {
  const rows = Array.from({ length: count }, (_, row) =>
    new Float64Array(9).map((_, i) => ((row + 2) * i * i) % 7)
  )
  const product = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0)
  expect(gramMatrix(rows)).toEqual(rows.map((a) => rows.map((b) => product(a, b))))
})
