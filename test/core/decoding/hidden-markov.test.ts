import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { initialStateLlrs } from '../../../src-core/decoding/hidden-markov'
import { RecordBlocks } from '../../../src-core/decoding/record-blocks'
import { normalised, sum, times } from '../../../src-core/numerics/arrays'
import { gradientOf } from '../../../src-core/numerics/quasi-newton'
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

describe('records held as blocks', () => {
  const random = new Random(1)
  const steps = times(12, () => 0.3 * random.uniform())
  const rows = [1, 2, 7, 7, 3001].map((width) => times(width, () => random.below(3)))
  rows.push(rows[2])
  const blocks = new RecordBlocks(3, 4000)
  for (const row of rows) blocks.add(Int32Array.from(row))

  function stepByStep([plusShare, ...chances]) {
    let total = 0
    for (const row of rows) {
      let now = [1 - plusShare, plusShare]
      for (const symbol of row) {
        const next = [0, 1].map(
          (to) => now[0] * chances[4 * symbol + to] + now[1] * chances[4 * symbol + 2 + to]
        )
        total += Math.log(sum(next))
        now = normalised(next)
      }
    }
    return total
  }

  test('have the likelihood and the derivatives of a pass over every readout', () => {
    expect(blocks.logLikelihood(steps, 0.3)).toBeCloseTo(stepByStep([0.3, ...steps]), 7)
    const { byShare, bySteps } = blocks.derivatives(0.3)
    expectWithin([byShare, ...bySteps], gradientOf(stepByStep, [0.3, ...steps]), 0.003)
  })

  test('keep a repeated block once', () => {
    const dark = new RecordBlocks(1, 100)
    dark.add(new Int32Array(2 ** 16))
    expect(dark.size).toBe(17)
  })
})
