import { describe, expect, test } from 'vitest'
import { estimationSheet } from '../../../src-core/analyses/estimate/sheet'
import { estimatesTable } from '../../../src-core/analyses/estimate/table'
import { estimate } from '../../../src-core/analyses/estimate/estimate'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { toCsv } from '../../../src-core/presentation/csv'
import { fit, gaussian, mapped, missBy, sampleOf, simulate, warningCodes } from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

function experiment(source, s, shots, seed = 1) {
  const random = new Random(seed, 5)
  return sampleOf(times(shots, () => source(random.uniform() < (1 + s) / 2 ? 'plus' : 'minus', random)))
}
const run = (samples, calibration, changes = {}) =>
  estimate(
    samples.map((sample, key) => ({ key, sample })),
    null,
    calibration,
    { ...DEFAULT_ESTIMATE, ...changes }
  )
const factsOf = (result) =>
  Object.fromEntries(estimationSheet(result).facts.map(({ label, value }) => [label, value]))

describe.each([
  { mean: 2, error: { minus: 0.03, plus: 0 }, shots: 2000, plusShare: 0.02 },
  { mean: 2.5, error: { minus: 0.01, plus: 0.06 }, shots: 5000, plusShare: 0.8 }
])('a calibration with preparation errors of $error', ({ mean, error, shots, plusShare }) => {
  const calibration = fit(simulate(gaussian(mean, error), shots))
  const samples = [experiment(gaussian(mean), 2 * plusShare - 1, 10_000)]
  const result = run(samples, calibration)

  test('says what s is relative to, warns, and shows the true population beside it', () => {
    const { plusProbability } = result.groups[0].preparationRemoved
    expect(warningCodes(result)).toContain('relative-to-calibration')
    expect(Math.abs(missBy(plusProbability, plusShare))).toBeLessThan(1)
    expect(plusProbability.high - plusProbability.low).toBeLessThan(0.05)
    expect(factsOf(result)['Relative to']).toBe("the calibration's prepared states")
    expect(factsOf(result)).toHaveProperty(['P(+), preparation error removed'])
    expect(estimationSheet(result).headline).toContain('with their preparation error removed')
  })

  test('gives that same figure on request, without the warning', () => {
    const removed = run(samples, calibration, { removePreparationError: true })
    expect(removed.groups[0].softDecoded).toEqual(result.groups[0].preparationRemoved.softDecoded)
    expect(removed.relativeTo).toBe('pure-states')
    expect(warningCodes(removed)).toEqual(['preparation-removed'])
  })

  test('still renders and exports a result that was stored without these figures', () => {
    const groups = [{ ...result.groups[0], preparationRemoved: undefined, driftShift: undefined }]
    const stored = { ...result, groups, relativeTo: undefined, driftOffset: undefined, warnings: [] }
    expect(factsOf(stored)).not.toHaveProperty(['Sensitivity to drift'])
    const { header, rows } = estimatesTable(stored)
    expect(toCsv(header, rows)).toMatch(/\d,,,,\n$/)
  })
})

test.each([
  { mean: 1, offset: 0.1 },
  { mean: 1, offset: 0.2 },
  { mean: -1.6, offset: 0.1 }
])(
  'the stated sensitivity predicts what an offset of $offset does to s, with + at $mean',
  ({ mean, offset }) => {
    const calibration = fit(simulate(gaussian(mean), 10_000))
    const sweep = (source) =>
      run(
        times(21, (i) => experiment(source, 0.07 * (i - 10), 1000, i)),
        calibration
      )
    const [steady, drifted] = [sweep(gaussian(mean)), sweep(mapped(gaussian(mean), (x) => x + offset))]
    const total = ({ groups }) => sum(groups.map(({ softDecoded }) => softDecoded.value))
    const predicted = (sum(steady.groups.map(({ driftShift }) => driftShift)) * offset) / steady.driftOffset
    expectWithin(predicted / (total(drifted) - total(steady)), 1, 0.1)
    expect(factsOf(drifted)['Sensitivity to drift']).toMatch(
      /^s moves by up to 0\.\d+ for an offset of 0\.1 /
    )
  }
)

test.each([
  { snr: 9, s: 0.98, shots: 20 },
  { snr: 9, s: -0.98, shots: 20 },
  { snr: 16, s: 0.994, shots: 50 },
  { snr: 4, s: -0.9, shots: 10 }
])('the soft-decoded interval covers s = $s with $shots shots at r = $snr', ({ snr, s, shots }) => {
  const source = gaussian(Math.sqrt(snr))
  const { groups } = run(
    times(600, (seed) => experiment(source, s, shots, seed)),
    fit(simulate(source, 5000))
  )
  const covered = groups.filter(({ softDecoded: { low, high } }) => low <= s && s <= high)
  expect(covered.length / groups.length).toBeGreaterThan(0.93)
})
