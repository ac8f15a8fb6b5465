import { describe, expect, it } from 'vitest'
import { combined } from '../../../../src-core/codes/error-model'
import { matchingGraph } from '../../../../src-core/codes/matching/graph'
import { Matcher, UnmatchableShot } from '../../../../src-core/codes/matching/matcher'
import { Random } from '../../../../src-core/numerics/random'
import {
  error,
  leastWeightInBand,
  leastWeights,
  modelOf,
  randomSymptoms,
  symptom,
  weightOf
} from '../../../support/matching'

const matcherOf = (detectors, errors, misreads = []) =>
  new Matcher(matchingGraph(modelOf(detectors, errors), misreads))

function decode(matcher, fired, llrs = null, isCorrelated = false) {
  const observables = matcher.decode(fired, fired.length, llrs && Float64Array.from(llrs), isCorrelated)
  return { observables, weight: matcher.weight }
}
const matching = (observables, weight) => ({ observables, weight: expect.closeTo(weight, 5) })

describe('against every set of edges, on small random graphs', () => {
  const CHANCES = {
    'any weights': (random) => 0.5 * random.uniform() ** 3,
    'tied and zero weights': (random) => 1 / (1 + Math.exp(random.below(3))),
    'negative weights': (random) => random.uniform()
  }
  it.each(Object.keys(CHANCES))('finds the least weight and its observables, with %s', (kind) => {
    const faults = []
    const seen = { matched: 0, refused: 0 }
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed)
      const detectors = 2 + random.below(10)
      const symptoms = randomSymptoms(random, detectors, 2)
      const chances = symptoms.map(() => (random.below(8) ? CHANCES[kind](random) : 0))
      const measured = symptoms.length
        ? Array.from({ length: detectors }, () => random.below(symptoms.length))
        : []
      const matcher = matcherOf(
        detectors,
        symptoms.map((part, edge) => error(chances[edge], part)),
        measured.map((edge) => symptoms[edge])
      )
      const rates = measured.map(() => CHANCES[kind](random))
      const llrs = measured.map(() => 6 * random.normal())
      matcher.setMisreadRates(rates)
      const decoders = [
        { llrs: null, misreads: rates },
        { llrs, misreads: llrs.map((llr) => 1 / (1 + Math.exp(Math.abs(llr)))) }
      ].map(({ llrs, misreads }) => {
        const total = [...chances]
        measured.forEach(
          (edge, i) => (total[edge] = total[edge] * (1 - misreads[i]) + misreads[i] * (1 - total[edge]))
        )
        const edges = symptoms.map((part, edge) => ({ ...part, weight: weightOf(total[edge]) }))
        return { llrs, least: leastWeights(detectors, 2, edges) }
      })
      for (let shot = 0; shot < 60; shot++) {
        const { llrs, least } = decoders[random.below(2)]
        const pattern = random.below(2 ** detectors)
        const fired = [...Array(detectors).keys()].filter((detector) => (pattern >> detector) & 1)
        const byObservables = [0, 1, 2, 3].map((mask) => least[pattern + (mask << detectors)])
        const best = Math.min(...byObservables)
        if (best === Infinity) {
          expect(() => decode(matcher, fired, llrs)).toThrow(UnmatchableShot)
          seen.refused++
          continue
        }
        const { observables, weight } = decode(matcher, fired, llrs)
        if (!(Math.abs(weight - best) < 2e-5 && byObservables[observables] < best + 2e-5))
          faults.push({ seed, shot, weight, best })
        seen.matched++
      }
    }
    expect(faults).toEqual([])
    expect(seen.matched).toBeGreaterThan(3000)
    expect(seen.refused).toBeGreaterThan(300)
  })
})

describe('against a dynamic programme, on long random graphs where blossoms nest and shatter', () => {
  const WEIGHTS = {
    'any weights': (random) => 10 * random.uniform(),
    'similar weights': (random) => 4 + random.uniform(),
    'tied and zero weights': (random) => random.below(4),
    'weights of many sizes': (random) => 10 ** (5 * random.uniform() - 2)
  }
  it.each(Object.keys(WEIGHTS))('finds the least weight, with %s', (kind) => {
    const faults = []
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed, 1)
      const detectors = 30 + random.below(120)
      const span = 2 + random.below(5)
      const boundaryShare = [0, 0.02, 0.2][random.below(3)]
      const symptoms = []
      for (let node = 0; node < detectors; node++) {
        if (random.uniform() < boundaryShare) symptoms.push(symptom([node]))
        for (let step = 1; step <= span && node + step < detectors; step++)
          if (random.uniform() < (step === 1 || step >= span - 1 ? 0.85 : 0.1))
            symptoms.push(symptom([node, node + step]))
      }
      const matcher = matcherOf(detectors, [], symptoms)
      for (let shot = 0; shot < 8; shot++) {
        const llrs = symptoms.map(() => WEIGHTS[kind](random))
        const share = 0.4 * random.uniform() ** 2
        const fired = symptoms.filter(() => random.uniform() < share).reduce(combined, symptom([])).detectors
        const edges = symptoms.map(({ detectors }, edge) => ({ detectors, weight: llrs[edge] }))
        const best = leastWeightInBand(detectors, span, edges, fired)
        const { weight } = decode(matcher, fired, llrs)
        if (!(Math.abs(weight - best) < 1e-4)) faults.push({ seed, shot, weight, best })
      }
    }
    expect(faults).toEqual([])
  })
})

