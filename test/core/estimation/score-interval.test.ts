import { expect, test } from 'vitest'
import { scoreInterval, skewedMomentsOf } from '../../../src-core/estimation/score-interval'
import { sum, times } from '../../../src-core/numerics/arrays'
import { binomialInterval } from '../../../src-core/numerics/intervals'
import { Random } from '../../../src-core/numerics/random'
import { perState } from '../../../src-core/values'

const FREE = { min: -Infinity, max: Infinity, extraError: () => 0 }
const KNOWN = { minus: 1e15, plus: 1e15 }
const bits = (share) => skewedMomentsOf([0, 1], [1 - share, share])

test.each([3, 20, 39])('a perfect readout of %d in 40 gets the Wilson interval', (hits) => {
  const states = { minus: bits(0), plus: bits(1) }
  const found = scoreInterval(
    { mean: hits / 40, shots: 40, leastVariance: 0, states, calibrationShots: KNOWN },
    FREE
  )
  for (const [end, share] of Object.entries(binomialInterval(hits, 40)))
    expect(found[end]).toBeCloseTo(2 * share - 1, 6)
})

// Feldman and Cousins, Phys. Rev. D 57, 3873: the mean of a unit Gaussian that cannot be negative.
test.each([-2, 0, 1, 2, 4])(
  'at %d standard errors inside a bound, the ends are those of a direct construction',
  (x) => {
    const sigma = 1e-4
    const states = perState((_, row) => ({ mean: 2 * row - 1, variance: 1e4, third: 0 }))
    const comparison = {
      mean: -1 + sigma * x,
      shots: 1e12,
      leastVariance: 0,
      states,
      calibrationShots: { minus: 1e20, plus: 1e20 }
    }
    const { low, high } = scoreInterval(comparison, { ...FREE, min: -1, max: 1 })
    const rank = (outcome, mean) => (outcome - mean) ** 2 - Math.min(outcome, 0) ** 2
    const coverageAt = (mean) =>
      sum(
        times(40_000, (i) => {
          const noise = i / 2000 - 10
          return rank(mean + noise, mean) < rank(x, mean)
            ? Math.exp((-noise * noise) / 2) / Math.sqrt(2 * Math.PI) / 2000
            : 0
        })
      )
    expect(coverageAt((high + 1) / sigma)).toBeCloseTo(0.95, 3)
    if (x < 1.645) expect(low).toBe(-1)
    else expect(coverageAt((low + 1) / sigma)).toBeCloseTo(0.95, 3)
  }
)

test.each([
  [100, 0.1, 0],
  [200, 0.03, 0.9],
  [200, 0.15, -1],
  [20_000, 0.02, 0.98]
])(
  'with %d calibration shots a state and ε = %d, s = %d is covered 93–97% of the time',
  (calibrated, epsilon, s) => {
    const random = new Random(1)
    const covered = times(3000, () => {
      const states = perState((_, row) =>
        bits(random.binomial(calibrated, row ? 1 - epsilon : epsilon) / calibrated)
      )
      const mean = random.binomial(1000, 0.5 + s * (0.5 - epsilon)) / 1000
      const calibrationShots = perState(() => calibrated)
      const { low, high } = scoreInterval(
        { mean, shots: 1000, leastVariance: 0, states, calibrationShots },
        FREE
      )
      return Number(low <= s && s <= high)
    })
    expect(Math.abs(sum(covered) / covered.length - 0.95)).toBeLessThan(0.02)
  }
)

test('states that barely differ leave s open', () => {
  const states = { minus: bits(0.48), plus: bits(0.52) }
  const comparison = {
    mean: 0.5,
    shots: 1000,
    leastVariance: 0,
    states,
    calibrationShots: { minus: 50, plus: 50 }
  }
  expect(scoreInterval(comparison, { ...FREE, min: -1, max: 1 })).toMatchObject({ low: -1, high: 1 })
  expect(scoreInterval(comparison, FREE).high).toBeGreaterThan(100)
})
