import { describe, expect, test } from 'vitest'
import { estimateJointly } from '../../../src-core/analyses/populations/joint'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { dot, sum, times } from '../../../src-core/numerics/arrays'
import { momentsOf } from '../../../src-core/numerics/moments'
import { Random } from '../../../src-core/numerics/random'
import { correlatorOf, marginalOf } from '../../../src-core/analyses/populations/joint/correlators'
import { pairEveryQubit } from '../../../src-core/analyses/pairing'
import { qubitScorer } from '../../../src-core/analyses/populations/joint/scores'
import { populationsSheet } from '../../../src-core/analyses/populations/sheet'
import { pairRatios, PAIRS } from '../../support/mixtures'
import { hasMeasuredData } from '../../support/shared-data'
import { fit, gaussian, mapped, missBy, sampleOf, simulate } from '../../support/simulate'

const SOURCE = gaussian(Math.SQRT2)
const CALIBRATION = fit(simulate(SOURCE, 400_000))
const SCORER = qubitScorer(CALIBRATION, 1e6)

/** `states` has a list of bits for each shot. */
function qubitsIn(states, random, sources = [SOURCE]) {
  return states[0].map((_, qubit) => {
    const source = sources[qubit % sources.length]
    const sample = sampleOf(states.map((bits) => source(bits[qubit] ? 'plus' : 'minus', random)))
    return { qubit: `q${qubit}`, groups: [{ key: null, sample }] }
  })
}

function estimated(qubits, calibrations = [CALIBRATION], settings = {}) {
  const each = qubits.map((_, i) => calibrations[i % calibrations.length])
  return estimateJointly(qubits, null, each, { ...DEFAULT_ESTIMATE, ...settings })
}

/** Random bits, with the last chosen for an even number of zeros if the parity is 1. */
function statesOfParity(count, parity, shots, random) {
  return times(shots, () => {
    const bits = times(count, () => random.below(2))
    if (parity === 1) bits[0] = (count - 1 - sum(bits.slice(1)) + 1) % 2
    return bits
  })
}

describe('the variance of a parity at r = 2, thresholded over soft', () => {
  test.each([
    [1, 0, 1.08],
    [2, 0, 1.17],
    [4, 0, 1.38],
    [8, 0, 1.89],
    [16, 0, 3.57],
    [2, 1, 1.42],
    [4, 1, 1.58],
    [8, 1, 2.01],
    [16, 1, 3.61]
  ])('of %i qubits with parity %i is %f', (count, parity, ratio) => {
    const random = new Random(count, parity)
    const qubits = qubitsIn(statesOfParity(count, parity, 60_000, random), random)
    const scored = qubits.map(({ groups }) => SCORER(groups[0].sample))
    const [thresholded, soft] = ['thresholded', 'soft'].map((decoder) => {
      const products = times(60_000, (shot) =>
        scored.reduce((all, own) => all * own[decoder].scores[shot], 1)
      )
      return momentsOf(
        products,
        products.map(() => 1 / products.length)
      ).variance
    })
    expect(Math.abs(thresholded / soft / ratio - 1)).toBeLessThan(0.05)

    const scores = scored.map((own) => own.soft)
    expect(missBy(correlatorOf(scores, scores.map(marginalOf)), parity)).toBeLessThan(1.6)
  })

  test('of one qubit in one state beats the 1.36 of a score that is not tuned to it', () => {
    const random = new Random(3)
    const { thresholded, soft } = qubitScorer(
      CALIBRATION,
      1e6
    )(
      qubitsIn(
        times(60_000, () => [1]),
        random
      )[0].groups[0].sample
    )
    const variance = ({ scores }) => dot(scores, scores) / scores.length - (sum(scores) / scores.length) ** 2
    expect(variance(thresholded) / variance(soft)).toBeGreaterThan(1.36)
  })
})