describe('misreads', () => {
  it('makes an edge that the model lacks', () => {
    const matcher = matcherOf(2, [error(0.01, symptom([0], 1)), error(0.01, symptom([1]))], [symptom([0, 1])])
    expect(decode(matcher, [0, 1])).toEqual(matching(1, 2 * weightOf(0.01)))
    expect(decode(matcher, [0, 1], [-3])).toEqual(matching(0, 3))
    expect(decode(matcher, [0, 1], [Infinity])).toEqual(matching(1, 2 * weightOf(0.01)))
  })

  it('takes the likelier of two parallel edges', () => {
    const matcher = matcherOf(1, [error(0.1, symptom([0]))], [symptom([0], 1)])
    expect(decode(matcher, [0], [1])).toEqual(matching(1, 1))
    expect(decode(matcher, [0], [3])).toEqual(matching(0, weightOf(0.1)))
  })

  it('flips an observable that no detector watches only if that is likely', () => {
    const matcher = matcherOf(0, [], [symptom([], 2), symptom([])])
    expect(decode(matcher, [], [0.1, 0.1])).toEqual(matching(0, 0))
    matcher.setMisreadRates([0.9, 0.9])
    expect(decode(matcher, [])).toEqual(matching(2, weightOf(0.9)))
  })

  it('lays a misread of four detectors on two edges, which correlated matching ties together', () => {
    const errors = [symptom([0, 1], 1), symptom([2, 3]), symptom([0, 2])].map((part) => error(1e-9, part))
    const matcher = matcherOf(4, errors, [symptom([0, 1, 2, 3], 1)])
    expect(decode(matcher, [0, 1, 2, 3], [2])).toEqual(matching(1, 4))
    expect(decode(matcher, [0, 1, 2, 3], [2], true)).toEqual(matching(1, 0))
  })

  it('keeps small differences beside a huge weight, whose odds underflow', () => {
    const matcher = matcherOf(2, [], [symptom([0]), symptom([0]), symptom([1]), symptom([1], 1)])
    expect(decode(matcher, [0, 1], [5e4, 5e4, 1.00002, 1])).toEqual(matching(1, 5e4 - Math.LN2 + 1))
    expect(decode(matcher, [0, 1], [1e300, Infinity, 1, 1.00002]).observables).toBe(0)
  })
})

describe('correlated matching', () => {
  // D0 is explained only by the edge that mostly comes with D1's edge across the observable.
  const errors = [error(0.004, symptom([0]), symptom([1], 1)), error(0.02, symptom([1]))]
  const matcher = matcherOf(2, errors, [symptom([0])])

  it('follows a decomposed error, and forgets it by the next shot', () => {
    expect(decode(matcher, [0, 1]).observables).toBe(0)
    expect(decode(matcher, [0, 1], null, true).observables).toBe(1)
    expect(decode(matcher, [1], null, true)).toEqual(matching(0, weightOf(0.02)))
  })

  it('does not follow it when a doubtful measurement explains the edge', () => {
    expect(decode(matcher, [0, 1], [12], true).observables).toBe(1)
    expect(decode(matcher, [0, 1], [0.1], true).observables).toBe(0)
  })
})

describe('refusals', () => {
  it('names an error or a misread that cannot be matched', () => {
    expect(() => matcherOf(3, [error(0.1, symptom([0, 1, 2]))])).toThrow(
      /3 detectors at once \(D0 D1 D2\).*colour code/
    )
    expect(() => matcherOf(3, [error(0.1, symptom([0, 1]))], [symptom([0]), symptom([0, 1, 2])])).toThrow(
      /measurement 1 flips 3 detectors/
    )
  })

  it('names what is wrong with a shot, and decodes the next', () => {
    const matcher = matcherOf(3, [error(0.1, symptom([0, 1], 1))], [symptom([0, 1], 1)])
    expect(() => decode(matcher, [0, 1, 2])).toThrow(/D2 can be joined neither/)
    expect(() => decode(matcher, [0, 3])).toThrow(/D3, but the model has 3 detectors/)
    expect(() => decode(matcher, [0, 1], [NaN])).toThrow(/measurement 0 is not a number/)
    expect(() => decode(matcher, [0, 1], [1, 2])).toThrow(/2 LLRs for 1 measurements/)
    expect(() => matcher.setMisreadRates([1.5])).toThrow(/between 0 and 1/)
    expect(decode(matcher, [0, 1])).toEqual(matching(1, weightOf(0.1)))
  })
})
