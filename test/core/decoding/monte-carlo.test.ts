import { expect, test } from 'vitest'
import { paperPerformance } from '../../support/code-performance'
import {
  RECORDS_PER_BLOCK,
  simulatedRates,
  repetitionSimulation
} from '../../../src-core/decoding/monte-carlo'
import { DECODERS } from '../../../src-core/values'
import { sum, times } from '../../../src-core/numerics/arrays'
import { withEncodingError } from '../../../src-core/readout/channel'
import { buildIdealReadout, DEFAULT_IDEAL } from '../../../src-core/readout/ideal'
import { expectBinomial } from '../numerics/closeness'

const channelOf = (kind, snr = 2) => buildIdealReadout({ ...DEFAULT_IDEAL, kind, snr }).readout.discretise()
function simulateRepetition(setup, blocks) {
  const { errors, runBlock } = repetitionSimulation(setup)
  for (const block of blocks) runBlock(block)
  return errors
}
const run = (setup) => simulateRepetition(setup, times(Math.ceil(setup.trials / RECORDS_PER_BLOCK), Number))

test.each([
  ['gaussian', 2, 0],
  ['gaussian', 2, 0.01],
  ['gaussian', 0.001, 0],
  ['gaussian', 1000, 0.1],
  ['peak', 2, 0],
  ['peak', 2, 0.05],
  ['peak', 10, 0.5]
])('Monte Carlo agrees with the exact rates of the %s readout at r = %d, η = %d', (kind, snr, eta) => {
  const [channel, trials] = [channelOf(kind, snr), 1_000_001]
  const counts = run({ channel: withEncodingError(channel, eta), maxQubits: 9, trials, seed: 1 })
  const { errors } = paperPerformance(channel, eta, 9)
  expect(errors.soft).toHaveLength(9)
  for (const decoder of DECODERS)
    errors[decoder].forEach((rate, n) => expectBinomial(counts[decoder][n], trials, rate))
})

test('the counts depend on the seed, but not on how the blocks are split', () => {
  const setup = { channel: channelOf('peak'), maxQubits: 4, trials: 4 * RECORDS_PER_BLOCK + 17, seed: 7 }
  const whole = run(setup)
  for (const shares of [
    [
      [0, 1],
      [2, 3, 4]
    ],
    [[4, 0], [3], [2, 1]]
  ]) {
    const parts = shares.map((blocks) => simulateRepetition(setup, blocks))
    for (const decoder of DECODERS)
      expect(times(4, (n) => sum(parts.map((part) => part[decoder][n])))).toEqual(whole[decoder])
  }
  expect(run({ ...setup, seed: 8 })).not.toEqual(whole)
})

test('no error seen gives an upper bound, not a certain zero', () => {
  const [{ soft }] = simulatedRates(
    run({ channel: channelOf('gaussian', 100), maxQubits: 1, trials: 1000, seed: 1 }),
    1000
  )
  expect(soft).toEqual({ value: 0, low: 0, high: expect.closeTo(0.00368, 5) })
})

test.each([0, 2.5, 1e11])('%d trials are refused with the allowed range', (trials) => {
  expect(() => run({ channel: channelOf('gaussian'), maxQubits: 3, trials, seed: 1 })).toThrow(
    'from 1 to 10000000000'
  )
})
