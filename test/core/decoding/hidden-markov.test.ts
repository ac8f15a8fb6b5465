import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fitChain, initialStateLlrs } from '../../../src-core/decoding/hidden-markov'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { expectWithin } from '../numerics/closeness'
import { between } from '../readout/random-readouts'

/** The LLR of the initial state, by summing over every path of states. */
function overAllPaths(llrs, flips) {
  const likelihood = (start) =>
    sum(
      times(2 ** (llrs.length - 1), (path) => {
        const states = [start, ...times(llrs.length - 1, (n) => (path >> n) & 1)]
        return states.reduce((product, state, n) => {
          const flip = flips[states[n - 1] ? 'plus' : 'minus'][n - 1]
          return (
            product * Math.exp(state * llrs[n]) * (n === 0 ? 1 : state === states[n - 1] ? 1 - flip : flip)
          )
        }, 1)
      })
    )
  return Math.log(likelihood(1)) - Math.log(likelihood(0))
}

test.each([5, 100])('the forward pass equals the sum over all paths, with LLRs up to %d', (largest) => {
  const flip = fc.array(fc.oneof(fc.constant(0), between(0, 0.99)), { minLength: 6, maxLength: 6 })
  const record = fc.array(between(-largest, largest), { minLength: 1, maxLength: 6 })
  const property = fc.property(record, fc.record({ minus: flip, plus: flip }), (llrs, flips) => {
    const out = new Float64Array(llrs.length)
    initialStateLlrs(Float64Array.from(llrs), flips, out)
    out.forEach((llr, n) => expect(llr).toBeCloseTo(overAllPaths(llrs.slice(0, n + 1), flips), 8))
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})

test('flip probabilities are recovered from simulated records without labels', () => {
  const random = new Random(1)
  const llrs = times(4000, () => {
    let plus = random.uniform() < 0.6
    return times(10, (n) => {
      if (n > 0 && random.uniform() < (plus ? 0.1 : 0.03)) plus = !plus
      return 3 * ((plus ? 1.5 : -1.5) + random.normal())
    })
  })
  const [none, never] = [{ minus: 0, plus: 0 }, new Float64Array(40_000)]
  const data = {
    llrs: Float64Array.from(llrs.flat()),
    width: 10,
    confusion: none,
    flipped: { minus: never, plus: never },
    meanFlipped: none
  }
  const { minus, plus } = fitChain(data, null).flips
  expectWithin([minus, plus], [0.03, 0.1], 0.15)
})
