import { expect, test } from 'vitest'
import { bitLlrs, encodedLlr, thresholdErrors, withEncodingError } from '../../../src-core/readout/channel'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import { logLikelihoodRatio } from '../../../src-core/readout/readout'
import { expectWithin } from '../numerics/closeness'
import { discreteChannel } from './random-readouts'

test('the Gaussian readout has the LLR 2rO and the error Φ(−√r)', () => {
  const readout = gaussianReadout(4)
  expect(logLikelihoodRatio(readout.logDensities)(0.25, 0)).toBeCloseTo(2, 12)
  expectWithin(Object.values(thresholdErrors(readout.discretise())), [0.0227501, 0.0227501], 1e-4)
})

test('an encoding error gives Eq. (S.11) and bounds the LLR', () => {
  const [minus, plus, eta] = [0.02, 0.3, 0.05]
  const ratio = ((1 - eta) * plus + eta * minus) / ((1 - eta) * minus + eta * plus)
  expect(encodedLlr(Math.log(plus / minus), eta)).toBeCloseTo(Math.log(ratio), 12)
  expect(encodedLlr(-5000, eta)).toBeCloseTo(-Math.log(19), 10)
  expect([encodedLlr(3, 0), encodedLlr(3, 0.5), encodedLlr(0, eta)]).toEqual([3, 0, 0])
})

test('unequal single-shot errors with an encoding error give the factors of Eq. (S.14)', () => {
  const [minus, plus, eta] = [0.1, 0.3, 0.05]
  const shared = discreteChannel([1 - minus, minus], [plus, 1 - plus])
  const separate = { ...shared, plus: { ...shared.plus, llr: [...shared.plus.llr] } }
  for (const channel of [shared, separate]) {
    const llrs = bitLlrs(thresholdErrors(withEncodingError(channel, eta)))
    expectWithin(
      [Math.exp(llrs.plus), Math.exp(llrs.minus)],
      [
        ((1 - eta) * (1 - plus) + eta * minus) / ((1 - eta) * minus + eta * (1 - plus)),
        ((1 - eta) * plus + eta * (1 - minus)) / ((1 - eta) * (1 - minus) + eta * plus)
      ],
      1e-12
    )
  }
})
