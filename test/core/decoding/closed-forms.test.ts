import { expect, test } from 'vitest'
import { paperPerformance } from '../../support/code-performance'
import {
  gaussianSingleShotError,
  gaussianSoftError,
  gaussianSoftErrorAtLargeSnr,
  majorityVoteError,
  majorityVoteErrorAtLargeSnr,
  softQubitsAtLargeSnr,
  tolerableEncodingError
} from '../../../src-core/decoding/closed-forms'
import { times } from '../../../src-core/numerics/arrays'
import { findRoot } from '../../../src-core/numerics/optimise'
import { encodedLlr } from '../../../src-core/readout/channel'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import { REFERENCE } from '../../support/published'
import { expectWithin } from '../numerics/closeness'

const thresholdedError = (snr, qubits) => majorityVoteError(gaussianSingleShotError(snr), qubits)

test.each(REFERENCE.gaussian)(
  'the closed forms give the independent values at r = $snr',
  ({ snr, repetition }) => {
    expectWithin(
      times(9, (n) => gaussianSoftError(snr, n + 1)),
      repetition[0].soft,
      1e-5
    )
    expectWithin(
      times(9, (n) => thresholdedError(snr, n + 1)),
      repetition[0].thresholded,
      1e-5
    )
  }
)

test.each([1, 3, 4, 9])('the large-r forms for N = %d converge as 1/r', (qubits) => {
  for (const snr of [30, 120]) {
    expectWithin(gaussianSoftErrorAtLargeSnr(snr, qubits), gaussianSoftError(snr, qubits), 1 / (qubits * snr))
    expectWithin(majorityVoteErrorAtLargeSnr(snr, qubits), thresholdedError(snr, qubits), qubits / snr)
  }
})

test.each([1, 3, 9])('Eq. (4) matches the errors at N_c = %d, up to its O(N_c/r)', (qubits) => {
  for (const snr of [20, 200]) {
    const matching = findRoot(
      (soft) => gaussianSoftError(snr, soft) - thresholdedError(snr, qubits),
      0.5,
      qubits + 1
    )
    expect(Math.abs(softQubitsAtLargeSnr(snr, qubits) - matching)).toBeLessThan(qubits / snr)
  }
})

test('the tolerable η caps the LLR at that of a typical shot, and tends to e^(−2r)', () => {
  expect(encodedLlr(500, tolerableEncodingError(2))).toBeCloseTo(4, 9)
  expectWithin(tolerableEncodingError(10), Math.exp(-20), 1e-8)
})

test('soft decoding keeps its advantage at the tolerable η and loses it far above', () => {
  const ratioAt = (eta) => {
    const { errors } = paperPerformance(gaussianReadout(8).discretise(), eta, 5)
    return errors.soft[4] / errors.thresholded[4]
  }
  expect(ratioAt(tolerableEncodingError(8))).toBeLessThan(0.01)
  expect(ratioAt(0.1)).toBeGreaterThan(0.9)
})
