import { describe, expect, test } from 'vitest'
import { jointPointsOf } from '../../../src-core/analyses/populations/joint/points'
import { populationsSheet } from '../../../src-core/analyses/populations/sheet'
import { joint } from '../../../src-core/analyses/populations/tasks'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { splitCalibrationPoints } from '../../../src-core/importing/extract/calibration-points'
import { sum, times } from '../../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../../src-core/numerics/random'
import { shotsSample } from '../../../src-core/shots/sample'
import { fit, missBy, warningCodes } from '../../support/simulate'

const MIXES = [
  [0, 0.5, 0.5, 0],
  [0.1, 0.6, 0, 0.3]
]
const PURE = times(4, (own) => times(4, (state) => Number(state === own)))

/** Two qubits at a separation of 3, each of whose signals takes up a share of the other's. */
function sweep(crosstalk, seed, positions) {
  const random = new Random(seed)
  const states = [...MIXES, ...PURE].map((mix) => times(10_000, indexSampler(mix).bind(null, random)))
  const splits = [0, 1].map((qubit) => {
    const signal = (state) => 3 * (((state >> (1 - qubit)) & 1) + crosstalk * ((state >> qubit) & 1))
    const points = states.map((own, key) => [
      { key, sample: shotsSample(own.map((state) => signal(state) + random.normal())) }
    ])
    return splitCalibrationPoints(points, positions, { qubit, qubits: 2 })
  })
  const input = {
    qubits: splits.map(({ groups }, i) => ({ qubit: `q${i}`, groups })),
    calibrations: splits.map(({ calibration }) => fit(calibration.samples)),
    points: jointPointsOf(splits.map(({ calibration }, i) => ({ qubit: `q${i}`, ...calibration }))),
    isOwnCalibration: true,
    unit: '',
    by: 'x'
  }
  return (settings = {}) => ({
    ...joint({ ...input, settings: { ...DEFAULT_ESTIMATE, ...settings } }, () => {}),
    unit: ''
  })
}

describe.each([
  [0.04, 1],
  [0.15, 2],
  [0, 3]
])('with all joint calibration points and a crosstalk of %f', (crosstalk, seed) => {
  const estimated = sweep(crosstalk, seed, [[2], [3], [4], [5]])
  const result = estimated()

  test.each(['soft', 'thresholded'])('the %s estimates hold the truth', (decoder) => {
    MIXES.forEach((mix, point) => {
      const { populations, correlators } = result.groups[point]
      const [a, b, c, d] = mix
      const truth = [...mix, c + d - a - b, b + d - a - c, a + d - b - c]
      ;[...populations, ...correlators].forEach((each, i) => {
        expect(Math.abs(missBy(each[decoder], truth[i]))).toBeLessThan(1.6)
        expect(each[decoder].high - each[decoder].low).toBeLessThan(0.1)
      })
      expect(sum(populations.map((each) => each[decoder].value))).toBeCloseTo(1, 9)
    })
  })

  test('the result says so, and finds no mismatch', () => {
    expect(populationsSheet(result).headline).toContain('Crosstalk is corrected')
    expect(warningCodes(result)).not.toContain('calibration-mismatch')
  })

  test('the other sign turns only the odd correlators', () => {
    const flipped = estimated({ flipSign: true }).groups[1].correlators
    result.groups[1].correlators.forEach(({ soft, qubits }, i) =>
      expect(flipped[i].soft.value).toBeCloseTo((-1) ** qubits.length * soft.value, 9)
    )
  })
})

test('with only the points 00 and 11, the headline says that independence is assumed and untested', () => {
  const result = sweep(0.04, 4, [[2], [5]])()
  expect(result.independence).toBe('untested')
  expect(populationsSheet(result).headline).toMatch(/assumes independent readouts, which is untested/)
})
