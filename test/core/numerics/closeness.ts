import { expect } from 'vitest'

/** Asserts that a number, or each in a list, is within a relative `tolerance` of the truth. */
export function expectWithin(found, truth, tolerance) {
  const [values, truths] = [[found].flat(), [truth].flat()]
  expect(values).toHaveLength(truths.length)
  truths.forEach((each, i) => {
    expect(Math.abs(values[i] / each - 1), `${values[i]} against ${each} at ${i}`).toBeLessThan(tolerance)
  })
}

/** Asserts that a count is within four binomial standard deviations, and one hit, of its expectation. */
export function expectBinomial(hits, trials, probability) {
  const allowed = 4 * Math.sqrt(trials * probability * (1 - probability)) + 1
  expect(Math.abs(hits - trials * probability), `${hits} against ${trials * probability}`).toBeLessThan(
    allowed
  )
}