describe('joint populations', () => {
  test('state the share of shots that the parity saves', () => {
    const random = new Random(8)
    const [{ correlators }] = estimated(qubitsIn(statesOfParity(4, 0, 3000, random), random)).groups
    expect(correlators.at(-1).shotSaving).toBeCloseTo(1 - 1 / 1.38, 1.5)
  })

  test('put the first qubit on the left, and give each qubit its own calibration', () => {
    const random = new Random(4)
    const other = mapped(gaussian(1.2, { minus: 0.02, plus: 0.08 }), (x) => 40 - 3 * x)
    const states = times(20_000, () => (random.uniform() < 0.7 ? [1, 0, 0] : [0, 1, 1]))
    const calibrations = [CALIBRATION, fit(simulate(other, 20_000))]
    const [{ populations, correlators }] = estimated(
      qubitsIn(states, random, [SOURCE, other]),
      calibrations
    ).groups
    const truth = { 100: 0.7, '011': 0.3 }
    for (const decoder of ['thresholded', 'soft']) {
      for (const each of populations) expect(missBy(each[decoder], truth[each.state] ?? 0)).toBeLessThan(1.6)
      expect(sum(populations.map((each) => each[decoder].value))).toBeCloseTo(1, 9)
      expect(Math.min(...populations.map((each) => each[decoder].low))).toBe(0)
      const expected = [0.4, -0.4, -0.4, -1, -1, 1, 0.4]
      correlators.forEach((each, i) => expect(missBy(each[decoder], expected[i])).toBeLessThan(1.6))
    }
    expect(correlators.map(({ qubits }) => qubits.join(''))).toEqual(['1', '2', '3', '12', '13', '23', '123'])
  })

  test('of ten qubits find a GHZ state, and fifty get correlators alone', () => {
    const random = new Random(5)
    const ghz = (count, shots) => times(shots, () => new Array(count).fill(random.below(2)))
    const [{ populations }] = estimated(qubitsIn(ghz(10, 1500), random)).groups
    for (const state of [0, 1023]) expect(populations[state].soft.value).toBeCloseTo(0.5, 1)

    const fifty = estimated(qubitsIn(ghz(50, 1000), random))
    const { correlators } = fifty.groups[0]
    expect([fifty.groups[0].populations.length, correlators.length]).toEqual([0, 50 + 1225 + 1])
    expect(sum(correlators.slice(50, -1).map(({ soft }) => soft.value)) / 1225).toBeCloseTo(1, 1)
    expect(populationsSheet({ ...fifty, unit: '' }).headline).toContain('too few to determine')
  })

  test('flip the sign of odd correlators only, and refuse a qubit that is not there', () => {
    const qubits = qubitsIn(
      times(500, () => [1, 1]),
      new Random(6)
    )
    const [plain, flipped] = [false, true].map((flipSign) =>
      estimated(qubits, undefined, { flipSign }).groups[0].correlators.map(({ soft }) => soft.value)
    )
    expect(flipped).toEqual([-plain[0], -plain[1], plain[2]])
    expect(() => estimated(qubits, undefined, { correlators: [[1, 3]] })).toThrow(/counted from 1 to 2/)
  })

  test('say that nothing is gained where only preparation errors are left', () => {
    const source = gaussian(6, { minus: 0.03, plus: 0.05 })
    const random = new Random(7)
    const result = estimated(qubitsIn(statesOfParity(2, 0, 2000, random), random, [source]), [
      fit(simulate(source, 5000))
    ])
    expect(populationsSheet({ ...result, unit: '' }).headline).toContain('saves no shots')
  })
})

test.skipIf(!hasMeasuredData)(
  'on mixtures of the poorest measured readout, soft decoding cuts the error by a fifth',
  async () => {
    const { populations, correlator } = pairRatios(await PAIRS['pycqed 162250'](), 40)
    expect(populations).toBeLessThan(0.82)
    expect(correlator).toBeLessThan(0.85)
  }
)

test.each([
  [['q1', 'q2', 'q10'], ['q1', 'q10', 'q2'], [0, 2, 1], 0],
  [['1', '2'], ['I1', 'I2'], [0, 1], 0],
  [['0', '1'], ['q1', 'q2'], [0, 1], 1],
  [['a.csv', 'b.csv'], [undefined, 'q1'], [0, 1], 0],
  [['q1', 'q2'], ['q2'], [0, 0], 0],
  [['q3', 'q1'], ['q1', 'q2', 'q3'], [2, 0], 0],
  [['3', '1'], ['q1', 'q2', 'q3'], [2, 0], 0]
])(
  'the qubits %j get the calibrations of %j in the order %j, with %i warnings',
  (qubits, fitted, order, warnings) => {
    expect(
      pairEveryQubit(
        qubits,
        fitted.map((qubit) => ({ qubit, signal: { names: ['O'] } }))
      )
    ).toEqual({
      places: order,
      warnings: expect.objectContaining({ length: warnings })
    })
  }
)

test("a calibration's preparation error is warned of, with its effect on a correlator", () => {
  const flawed = fit(simulate(gaussian(3, { minus: 0.05, plus: 0.05 }), 20_000))
  const random = new Random(3)
  const { groups, warnings } = estimated(
    qubitsIn(statesOfParity(2, 1, 5000, random), random, [gaussian(3)]),
    [flawed]
  )
  expect(groups[0].correlators.at(-1).soft.value).toBeCloseTo(1 / 0.81, 1)
  expect(warnings).toEqual([
    { code: 'relative-to-calibration', message: expect.stringContaining('about 0.2,') }
  ])
})
