import { describe, expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { comparisonSheet } from '../../../src-core/analyses/compare/sheet'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { predictRepeats } from '../../../src-core/analyses/compare/repeats'
import { initialStateLlrs } from '../../../src-core/decoding/hidden-markov'
import { decodeRecords } from '../../../src-core/decoding/records'
import { repeatErrors } from '../../../src-core/decoding/repeat-errors'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { linearSpace, normalised, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { DECODERS, perState } from '../../../src-core/values'
import { fit, gaussian, mixed, peak, sampleOf, simulate, warningCodes } from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

describe('the recursion', () => {
  test('gives the closed form for Gaussian peaks without flips, far into the tail', () => {
    const signals = linearSpace(-9, 9, 180)
    const stayed = perState((_, row) =>
      normalised(signals.map((x) => Math.exp(-0.5 * (x + 1 - 2 * row) ** 2)))
    )
    const errors = times(25, repeatErrors({ stayed, flipped: perState(() => signals.map(() => 0)) }))
    for (const n of [1, 2, 5, 10, 25]) expectWithin(errors[n - 1], normalCdf(-Math.sqrt(n)), 0.06)
  })

  test('gains nothing from a second bit that can only tie with the first', () => {
    const stayed = { minus: [0.78, 0.22], plus: [0.22, 0.78] }
    const majority = 0.22 ** 3 + 3 * 0.78 * 0.22 ** 2
    const errors = times(4, repeatErrors({ stayed, flipped: perState(() => [0, 0]) }))
    expectWithin(errors, [0.22, 0.22, majority, majority], 0.025)
  })

  test('agrees with the decoder run on every possible record', () => {
    const stayed = { minus: [0.7, 0.2, 0.07], plus: [0.05, 0.25, 0.6] }
    const flipped = { minus: [0.01, 0.01, 0.01], plus: [0.05, 0.03, 0.02] }
    const all = perState((state) => stayed[state].map((each, kind) => each + flipped[state][kind]))
    times(6, repeatErrors({ stayed, flipped })).forEach((error, last) => {
      let exact = 0
      for (let code = 0; code < 3 ** (last + 1); code++) {
        const kinds = times(last + 1, (n) => Math.floor(code / 3 ** n) % 3)
        const out = new Float64Array(kinds.length)
        initialStateLlrs(
          Float64Array.from(kinds, (kind) => Math.log(all.plus[kind] / all.minus[kind])),
          perState((state) => Float64Array.from(kinds, (kind) => flipped[state][kind] / all[state][kind])),
          out
        )
        const chance = (state, [kind, ...rest]) =>
          kind === undefined
            ? 1
            : stayed[state][kind] * chance(state, rest) +
              flipped[state][kind] * chance(state === 'plus' ? 'minus' : 'plus', rest)
        exact += chance(out[last] > 0 ? 'minus' : 'plus', kinds) / 2
      }
      expectWithin(error, exact, 0.02)
    })
  })
})

describe.each([
  ['+', 'plus'],
  ['−', 'minus']
])('a qubit whose %s decays', (_, excited) => {
  const record = (meant, width, random) => {
    let isExcited = (meant === excited) !== random.uniform() < 0.01
    return times(width, () => {
      const lasted = isExcited ? Math.min(1, random.exponential() / 0.08) : 0
      isExcited = lasted === 1
      return 3.6 * lasted + random.normal()
    })
  }
  const calibration = fit(simulate((state, random) => record(state, 1, random)[0], 100_000))
  const comparison = compareHeldOut(calibration, { ...DEFAULT_COMPARE, maxQubits: 5 })
  const { errors, needed } = comparison.repeats

  test('has the errors that the decoder makes on simulated records, far above those of a code', () => {
    const [count, random] = [100_000, new Random(5)]
    const labels = new Int8Array(count).map((_, i) => i % 2)
    const shots = times(count, (i) => record(labels[i] ? 'plus' : 'minus', 5, random)).flat()
    const settings = { ...DEFAULT_DECODE, repeated: true }
    const wrong = decodeRecords({ ...sampleOf(shots), width: 5, labels }, [calibration], settings).errors
    for (const decoder of DECODERS)
      errors.forEach((row, n) => expectWithin(row[decoder].value, wrong[decoder][n] / count, 0.12))
    const { low, high } = errors[4].soft
    expect(wrong.soft[4] / count).toBeGreaterThan(low)
    expect(wrong.soft[4] / count).toBeLessThan(high)
    expect(high).toBeLessThan(1.6 * low)
    expect(low).toBeGreaterThan(10 * comparison.repetition[4].soft.value)
  })

  test('never reaches the target, so the verdict speaks only of qubits', () => {
    expect(needed).toEqual({ thresholded: null, bestCut: null, soft: null })
    expect(comparison.verdict).toMatch(/needs \d+ qubits and/)
    const { figures, tables, details } = comparisonSheet(comparison)
    expect([figures.length, tables.length]).toEqual([2, 0])
    expect(details[1].figures[0].caption).toMatch(/With 5 readouts.*does not reach 10⁻³.*back to back/)
  })

  test('counts η once for the whole record', () => {
    const encoded = predictRepeats(calibration, { ...DEFAULT_COMPARE, encodingError: 0.1 })
    expect(encoded.errors[4].soft.value).toBeCloseTo(0.1 + 0.8 * errors[4].soft.value, 10)
  })
})

describe('a qubit that never flips', () => {
  const compared = (shots, target) =>
    compareHeldOut(fit(simulate(gaussian(1.5), shots)), { ...DEFAULT_COMPARE, target })

  test('may be read again in place of more qubits, once the shots show it', () => {
    const { verdict, repeats } = compared(200_000, 0.01)
    // Φ(−1.5√3) = 0.0047, and Φ(−1.5√2) = 0.017.
    expect(repeats.needed.soft.value).toBe(3)
    expect(verdict).toContain('3 qubits or repeated readouts')
  })

  test('is not said to, while the shots allow a preparation error above the target', () => {
    const { verdict, repeats } = compared(3000, 1e-3)
    expect(repeats.errors.at(-1).soft.high).toBeGreaterThan(1e-3)
    expect(verdict).not.toContain('repeated')
  })
})

test.each([
  [
    'no labels',
    () => fit({ unlabelled: simulate(mixed(gaussian(2), 0.5), 2000).plus }, 'auto', { plusPeak: 'high' })
  ],
  ['do not determine', () => fit(simulate(gaussian(0.3), 2000))],
  ['No shot was misread', () => fit(simulate(gaussian(8), 200))],
  ['chosen model has no rate', () => fit(simulate(gaussian(2), 2000), 'gaussian')],
  ['No model with a rate', () => fit(simulate(peak(), 2000), 'peak')]
])('predicts nothing, and says "%s"', (reason, calibrated) => {
  expect(predictRepeats(calibrated(), DEFAULT_COMPARE)).toEqual({ problem: expect.stringContaining(reason) })
})

test('the sheet gives the reason for no prediction, and a stored result without one has no such section', () => {
  const { repeats, ...stored } = compareHeldOut(fit(simulate(gaussian(8), 200)), DEFAULT_COMPARE)
  expect(comparisonSheet({ ...stored, repeats }).details[1].tables[0].rows).toEqual([[repeats.problem]])
  expect(comparisonSheet(stored).details.map(({ title }) => title)).toEqual([
    'The curves, in numbers',
    'Each single model'
  ])
})

test('where the physical model misfits, the band allows for a qubit that never flips', () => {
  // Each readout of + is dim or bright at random, which the model takes for switching.
  const source = (state, random) => random.poisson(state === 'minus' ? 1 : random.uniform() < 0.25 ? 3 : 14)
  const calibration = fit(simulate(source, 6000))
  expect(warningCodes(calibration)).toContain('physical-misfit')
  const { soft } = predictRepeats(calibration, DEFAULT_COMPARE).errors[4]
  const independent = compareHeldOut(calibration, DEFAULT_COMPARE).repetition[4].soft
  expect(soft.value).toBeGreaterThan(10 * independent.high)
  expect(soft.low).toBeLessThan(independent.high)
})
