import { expect, test } from 'vitest'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { calibrateHeralded } from '../../../src-core/calibration/from-heralded'
import { heralded } from '../../../src-core/estimation/heralded'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { perState } from '../../../src-core/values'
import { missBy, sampleOf, warningCodes } from '../../support/simulate'

const [THERMAL, MEAN, SHOTS] = [0.1, 2, 6000]
const OVERLAP = normalCdf(-MEAN)
const random = new Random(1)
// The states differ along I + Q, so no cut on one column would do.
const read = (states) =>
  sampleOf(states.map((state) => times(2, () => ((2 * state - 1) * MEAN) / Math.SQRT2 + random.normal())))

function calibrated(settings = {}, heraldOf = (starts) => starts) {
  const samples = perState((_, flip) => {
    const starts = times(SHOTS, () => Number(random.uniform() < THERMAL))
    const ends = starts.map((start) => start ^ flip)
    return { ...read(ends), herald: read(heraldOf(starts, ends)) }
  })
  return calibrateHeralded(
    { signal: { names: ['I', 'Q'], unit: '' }, samples, skipped: 0 },
    { model: 'auto', seed: 1, ...settings }
  )
}

const CALIBRATION = calibrated()

test('heralding removes the thermal population, as far as the herald can see it', () => {
  const { error, shots, heralding } = CALIBRATION
  const kept = (1 - THERMAL) * (1 - OVERLAP) + THERMAL * OVERLAP
  const errorWith = (excited) => excited + (1 - 2 * excited) * OVERLAP
  expect(heralding.kept).toBeCloseTo(kept, 1.7)
  expect(shots.minus + shots.plus + shots.heraldedOut).toBe(2 * SHOTS)
  expect(missBy(error.mean, errorWith((THERMAL * OVERLAP) / kept))).toBeLessThan(1.3)
  expect(heralding.curve[0].kept).toBe(1)
  expect(missBy(heralding.curve[0].error, errorWith(THERMAL))).toBeLessThan(1.3)
  expect(calibrationFromJson(calibrationToJson(CALIBRATION), 'heralded.json')).toEqual(CALIBRATION)
})

test.each([1, 2, 3])('a blob that both prepared states share is heralded out (%i)', (seed) => {
  const own = new Random(seed)
  const centres = [
    [0, 0],
    [6, 0],
    [0, 7]
  ]
  const readLevels = (levels) =>
    sampleOf(levels.map((level) => centres[level].map((at) => at + own.normal())))
  const samples = perState((_, flip) => {
    const starts = times(SHOTS, () => own.uniform()).map((draw) => (draw < 0.02 ? 2 : Number(draw < 0.04)))
    return {
      ...readLevels(starts.map((start) => (start === 2 ? 2 : start ^ flip))),
      herald: readLevels(starts)
    }
  })
  const calibration = calibrateHeralded(
    { signal: { names: ['I', 'Q'], unit: '' }, samples, skipped: 0 },
    { model: 'auto', seed: 1 }
  )
  expect(Math.abs(missBy(calibration.error.mean, normalCdf(-3)))).toBeLessThan(1.3)
  expect(calibration.heralding.kept).toBeCloseTo(0.957, 2)
  expect(warningCodes(calibration)).toEqual([])
})

test('a share can be asked for', () => {
  expect(calibrated({ heraldKeep: 0.6 }).heralding.kept).toBeCloseTo(0.6, 2)
})

test('a herald that was read after the preparation is found out', () => {
  expect(warningCodes(calibrated({}, (_, ends) => ends))).toContain('herald-depends-on-state')
})

test("an experiment keeps the shots for which every qubit's herald says ground", () => {
  const far = (states) => sampleOf(states.map((state) => times(2, () => (2 * state - 1) * 1.5)))
  const qubit = (heralds) => [
    { key: null, sample: { ...sampleOf(times(4, (i) => [i, 0])), herald: far(heralds) } }
  ]
  const { groups, findings } = heralded(
    [qubit([0, 1, 0, 0]), qubit([0, 0, 0, 1])],
    [CALIBRATION, CALIBRATION]
  )
  expect(groups.map(([{ sample }]) => [...sample.x])).toEqual([
    [0, 2],
    [0, 2]
  ])
  expect(findings.shots.heraldedOut).toBe(2)
})
