import { describe, expect, test } from 'vitest'
import { dot, sum, times } from '../../../src-core/numerics/arrays'
import { binCentres, binTotals, cumulative, pool } from '../../../src-core/numerics/bins'
import { Random } from '../../../src-core/numerics/random'

describe('bins', () => {
  test('totals keep empty bins, and leave out items beyond them', () => {
    const bins = [2, 0, 2, -1, 4, NaN]
    expect(binTotals(6, 4, (i) => bins[i])).toEqual([1, 0, 2, 0])
    expect(binTotals(6, 4, (i) => bins[i], [1, 2, 3, 4, 5, 6])).toEqual([2, 0, 4, 0])
  })

  test('a pool lists the bins with any weight in order, negative ones too', () => {
    const pooled = pool(5, (i) => [7, -3, 7, 1, 2][i], [1, 2, 3, 0, 4])
    expect(pooled.bins).toEqual([-3, 2, 7])
    expect(pooled.weights).toEqual([2, 4, 4])
    expect(pooled.means([10, 20, 30, 40, 50])).toEqual([20, 50, 25])
    expect(pool(0, () => 0).bins).toEqual([])
  })

  test.each([1, 2, 3])('pooling keeps the total weight and the mean (seed %i)', (seed) => {
    const random = new Random(seed)
    const [values, weights] = [times(500, () => random.normal()), times(500, () => random.uniform())]
    const pooled = pool(500, (i) => Math.floor(4 * values[i]), weights)
    const means = pooled.means(values)
    expect(sum(pooled.weights)).toBeCloseTo(sum(weights), 9)
    expect(dot(means, pooled.weights)).toBeCloseTo(dot(values, weights), 9)
    expect(means.map((mean) => Math.floor(4 * mean))).toEqual(pooled.bins)
  })

  test('centres lie between the edges, and cumulative weights on them', () => {
    expect(binCentres([0, 1, 4])).toEqual([0.5, 2.5])
    expect(cumulative([2, 0, 3])).toEqual([0, 2, 2, 5])
  })
})
