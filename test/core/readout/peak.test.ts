import { describe, expect, test } from 'vitest'
import { countAtOrBelow, linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { peakReadout } from '../../../src-core/readout/peak'
import { peakDistribution } from '../../../src-core/readout/peak-distribution'
import { optimalPeakSettings, withBestThreshold } from '../../../src-core/readout/peak-optimum'
import { simulateTrace } from '../../../src-core/readout/peak-traces'
import { STATES } from '../../../src-core/values'
import { expectBinomial, expectWithin } from '../numerics/closeness'

const SHOTS = 20_000
const LEVELS = [0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998]
const cdfOf = (shape, state) => peakDistribution(shape)[state === 'plus' ? 'cdfPlus' : 'cdfMinus']

function errorOf(settings) {
  const { cdfMinus, cdfPlus } = peakDistribution(settings)
  return (1 - cdfMinus(settings.threshold) + cdfPlus(settings.threshold)) / 2
}

describe.each([
  { snr: 2, pulseRatio: 4, binTime: 1.3667, bins: 1 },
  { snr: 10, pulseRatio: 4, binTime: 0.28, bins: 5 },
  { snr: 30, pulseRatio: 1, binTime: 0.15, bins: 24 },
  { snr: 1000, pulseRatio: 100, binTime: 3, bins: 2 },
  { snr: 0.001, pulseRatio: 0.1, binTime: 15, bins: 3 }
])('the peak signal at %o', (shape) => {
  test.each(STATES)('has the densities of simulated traces in state %s', (state) => {
    const random = new Random(1)
    const peaks = Float64Array.from(
      times(SHOTS, () => Math.max(...simulateTrace(shape, state, random).binAverages))
    ).sort()
    const { signal, weight } = peakReadout(withBestThreshold(shape)).discretise()[state]
    const half = (signal[1] - signal[0]) / 2
    for (const level of LEVELS) {
      const cells = countAtOrBelow(signal, peaks[level * SHOTS])
      expectBinomial(countAtOrBelow(peaks, signal[cells - 1] + half), SHOTS, sum(weight.slice(0, cells)))
    }
  })

  test.each(STATES)('inverts its cumulative distribution in state %s', (state) => {
    const readout = peakReadout({ ...shape, threshold: 0 })
    const cdf = cdfOf(shape, state)
    expectWithin(
      LEVELS.map((level) => cdf(readout.quantile(state, level))),
      LEVELS,
      1e-3
    )
  })
})

test.each([1.353, 2.5, 700.2])(
  'with %d bins the densities are the slopes of the cumulative distributions',
  (bins) => {
    const { densities, cdfMinus, cdfPlus } = peakDistribution({ snr: 4, pulseRatio: 4, binTime: 1, bins })
    const out = new Float64Array(2)
    for (const x of linearSpace(0.2, 1.5, 7)) {
      densities(x, out)
      expectWithin(
        [...out],
        [cdfMinus, cdfPlus].map((cdf) => (cdf(x + 1e-4) - cdf(x - 1e-4)) / 2e-4),
        1e-4
      )
    }
  }
)

test('one very long, very quiet bin measures the exponential pulse width', () => {
  const [snr, binTime] = [1000, 50]
  const { densities } = peakDistribution({ snr, pulseRatio: 4, binTime, bins: 1 })
  const rate = binTime / 2
  const out = new Float64Array(2)
  for (const x of linearSpace(-0.95, -0.8, 12)) {
    densities(x, out)
    expectWithin(out[1], rate * Math.exp(-rate * (x + 1) + rate ** 2 / (2 * snr * binTime)), 1e-3)
  }
})

test('fractional bins at r = 2 have the optimum found independently', () => {
  const best = optimalPeakSettings(2, 4, true)
  expectWithin(
    [best.bins, best.binTime, best.threshold, errorOf(best)],
    [1.353, 1.0616, -0.2055, 0.2532],
    5e-4
  )
})

test.each([
  [0.3, 20],
  [3, 0.5],
  [10, 1],
  [100, 4]
])('no bins on a grid beat the optimum at r = %d and a pulse ratio of %d', (snr, pulseRatio) => {
  const best = optimalPeakSettings(snr, pulseRatio, false)
  const rivals = [1, 2, 4, 8, 16, 32, best.bins + 1].flatMap((bins) =>
    [0.25, 0.5, 0.9, 1.1, 2, 4].map((factor) =>
      withBestThreshold({ snr, pulseRatio, bins, binTime: factor * best.binTime })
    )
  )
  expect(Number.isInteger(best.bins)).toBe(true)
  expect(errorOf(best)).toBeLessThan(Math.min(...rivals.map(errorOf)))
  expect(errorOf(optimalPeakSettings(snr, pulseRatio, true))).toBeLessThan(errorOf(best) + 1e-9)
})

test('a trace needs whole bins', () => {
  expect(() =>
    simulateTrace({ snr: 2, pulseRatio: 4, binTime: 1, bins: 1.5 }, 'plus', new Random(1))
  ).toThrow('whole number')
})
