import { expect, test } from 'vitest'
import { distanceOf } from '../../../src-core/codes/distance'
import { pairedRatio, perRound, pooledPerRound, suppression } from '../../../src-core/codes/statistics'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'

const holds = (interval, truth) => !interval || (interval.low <= truth && truth <= interval.high)
const shareOf = (count, trial) => times(count, trial).filter(Boolean).length / count
const overRounds = (error, rounds) => (1 - (1 - 2 * error) ** rounds) / 2

test('the error per round undoes the parity of flips over the rounds', () => {
  expect(perRound(2 * 0.1 * 0.9, 2)).toBeCloseTo(0.1, 12)
  expect([perRound(0, 5), perRound(0.6, 5)]).toEqual([0, 0.5])
})

test.each([
  [300, 100, 700],
  [10, 3, 20],
  [200, 5, 8]
])('the paired ratio covers its truth with %d failures of both, %d soft and %d thresholded', (...means) => {
  const random = new Random(means[0])
  const coverage = shareOf(2000, () => {
    const [both, soft, thresholded] = means.map((mean) => random.poisson(mean))
    const ratio = pairedRatio({ both, soft: both + soft, thresholded: both + thresholded })
    return holds(ratio, (means[0] + means[1]) / (means[0] + means[2]))
  })
  expect(coverage).toBeGreaterThan(0.935)
  expect(coverage).toBeLessThan(0.975)
})

test('without failures the ratio is a bound, or is not given', () => {
  // With none in common this is Wilson's bound on the odds, z²/n.
  expect(pairedRatio({ both: 0, soft: 0, thresholded: 20 })).toEqual({
    value: 0,
    low: 0,
    high: expect.closeTo(1.96 ** 2 / 20, 3)
  })
  expect(pairedRatio({ both: 0, soft: 2, thresholded: 0 })).toBeNull()
  const same = pairedRatio({ both: 10, soft: 10, thresholded: 10 })
  expect([same.low < 0.8, same.value, same.high > 1.25]).toEqual([true, 1, true])
})

test('runs of several lengths give one error per round, and a bound if none failed', () => {
  const runs = (error) =>
    [2, 10, 50].map((rounds) => ({
      distance: 3,
      rounds,
      shots: 1e4,
      failures: 1e4 * overRounds(error, rounds)
    }))
  expect(pooledPerRound(runs(0.01)).value).toBeCloseTo(0.01, 6)
  expect(pooledPerRound(runs(0))).toEqual({ value: 0, low: 0, high: expect.closeTo(1.92 / 62e4, 8) })
})

test('Λ and the distance for a target cover their truth, also where the largest code seldom fails', () => {
  const random = new Random(3)
  const fits = times(150, () =>
    suppression(
      [3, 5, 7].map((distance) => {
        const error = overRounds(0.002 / 10 ** ((distance - 3) / 2), distance)
        return { distance, rounds: distance, shots: 2e4, failures: random.binomial(2e4, error) }
      })
    )
  )
  expect(shareOf(150, (i) => holds(fits[i].lambda, 10))).toBeGreaterThan(0.9)
  expect(shareOf(150, (i) => holds(fits[i].distanceFor(2e-9), 15))).toBeGreaterThan(0.9)
  expect(shareOf(150, (i) => fits[i].distanceFor(2e-9).high < 25)).toBeGreaterThan(0.9)
})

test('above the threshold no distance reaches a target, and one failing distance gives no Λ', () => {
  const fit = (...failures) =>
    suppression(failures.map((each, i) => ({ distance: 3 + 2 * i, rounds: 1, shots: 1e4, failures: each })))
  expect(fit(1000, 1250).lambda.value).toBeCloseTo(0.8, 4)
  expect([fit(1000, 1250).distanceFor(1e-6), fit(20, 0, 0)]).toEqual([null, null])
})

test('the distance is that of the shortest loop through the observable, with or without a boundary', () => {
  const edge = (detectors, observables = 0) => ({ detectors, observables })
  expect(distanceOf([edge([0], 1), edge([0, 1]), edge([1])], 2)).toBe(3)
  expect(distanceOf([edge([0, 1], 2), edge([1, 2]), edge([2, 3]), edge([0, 3])], 4)).toBe(4)
  expect(distanceOf([edge([0], 1), edge([0, 1]), edge([1], 1)], 2)).toBeNull()
})
