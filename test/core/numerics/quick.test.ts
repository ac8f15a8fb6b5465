import { expect, test } from 'vitest'
import { linearSpace, quantiles, times } from '../../../src-core/numerics/arrays'
import { logRatio, quickExp } from '../../../src-core/numerics/quick'
import { Random } from '../../../src-core/numerics/random'
import { Recent } from '../../../src-core/numerics/recent'
import { normalCdf, quickNormalCdf } from '../../../src-core/numerics/special'

test.each([
  ['exp', quickExp, Math.exp, 70, 2e-13],
  ['normal distribution', quickNormalCdf, normalCdf, 14, 1e-11],
  ['logarithm', (x) => logRatio(3 + x, 3), (x) => Math.log1p((3 + x - 3) / 3), 0.4, 1e-10]
])('the quick %s keeps its bound', (_, quick, exact, reach, bound) => {
  const errors = linearSpace(-reach, reach, 50_000).map((x) => Math.abs(quick(x) / exact(x) - 1))
  expect(Math.max(...errors)).toBeLessThan(bound)
})

test('the quick functions pass on infinities and NaN', () => {
  expect([-Infinity, Infinity, NaN].map(quickExp)).toEqual([0, Infinity, NaN])
  expect([-Infinity, Infinity, NaN].map(quickNormalCdf)).toEqual([0, 1, NaN])
})

test('a few quantiles are those of the sorted values, with any NaN last', () => {
  const random = new Random(1)
  const values = times(100, () => random.normal())
  const sorted = values.toSorted((a, b) => a - b)
  expect(quantiles(values, null, [0.9, 0, 0.5])).toEqual([sorted[90], sorted[0], sorted[50]])
  expect(quantiles([NaN, 3, 1, 2], null, [0, 0.5, 1])).toEqual([1, 3, NaN])
})

test('a result is computed again only for other numbers, or once it is forgotten', () => {
  const recent = new Recent(2)
  let calls = 0
  const asked = [
    [1, 2],
    [1, 3],
    [1, 2],
    [0, 0],
    [1, 2]
  ]
  expect(asked.map((numbers) => recent.of(numbers, () => ++calls))).toEqual([1, 2, 1, 3, 4])
})
