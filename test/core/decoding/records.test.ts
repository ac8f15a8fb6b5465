import { describe, expect, test } from 'vitest'
import {
  gaussianSingleShotError,
  gaussianSoftError,
  majorityVoteError
} from '../../../src-core/decoding/closed-forms'
import { summariseDecoding } from '../../../src-core/analyses/decode/summary'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { InputError, UsageError } from '../../../src-core/errors'
import { clamp, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { logistic } from '../../../src-core/numerics/elementary'
import { prepare } from '../../support/shot-physics'
import { otherState } from '../../../src-core/values'
import { fit, gaussian, inPlane, mapped, simulate, warningCodes } from '../../support/simulate'
import { expectBinomial, expectWithin } from '../numerics/closeness'

const weak = gaussian(1)
const strong = gaussian(2)
const weakFit = fit(simulate(weak, 20_000), 'gaussian')
const strongFit = fit(simulate(strong, 20_000, 2))

const recordsOf = (rows, labels = null) => ({
  width: rows[0].length,
  x: Float64Array.from(rows.flat()),
  y: null,
  labels: labels && Int8Array.from(labels)
})

/** Simulated records whose logical states follow `pattern`. `draw(state, random)` gives one record's outcomes. */
function simulatedRecords(count, draw, seed = 1, pattern = [0, 1]) {
  const random = new Random(seed)
  const labels = times(count, (i) => pattern[i % pattern.length])
  return recordsOf(
    labels.map((label) => draw(label ? 'plus' : 'minus', random)),
    labels
  )
}
const independent =
  (width, source = weak) =>
  (state, random) =>
    times(width, () => source(state, random))

function decode(records, calibrations = [weakFit], changes = {}) {
  const settings = { ...DEFAULT_DECODE, ...changes }
  const decoded = decodeRecords(records, calibrations, settings)
  return { ...summariseDecoding(records, calibrations, settings, decoded), ...decoded }
}

describe('single records', () => {
  test('a shot at O = 0.5 between means of ±2 has the LLR 2 and the posterior 0.881', () => {
    const [llr] = decode(recordsOf([[0.5]]), [strongFit]).llr.soft
    // Over calibrations of this size the fitted LLR scatters by 0.05.
    expect(Math.abs(llr - 2)).toBeLessThan(0.15)
    expect(Math.abs(logistic(llr) - 0.881)).toBeLessThan(0.015)
  })

  test('one sure outcome outvotes two doubtful ones only for the soft decoder', () => {
    const result = decode(
      recordsOf([
        [1, 1, 1],
        [2, -0.2, -0.3]
      ])
    )
    expectWithin([...result.llr.soft], [6, 3], 0.04)
    expectWithin(
      [...result.llr.thresholded],
      [3, -1].map((votes) => votes * Math.log(0.8413 / 0.1587)),
      0.05
    )
    expect(result).toMatchObject({
      disagreements: 1,
      decidedPlus: { soft: 2, thresholded: 1 },
      firstDisagreements: [{ record: 2, label: null }],
      measured: null,
      paired: null
    })
    expect(result.llrHistogram.disagree.filter(Boolean)).toEqual([1])
  })

  test('a missing outcome carries no information, and a record of none is half an error', () => {
    const result = decode(
      recordsOf(
        [
          [0.7, NaN, -0.2],
          [NaN, NaN, NaN]
        ],
        [1, 0]
      )
    )
    const without = decode(recordsOf([[0.7, -0.2]]))
    for (const decoder of ['soft', 'thresholded'])
      expect([...result.llr[decoder]]).toEqual([without.llr[decoder][0], 0])
    expect(result.errors.soft).toEqual([0.5, 0.5, 0.5])
    expect(result.missingOutcomes).toBe(4)
    expect(warningCodes(result)).toContain('missing-outcomes')
  })

  test('η bounds each qubit, but acts only once on repeated readouts of one qubit', () => {
    const records = recordsOf([[4, 4, 4]])
    const repeated = { repeated: true, flips: { minus: 0, plus: 0 } }
    expectWithin(decode(records, [weakFit], { encodingError: 0.1 }).llr.soft[0], 3 * Math.log(9), 0.01)
    // So does the preparation error that the calibration cannot exclude.
    const result = decode(records, [weakFit], { encodingError: 0.1, ...repeated })
    const { minus, plus } = result.repeated.sharedError
    const odds = (0.9 * (1 - plus) + 0.1 * minus) / (0.1 * (1 - plus) + 0.9 * minus)
    expect(Math.max(minus, plus)).toBeLessThan(0.01)
    expectWithin(result.llr.soft[0], Math.log(odds), 0.001)
  })
})

describe('simulated records of five independent qubits', () => {
  const count = 40_000
  const records = simulatedRecords(count, independent(5))
  const result = decode(records)

  test('err as the closed forms say, and as the calibration predicts', () => {
    result.measured.forEach(({ qubits, soft }, n) => {
      expectBinomial(soft.value * count, count, gaussianSoftError(1, qubits))
      const thresholded = majorityVoteError(gaussianSingleShotError(1), qubits)
      expectBinomial(result.measured[n].thresholded.value * count, count, thresholded)
      expectWithin(result.predicted[n].soft.value, gaussianSoftError(1, qubits), 0.08)
      expectWithin(result.predicted[n].thresholded.value, thresholded, 0.08)
    })
    expect(result.warnings).toEqual([])
  })

  test('favour soft decoding in the paired test', () => {
    const { onlyThresholdedWrong, onlySoftWrong, pValue } = result.paired
    expect(onlyThresholdedWrong - onlySoftWrong).toBe(result.errors.thresholded[4] - result.errors.soft[4])
    expect(onlyThresholdedWrong + onlySoftWrong).toBe(result.disagreements)
    expect(pValue).toBeLessThan(1e-20)
  })

  test('post-selection counts the errors among the surest records', () => {
    const { soft } = result.llr
    const wrong = times(count, (i) => i)
      .sort((a, b) => Math.abs(soft[b]) - Math.abs(soft[a]))
      .map((i) => soft[i] > 0 !== (records.labels[i] === 1))
    expect(result.postSelection.soft.length).toBeGreaterThan(20)
    for (const { kept, error } of result.postSelection.soft) {
      const surest = wrong.slice(0, Math.round(kept * count))
      expect(error.value).toBeCloseTo(surest.filter(Boolean).length / surest.length, 12)
    }
    for (const decoder of ['soft', 'thresholded'])
      expect(result.postSelection[decoder].at(-1)).toEqual({ kept: 1, error: result.measured[4][decoder] })
  })

  test('without labels, the posteriors claim the true error', () => {
    expectWithin(
      decode({ ...records, labels: null }).postSelection.soft.at(-1).error.value,
      gaussianSoftError(1, 5),
      0.1
    )
  })

  test('records without a label are left out of the measured error', () => {
    const labels = records.labels.map((label, i) => (i < 1000 ? label : -1))
    const first = { ...records, x: records.x.slice(0, 5000), labels: records.labels.slice(0, 1000) }
    expect(decode({ ...records, labels }).measured).toEqual(decode(first).measured)
  })
})

describe('the prediction', () => {
  test('raises no false alarm on independent qubits', () => {
    const alarms = times(12, (seed) =>
      warningCodes(decode(simulatedRecords(1000, independent(7), 10 + seed)))
    )
    expect(alarms.flat()).toEqual([])
  })

  test('allows for η and for missing outcomes', () => {
    const lossy = (state, random) =>
      random.uniform() < 0.2 ? NaN : weak(prepare(state, { minus: 0.05, plus: 0.05 }, random), random)
    const records = simulatedRecords(20_000, independent(3, lossy))
    expect(warningCodes(decode(records, [weakFit], { encodingError: 0.05 }))).toEqual(['missing-outcomes'])
    expect(warningCodes(decode(records))).toContain('prediction-mismatch')
  })

  test('is contradicted by qubits that share their noise', () => {
    const shared = (state, random) => {
      const common = (state === 'plus' ? 1 : -1) + 0.6 * random.normal()
      return times(5, () => common + 0.8 * random.normal())
    }
    const { warnings } = decode(simulatedRecords(5000, shared))
    expect(warnings).toEqual([
      { code: 'prediction-mismatch', message: expect.stringContaining('probably not independent') }
    ])
  })

  test('is withheld, with the reason, when one logical state dominates', () => {
    const result = decode(simulatedRecords(5000, independent(3), 1, [0, 0, 0, 0, 1, 1, 1]))
    expect(result.predicted).toBeNull()
    expect(warningCodes(result)).toEqual(['unbalanced-labels'])
  })
})

describe('one calibration for each qubit', () => {
  const inverted = mapped(strong, (x) => 7 - 1e-3 * x)
  const calibrations = [weakFit, fit(simulate(inverted, 20_000, 3), 'gaussian')]
  const records = simulatedRecords(20_000, (state, random) => [weak(state, random), inverted(state, random)])

  test('weighs each by its quality, whatever its units and sign', () => {
    const result = decode(records, calibrations)
    expectBinomial(result.errors.soft[1], 20_000, gaussianSingleShotError(1 + 4))
    expectBinomial(result.errors.thresholded[1], 20_000, gaussianSingleShotError(4))
    expect(result.warnings).toEqual([])
  })

  test('names the qubit whose calibration does not fit', () => {
    const { warnings } = decode(records, [weakFit, weakFit])
    expect(warnings.filter(({ code }) => code === 'calibration-mismatch')).toEqual([
      { code: 'calibration-mismatch', message: expect.stringContaining('qubit 2') }
    ])
  })
})

test('repeated readouts of a decaying qubit decode better with fitted flips than as a product', () => {
  const records = simulatedRecords(6000, (state, random) =>
    times(10, (n) => {
      if (n > 0 && random.uniform() < (state === 'plus' ? 0.12 : 0.03)) state = otherState(state)
      return weak(state, random)
    })
  )
  const { flips, errors, predicted } = decode(records, [weakFit], { repeated: true })
  const product = decodeRecords(records, [weakFit], DEFAULT_DECODE).errors
  expectWithin([flips.minus, flips.plus], [0.03, 0.12], 0.2)
  expect(errors.soft[9]).toBeLessThan(0.9 * errors.thresholded[9])
  expect(errors.thresholded[9]).toBeLessThan(0.9 * errors.thresholded[0])
  expect(errors.soft[9]).toBeLessThan(0.6 * product.soft[9])
  expect(predicted).toBeNull()
})

describe('repeated readouts under a calibration with preparation errors of 5% and 10%', () => {
  const error = { minus: 0.05, plus: 0.1 }
  const [clean, flawed] = [gaussian(1.5), gaussian(1.5, error)]
  const calibration = fit(simulate(flawed, 20_000))
  const count = 6000
  const chain = (source) => (state, random) =>
    times(8, (n) => {
      if (n > 0 && random.uniform() < (state === 'plus' ? 0.05 : 0.01)) state = otherState(state)
      return source(state, random)
    })

  function expectHonest(records) {
    const result = decode(records, [calibration], { repeated: true })
    const claimed = sum(result.llr.soft.map((llr) => logistic(-Math.abs(llr)))) / count
    expectWithin([result.flips.minus, result.flips.plus], [0.01, 0.05], 0.3)
    expectWithin(claimed, result.errors.soft[7] / count, 0.2)
    expect(result.errors.soft[7]).toBeLessThan(result.errors.soft[1])
    return result
  }

  test('count that error once a record, so the flips and the posteriors stay right', () => {
    const result = expectHonest(
      simulatedRecords(count, (state, random) => chain(clean)(prepare(state, error, random), random))
    )
    expectWithin(Object.values(result.repeated.sharedError), [0.05, 0.1], 0.2)
    expect(warningCodes(result)).toEqual(['shared-preparation'])
  })

  test('count it once a readout when the records show that it strikes anew', () => {
    const result = expectHonest(simulatedRecords(count, chain(flawed)))
    expect(sum(Object.values(result.repeated.sharedError))).toBeLessThan(0.03)
  })

  test('leave the LLR of a single doubtful readout as it is', () => {
    const records = recordsOf([[0.3]])
    expect(decode(records, [calibration], { repeated: true }).llr.soft[0]).toBeCloseTo(
      decode(records, [calibration]).llr.soft[0],
      9
    )
  })
})

describe('repeated readouts of a qubit that decays while it is read', () => {
  const lifetime = 8
  const count = 10_000
  const readouts = (width) => (state, random) => {
    const decaysAt = state === 'plus' ? -lifetime * Math.log(1 - random.uniform()) : 0
    return times(width, (n) => 4 * clamp(decaysAt - n, 0, 1) + random.normal())
  }
  const shots = simulate((state, random) => readouts(1)(state, random)[0], 20_000)
  const calibration = fit(shots)
  const records = simulatedRecords(count, readouts(4))
  const claimedBy = (llrs) => sum(llrs.map((llr) => logistic(-Math.abs(llr))))

  /** The best possible decoder sums over the moment of decay. */
  function bestLlr(outcomes) {
    const ratioAt = (moment) =>
      Math.exp(
        sum(
          outcomes.map((x, n) => {
            const mean = 4 * clamp(moment - n, 0, 1)
            return mean * (x - mean / 2)
          })
        )
      )
    const moments = times(80, (i) => (i + 0.5) / 20)
    const decayed = sum(moments.map((t) => (Math.exp(-t / lifetime) / lifetime / 20) * ratioAt(t)))
    return Math.log(decayed + Math.exp(-4 / lifetime) * ratioAt(4))
  }
  const best = times(count, (record) => bestLlr([...records.x.subarray(4 * record, 4 * record + 4)]))
  const fewest = best.filter((llr, record) => Number(llr > 0) !== records.labels[record]).length
  const flips = { minus: 0, plus: 1 - Math.exp(-1 / lifetime) }

  test.each([
    ['fitted', null],
    ['given', flips]
  ])('do as well as the best decoder, and know it, with %s flips', (_, given) => {
    const result = decode(records, [calibration], { repeated: true, flips: given })
    expectWithin(result.errors.soft[3], fewest, 0.04)
    expectWithin(claimedBy(result.llr.soft), claimedBy(best), 0.15)
    expectWithin(claimedBy(result.llr.thresholded), result.errors.thresholded[3], 0.2)
    expectWithin(result.flips.plus, flips.plus, 0.1)
    expect(warningCodes(result)).toEqual([])
  })

  test('stay honest under a calibration that knows no decay', () => {
    const result = decode(records, [fit(shots, 'mixture')], { repeated: true })
    expectWithin(claimedBy(result.llr.soft), result.errors.soft[3], 0.2)
  })

  test('are called too sure when they are prepared worse than the calibration', () => {
    const labels = records.labels.map((label, record) => (record % 20 < 2 ? 1 - label : label))
    expect(warningCodes(decode({ ...records, labels }, [calibration], { repeated: true }))).toContain(
      'overconfident'
    )
  })
})

describe('a mismatch says what was expected', () => {
  const records = recordsOf([[1, 2, 3]])

  test('in the number of qubits', () => {
    expect(() => decode(records, [weakFit, weakFit])).toThrow(InputError)
    expect(() => decode(records, [weakFit, weakFit])).toThrow(
      /3 outcomes.*2 calibrations.*one for each of the 3/
    )
  })

  test('in dimensions', () => {
    const planeFit = fit(simulate(inPlane(strong), 200), 'gaussian')
    expect(() => decode(records, [planeFit])).toThrow(/expects two values a shot \(I and Q\).*hold one value/)
    expect(() => decode({ ...records, y: records.x })).toThrow(/expects one value a shot.*hold two values/)
  })

  test('in the settings', () => {
    expect(() => decode(records, [weakFit], { flips: { minus: 0, plus: 0.1 } })).toThrow(UsageError)
    expect(() => decode(records, [weakFit], { repeated: true, flips: { minus: 0, plus: 0.6 } })).toThrow(
      'from 0 to 0.5'
    )
    expect(() => decode(records, [weakFit], { encodingError: 0.6 })).toThrow('from 0 to 0.5')
  })

  test('when there are no records', () => {
    expect(() => decode({ ...records, x: new Float64Array() })).toThrow('no records')
  })
})
