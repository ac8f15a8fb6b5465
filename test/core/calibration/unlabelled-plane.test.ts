import { expect, test } from 'vitest'
import { missBy } from '../../support/simulate'
import { codeChecks } from '../../truth/codes'
import { calibrationOf, drawExperiment } from '../../truth/experiment'

test('unlabelled IQ shots give an interval on the angle that holds the best one', () => {
  const experiment = drawExperiment(6043)
  expect(experiment.regions).toEqual(expect.arrayContaining(['transmon', 'unlabelled']))
  const [interval, truth] = codeChecks(experiment, calibrationOf(experiment))['IQ angle']
  expect(Math.abs(missBy(interval, truth))).toBeLessThan(1)
  expect(interval.high - interval.low).toBeLessThan(0.4)
})

test('unlabelled IQ shots with decay and no strays have a density everywhere', () => {
  const { expected } = calibrationOf(drawExperiment(1_000_061)).histogram
  expect([...expected.minus, ...expected.plus].every(Number.isFinite)).toBe(true)
})
