import fc from 'fast-check'
import { normalised } from '../../../src-core/numerics/arrays'
import { buildIdealReadout } from '../../../src-core/readout/ideal'
import { perState } from '../../../src-core/values'

export const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6)
export const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp)

/** A readout with a few outcomes and their true LLRs, thresholded at an LLR of zero. */
export function discreteChannel(minus, plus) {
  const weights = { minus: normalised(minus), plus: normalised(plus) }
  const llr = weights.plus.map((weight, i) => Math.log(weight / weights.minus[i]))
  const outcomes = { llr, bit: llr.map((value) => Number(value > 0)), signal: llr.map((_, i) => i) }
  return perState((state) => ({ ...outcomes, weight: weights[state] }))
}

export const discreteChannels = (most) =>
  fc
    .array(fc.tuple(logBetween(1e-4, 1), logBetween(1e-4, 1)), { minLength: 2, maxLength: most })
    .map((pairs) =>
      discreteChannel(
        pairs.map(([minus]) => minus),
        pairs.map(([, plus]) => plus)
      )
    )

const idealChannels = fc
  .record({
    kind: fc.constantFrom('gaussian', 'peak'),
    snr: logBetween(0.01, 100),
    pulseRatio: logBetween(0.2, 50),
    fractionalBins: fc.boolean()
  })
  .map((ideal) => buildIdealReadout(ideal).readout.discretise())

export const anyChannels = fc.oneof(idealChannels, discreteChannels(12))
