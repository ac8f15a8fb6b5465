import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { paperPerformance } from '../../support/code-performance'
import {
  gaussianSingleShotError,
  gaussianSoftError,
  majorityVoteError
} from '../../../src-core/decoding/closed-forms'
import {
  chernoffInformation,
  softErrors,
  thresholdedError,
  thresholdedErrors
} from '../../../src-core/decoding/repetition'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { binaryChannel, withEncodingError } from '../../../src-core/readout/channel'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import { expectWithin } from '../numerics/closeness'
import {
  anyChannels,
  between,
  discreteChannel,
  discreteChannels,
  logBetween
} from '../readout/random-readouts'

/** The error of summed LLRs for each N, by listing every record. */
function byListing(channels) {
  let records = [{ llr: 0, minus: 1, plus: 1 }]
  return channels.map(({ minus, plus }) => {
    records = records.flatMap((record) =>
      minus.llr.map((llr, i) => ({
        llr: record.llr + llr,
        minus: record.minus * minus.weight[i],
        plus: record.plus * plus.weight[i]
      }))
    )
    return (
      sum(
        records.map(({ llr, minus, plus }) =>
          Math.abs(llr) < 1e-9 ? (minus + plus) / 2 : llr > 0 ? minus : plus
        )
      ) / 2
    )
  })
}

describe.each([0.001, 0.1, 2, 20, 130])('the Gaussian readout at r = %d', (snr) => {
  const channel = gaussianReadout(snr).discretise()
  const { errors, chernoff } = paperPerformance(channel, 0, 500)
  const epsilon = gaussianSingleShotError(snr)

  test('agrees with both closed forms within 0.1% down to 10⁻³⁰', () => {
    const truth = {
      soft: times(500, (n) => gaussianSoftError(snr, n + 1)),
      thresholded: times(500, (n) => majorityVoteError(epsilon, n + 1))
    }
    for (const decoder of ['soft', 'thresholded']) {
      const rates = truth[decoder].filter((rate) => rate >= 1e-30)
      expectWithin(errors[decoder].slice(0, rates.length), rates, 1e-3)
    }
  })

  test('has the Chernoff information r/2, and −ln 2√(ε(1 − ε)) after thresholding', () => {
    expectWithin(
      [chernoff.soft, chernoff.thresholded],
      [snr / 2, -Math.log(4 * epsilon * (1 - epsilon)) / 2],
      1e-4
    )
  })
})

test('unequal Gaussian qubits add their signal-to-noise ratios', () => {
  const snrs = [0.2, 30, 1, 5, 0.01, 80]
  expectWithin(
    softErrors(
      snrs.map((snr) => gaussianReadout(snr).discretise()),
      snrs.length
    ),
    snrs.map((_, n) => gaussianSingleShotError(sum(snrs.slice(0, n + 1)))),
    1e-3
  )
})

test('convolution agrees within 0.1% with a list of all records, for unequal qubits and any η', () => {
  const qubits = fc.array(discreteChannels(4), { minLength: 2, maxLength: 6 })
  const property = fc.property(qubits, between(0, 0.1), (channels, eta) => {
    const encoded = channels.map((channel) => withEncodingError(channel, eta))
    expectWithin(softErrors(encoded, encoded.length), byListing(encoded), 1e-3)
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})

test('convolution scores LLRs that are not the true ones, even those worse than guessing', () => {
  const { minus, plus } = discreteChannel([0.9, 0.08, 0.02], [0.1, 0.2, 0.7])
  for (const llr of [
    [-9.1, 0.53, 1.7],
    [1.3, -0.41, -2.9],
    [0, 0, 1]
  ]) {
    const channel = { minus: { ...minus, llr }, plus: { ...plus, llr } }
    expectWithin(softErrors([channel], 7), byListing(Array(7).fill(channel)), 1e-3)
  }
})

test('convolving bits agrees with the binomial sum within 1% down to 10⁻³⁰', () => {
  const error = logBetween(1e-3, 0.45)
  const property = fc.property(fc.record({ minus: error, plus: error }), (errors) => {
    const truth = thresholdedErrors(errors, 200).filter((rate) => rate >= 1e-30)
    expectWithin(softErrors([binaryChannel(errors)], 200).slice(0, truth.length), truth, 0.01)
  })
  fc.assert(property, { seed: 2, numRuns: 15 })
})

test('thresholding weighs bits by their likelihood, which is no majority vote for unequal errors', () => {
  const errors = { minus: 0.01, plus: 0.3 }
  expectWithin(thresholdedErrors(errors, 8), byListing(Array(8).fill(binaryChannel(errors))), 1e-9)
  expect(thresholdedErrors(errors, 3)[2]).toBeLessThan(
    (majorityVoteError(0.01, 3) + majorityVoteError(0.3, 3)) / 2
  )
  expectWithin(thresholdedErrors({ minus: 0, plus: 0.2 }, 3), [0.1, 0.02, 0.004], 1e-9)
})

test('the Chernoff information is that of its definition', () => {
  const property = fc.property(discreteChannels(6), (channel) => {
    const overlap = (lambda) =>
      sum(channel.plus.weight.map((plus, i) => plus ** lambda * channel.minus.weight[i] ** (1 - lambda)))
    expect(chernoffInformation(channel)).toBeCloseTo(
      -Math.log(Math.min(...linearSpace(0, 1, 2001).map(overlap))),
      5
    )
  })
  fc.assert(property, { seed: 3, numRuns: 30 })
})

test('with the true densities soft decoding is never worse than thresholding', () => {
  const property = fc.property(anyChannels, fc.oneof(fc.constant(0), between(0, 0.5)), (channel, eta) => {
    const { errors, chernoff } = paperPerformance(channel, eta, 12)
    errors.soft.forEach((error, n) => expect(error).toBeLessThanOrEqual(1.001 * errors.thresholded[n]))
    expect(chernoff.soft).toBeGreaterThanOrEqual(chernoff.thresholded - 1e-8)
  })
  fc.assert(property, { seed: 4, numRuns: 60 })
})

test.each([
  [0.44, 0.43],
  [0.02, 0.3],
  [0, 0.2],
  [0.7, 0.6]
])(
  'with errors of %f and %f, any vote among 400 bits errs as adding one bit at a time says',
  (minus, plus) => {
    const binomialOf = (chance) =>
      times(400, Number).reduce(
        (before) => [...before, 0].map((own, hits) => own * (1 - chance) + (before[hits - 1] ?? 0) * chance),
        [1]
      )
    const [givenMinus, givenPlus] = [binomialOf(minus), binomialOf(1 - plus)]
    const total = (pick) =>
      givenMinus.reduce((all, own, hits) => all + pick(own, givenPlus[hits], hits) / 2, 0)
    const votes = [0, 1, 90, 200, 400, 401]
    expectWithin(
      [undefined, ...votes].map((each) => thresholdedError({ minus, plus }, 400, each)),
      [
        total((a, b) => Math.min(a, b)),
        ...votes.map((least) => total((a, b, hits) => (hits >= least ? a : b)))
      ],
      1e-9
    )
  }
)
