import { expect, test } from 'vitest'
import { dot, times } from '../../../src-core/numerics/arrays'
import { levenbergMarquardt, sumOfSquares } from '../../../src-core/numerics/levenberg-marquardt'
import { cholesky, gramMatrix, inverse, product, solve } from '../../../src-core/numerics/linear-algebra'
import { profileEnd, RISE_95 } from '../../../src-core/numerics/profile-likelihood'
import { Random } from '../../../src-core/numerics/random'

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits))
const FREE = [-Infinity, Infinity]
const EXACT = { iterations: 200, tolerance: 1e-14 }

test.each([1, 2, 5, 12])('solving and inverting undo a positive definite matrix of size %i', (size) => {
  const random = new Random(size)
  const matrix = gramMatrix(times(size, () => new Float64Array(size + 3).map(() => random.uniform() - 0.5)))
  const x = times(size, () => random.uniform())
  expect(solve(matrix, product(matrix, x))).toEqual(closeTo(x, 9))
  expect(product(inverse(matrix), product(matrix, x))).toEqual(closeTo(x, 9))
})

test('an indefinite matrix is recognised, and its pivots give its determinant', () => {
  const matrix = [
    [1, 2],
    [2, 1]
  ]
  expect([cholesky(matrix).pivots, inverse(matrix)]).toEqual([[1, -3], null])
})

const valley = sumOfSquares(([x, y]) => Float64Array.of(1 - x, 10 * (y - x * x)))

test.each([
  [
    [FREE, FREE],
    [1, 1]
  ],
  [
    [[-2, 0.5], FREE],
    [0.5, 0.25]
  ],
  [
    [[2, 3], FREE],
    [2, 4]
  ]
])("least squares finds the floor of Rosenbrock's valley within %j", (bounds, floor) => {
  const fit = levenbergMarquardt(valley, [-1.2, 1], { bounds, ...EXACT })
  expect(fit).toMatchObject({ point: closeTo(floor, 4), hasConverged: true })
})

test('a fit says when it has not converged', () => {
  const options = { bounds: [FREE, FREE], ...EXACT }
  expect(levenbergMarquardt(valley, [-1.2, 1], { ...options, iterations: 2 }).hasConverged).toBe(false)
  expect(levenbergMarquardt(valley, [NaN, 1], options).hasConverged).toBe(false)
})

test('a straight line gets the textbook slope and variance, even beside a parameter without effect', () => {
  const [x, y] = [
    [-2, -1, 0, 1, 2],
    [0.1, 0.9, 2.2, 2.8, 4.1]
  ]
  const cost = sumOfSquares(([offset, slope]) =>
    Float64Array.from(x, (at, i) => (offset + slope * at - y[i]) / 0.1)
  )
  const { point } = levenbergMarquardt(cost, [0, 0, 7], { bounds: [FREE, FREE, FREE], ...EXACT })
  expect(point).toEqual(closeTo([2.02, dot(x, y) / dot(x, x), 7], 7))
  expect(inverse(cost(point.slice(0, 2)).expansion().curvature)[1][1]).toBeCloseTo(0.01 / dot(x, x), 8)
})

const endOf = (riseAt, firstStep, furthest) =>
  profileEnd({
    start: { fit: null, rise: 0 },
    refit: (distance) => ({ fit: null, distance, rise: riseAt(distance) }),
    ...{ firstStep, furthest, tolerance: 1e-6, mostFits: 60 }
  }).distance

test.each([1e-3, 1, 1e3])(
  'the profile of a Poisson mean ends where it should, from a first step of %d',
  (step) => {
    const riseAt = (mean) => mean - 3 - 3 * Math.log(mean / 3)
    expect(riseAt(3 + endOf((distance) => riseAt(3 + distance), step))).toBeCloseTo(RISE_95, 5)
    expect(riseAt(3 - endOf((distance) => riseAt(3 - distance), step, 3))).toBeCloseTo(RISE_95, 5)
  }
)

test('a profile that stays low ends at the limit of its quantity', () => {
  expect(endOf((distance) => distance ** 2, 0.1, 0.9)).toBe(0.9)
})

test.each([0.01, 1, 300])(
  'a few fits reach the end from a first step of %d, though a soft penalty falls short',
  (firstStep) => {
    const { tried } = profileEnd({
      start: { fit: null, rise: 0 },
      refit(target, from) {
        const stiffness = 9 / (target - from.distance) ** 2
        const distance = (target * stiffness) / (stiffness + 1)
        return { fit: null, distance, rise: RISE_95 * distance ** 2 }
      },
      ...{ firstStep, tolerance: 0.04, mostFits: 7 }
    })
    expect(Math.abs(tried.at(-1).distance - 1)).toBeLessThan(0.04)
  }
)
