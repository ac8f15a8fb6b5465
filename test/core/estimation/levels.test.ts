import { describe, expect, test } from 'vitest'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { assignmentMatrix } from '../../../src-core/calibration/levels'
import { estimateLevels } from '../../../src-core/analyses/populations/levels/levels'
import { populationsSheet } from '../../../src-core/analyses/populations/sheet'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { times } from '../../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { leakageRatios, TRIPLES } from '../../support/mixtures'
import { hasMeasuredData } from '../../support/shared-data'
import { fit, missBy, sampleOf, warningCodes } from '../../support/simulate'

const random = new Random(1)
const IN_A_ROW = [0, 3, 6]
const shotsOf = (levels, centres = IN_A_ROW, shift = 0) =>
  sampleOf(levels.map((level) => [centres[level] + shift + random.normal(), random.normal()]))

function calibrated(centres, shots) {
  const [minus, plus, third] = times(3, (level) => shotsOf(new Array(shots).fill(level), centres))
  return fit({ minus, plus, third })
}

const CALIBRATION = calibrated(IN_A_ROW, 20_000)
const estimated = (sample, calibration = CALIBRATION) =>
  estimateLevels([{ key: null, sample }], null, calibration, DEFAULT_ESTIMATE)
const mixOf = (populations, shots) => times(shots, indexSampler(populations).bind(null, random))

describe('three levels', () => {
  test('have the assignment matrix of three Gaussians in a row', () => {
    const miss = normalCdf(-1.5)
    const truth = [
      [1 - miss, miss, 0],
      [miss, 1 - 2 * miss, miss],
      [0, miss, 1 - miss]
    ]
    assignmentMatrix(CALIBRATION.levels).forEach((row, i) =>
      row.forEach(({ value }, j) => expect(Math.abs(value - truth[i][j])).toBeLessThan(0.008))
    )
  })

  test.each([[[0.5, 0.3, 0.2]], [[0.2, 0.79, 0.01]], [[1, 0, 0]]])('give the populations %j', (truth) => {
    const result = estimated(shotsOf(mixOf(truth, 10_000)))
    const [{ populations }] = result.groups
    for (const decoder of ['thresholded', 'soft'])
      populations.forEach((each, level) => expect(missBy(each[decoder], truth[level])).toBeLessThan(1.5))
    const width = ({ low, high }) => high - low
    expect(width(populations[1].soft)).toBeLessThan(width(populations[1].thresholded))
    expect(warningCodes(result)).toEqual([])
  })

  test('survive the calibration file', () => {
    const sample = shotsOf(mixOf([0.3, 0.3, 0.4], 500))
    const read = calibrationFromJson(calibrationToJson(CALIBRATION), 'three.json')
    expect(estimated(sample, read)).toEqual(estimated(sample))
  })

  test('warn of a drift since the calibration', () => {
    const drifted = shotsOf(mixOf([0.5, 0.4, 0.1], 10_000), IN_A_ROW, 0.7)
    expect(warningCodes(estimated(drifted))).toContain('calibration-mismatch')
  })

  test('are refused without a third state, or with one that looks like the second', () => {
    const sample = shotsOf(mixOf([1, 1, 1], 200))
    expect(() => estimated(sample, { ...CALIBRATION, levels: undefined })).toThrow(/third state/)
    expect(() => estimated(sample, calibrated([0, 3, 3], 2000))).toThrow(/cannot tell all three/)
  })
})

test.skipIf(!hasMeasuredData)(
  'on measured mixtures with 1% leakage, soft decoding cuts the error of P(2)',
  async () => {
    expect(leakageRatios(await TRIPLES.armonk(), 60).leakage).toBeLessThan(0.75)
  }
)

test('a point with a few shots does not hide a drift at the others', () => {
  const groups = [3000, 3000, 5].map((shots, key) => ({
    key,
    sample: shotsOf(mixOf([0.5, 0.45, 0.05], shots), IN_A_ROW, 0.8)
  }))
  expect(warningCodes(estimateLevels(groups, 'x', CALIBRATION, DEFAULT_ESTIMATE))).toEqual([
    'calibration-mismatch'
  ])
})

test("a calibration's preparation error is warned of where it moves the populations", () => {
  const [minus, plus, third] = [
    [1, 0, 0],
    [0.08, 0.92, 0],
    [0, 0, 1]
  ].map((mix) => shotsOf(mixOf(mix, 6000), [0, 6, 12]))
  const flawed = fit({ minus, plus, third })
  const codesAt = (mix) => warningCodes(estimated(shotsOf(mixOf(mix, 5000), [0, 6, 12]), flawed))
  expect(codesAt([0.3, 0.7, 0])).toEqual(['relative-to-calibration'])
  expect(codesAt([0.6, 0, 0.4])).toEqual([])
})

test.each([[[0, 6, 12]], [[0, 4, 8]]])(
  'with clouds at %j, the impurity of levels 1 and 2 is removed beside the relative populations',
  (centres) => {
    const [minus, plus, third] = [
      [1, 0, 0],
      [0, 0.99, 0.01],
      [0, 0.08, 0.92]
    ].map((mix) => shotsOf(mixOf(mix, 10_000), centres))
    const flawed = fit({ minus, plus, third })
    for (const truth of [
      [0, 0.99, 0.01],
      [0.3, 0.3, 0.4]
    ]) {
      const result = estimated(shotsOf(mixOf(truth, 10_000), centres), flawed)
      result.groups[0].populations.forEach(({ preparationRemoved: { soft } }, level) => {
        expect(Math.abs(missBy(soft, truth[level]))).toBeLessThan(1.5)
        expect(soft.high - soft.low).toBeLessThan(0.035)
      })
      expect(warningCodes(result)).toContain('relative-to-calibration')
      expect(populationsSheet({ ...result, unit: '' }).headline).toContain('preparation error removed it is')
    }
  }
)
