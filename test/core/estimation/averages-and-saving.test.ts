import { describe, expect, test } from 'vitest'
import { estimate } from '../../../src-core/analyses/estimate/estimate'
import { estimationSheet } from '../../../src-core/analyses/estimate/sheet'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { shotsSample } from '../../../src-core/shots/sample'
import { fit, missBy, warningCodes } from '../../support/simulate'

/** Each value is the mean of `shots` shots at ±`mean`, with unit noise. */
function valuesAt(s, count, random, mean, shots = 1) {
  const shot = () => (random.uniform() < (1 + s) / 2 ? mean : -mean) + random.normal()
  return shotsSample(times(count, () => sum(times(shots, shot)) / shots))
}

function run(truths, count, seed, mean, shots, isOwnCalibration = true) {
  const random = new Random(seed)
  const [minus, plus, ...samples] = [-1, 1, ...truths].map((s) => valuesAt(s, count, random, mean, shots))
  const groups = samples.map((sample, key) => ({ key, sample }))
  return estimate(groups, 'x', fit({ minus, plus }), DEFAULT_ESTIMATE, isOwnCalibration)
}

describe('averaged values', () => {
  const truths = [-0.5, 0, 0.7, 1]

  test.each([2, 10, 500])('of %i shots get the soft average', (shots) => {
    const result = run(truths, 600, shots, 2, shots)
    expect(result.isAveraged).toBe(true)
    result.groups.forEach(({ softAverage }, i) => {
      expect(Math.abs(missBy(softAverage, truths[i]))).toBeLessThan(1.6)
      expect(softAverage.high - softAverage.low).toBeLessThan(0.25 / Math.sqrt(shots))
    })
    const sheet = estimationSheet({ ...result, unit: '' })
    expect(sheet.headline).toContain('averages of several shots')
    expect(sheet.figures[0].series.map(({ label }) => label)).toEqual(['Soft average'])
    expect(JSON.stringify(sheet)).not.toMatch(/Recalibrate|Soft-decoded|fewer shots/)
  })

  test('are only named as a cause where the signal may have drifted since the calibration', () => {
    const result = run([-0.5], 600, 1, 2, 10, false)
    expect(result.isAveraged).toBeUndefined()
    expect(result.warnings[0].message).toContain('averages of several shots')
  })

  test.each([0.5, 3])('are not found among single shots at ±%f', (mean) => {
    const result = run(truths, 600, 2, mean, 1)
    expect(result.isAveraged).toBeUndefined()
    expect(warningCodes(result)).not.toContain('calibration-mismatch')
  })
})

test('the interval of the saving holds that of Gaussian noise, and narrows with more calibration shots', () => {
  // At s = 0, ζ_TA is 1/(1 − 2ε)², and 1/ζ_SD is the mean of tanh²(LLR/2).
  const information = sum(
    times(1600, (i) => {
      const noise = (i - 800) / 100
      return (Math.tanh(1 + noise) ** 2 * Math.exp(-(noise ** 2) / 2)) / Math.sqrt(2 * Math.PI) / 100
    })
  )
  const truth = 1 - (1 - 2 * normalCdf(-1)) ** 2 / information
  const results = [300, 300, 300, 10_000].map((count, seed) => run([0], count, seed, 1, 1))
  const widths = results.map(({ shotSaving }) => shotSaving.high - shotSaving.low)
  for (const { shotSaving } of results) expect(Math.abs(missBy(shotSaving, truth))).toBeLessThan(1.3)
  expect(widths[3]).toBeLessThan(widths[0] / 3)
  expect(estimationSheet({ ...results[3], unit: '' }).headline).toMatch(/% \([\d.]+–[\d.]+\) fewer shots/)
})
