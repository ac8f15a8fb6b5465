import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { compareExactly } from '../../../src-core/analyses/compare/exact'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { logChoose, normalCdf } from '../../../src-core/numerics/special'
import { gaussianReadout } from '../../../src-core/readout/gaussian'
import { perState } from '../../../src-core/values'
import { decay, fit, gaussian, inPlane, misreadShare, missBy, simulate } from '../../support/simulate'

const wider = (mean, sigma) => (state, random) =>
  state === 'plus' ? mean + sigma * random.normal() : random.normal()
const decaying = (separation, decayRate) =>
  decay({
    mean: { minus: 0, plus: separation },
    sigma: 1,
    decayRate,
    preparationError: { minus: 0, plus: 0 }
  })
const compared = (source, seed = 1, shots = 10_000) =>
  compareHeldOut(fit(simulate(source, shots, seed)), DEFAULT_COMPARE)

/** Of the rule "+ when at least `votes` of the bits read +". */
function votingError({ minus, plus }, qubits, votes) {
  const chance = (p, k) => Math.exp(logChoose(qubits, k)) * p ** k * (1 - p) ** (qubits - k)
  return sum(times(qubits + 1, (k) => (k >= votes ? chance(minus, k) : chance(1 - plus, k)))) / 2
}

test.each([2, 4, 5, 8])(
  'the exact best cut for %i Gaussian qubits is that of a search over all cuts and rules',
  (qubits) => {
    const errors = linearSpace(-1, 1, 2001).flatMap((cut) =>
      times(qubits, (k) =>
        votingError(
          { minus: normalCdf(-(1 + cut) * Math.SQRT2), plus: normalCdf((cut - 1) * Math.SQRT2) },
          qubits,
          k + 1
        )
      )
    )
    const row = compareExactly(gaussianReadout(2).discretise(), DEFAULT_COMPARE).repetition[qubits - 1]
    expect(row.bestCut.value / Math.min(...errors)).toBeCloseTo(1, 2)
  }
)

describe('a cut placed for the code', () => {
  // The last column is the count with true densities.
  test.each([
    ['separation 4 and T₁ = 3', decaying(4, 1 / 3), 7],
    ['N(3, 2.5)', wider(3, 2.5), 12],
    ['N(1, 3)', wider(1, 3), 32]
  ])('needs about as few qubits as the true one, for %s', (_, source, truth) => {
    const { qubitsNeeded, verdict } = compared(source)
    expect(Math.abs(qubitsNeeded.bestCut - truth)).toBeLessThanOrEqual(Math.max(1, 0.1 * truth))
    expect(qubitsNeeded.bestCut).toBeLessThan(qubitsNeeded.thresholded)
    expect(verdict).toContain(`A threshold moved for the code needs ${qubitsNeeded.bestCut}`)
  })

  test.each([
    ['decay in the IQ plane', inPlane(decaying(3, 0.25))],
    ['a negated signal', (state, random) => -wider(2.5, 2)(state, random)]
  ])('does on fresh shots what it claims, for %s', (_, source) => {
    const fresh = simulate(source, 200_000, 9)
    const { repetition } = compared(source, 2)
    for (const { qubits, cut, bestCut, thresholded } of repetition) {
      const errors = perState((state) => misreadShare(cut, fresh, state))
      expect(Math.abs(missBy(bestCut, votingError(errors, qubits, cut.votes)))).toBeLessThan(1.5)
      expect(bestCut.value).toBeLessThanOrEqual(thresholded.value)
    }
    expect(repetition[8].bestCut.value).toBeLessThan(0.8 * repetition[8].thresholded.value)
  })

  test('claims no error of zero from a tail that holds no shot', () => {
    const { repetition } = compared(gaussian(3.5), 3, 500)
    expect(repetition[1].bestCut.value).toBeGreaterThan(1e-7)
  })

  test('is kept in a calibration file, and found from the histogram of one without it', () => {
    const calibration = fit(simulate(wider(3, 2.5), 10_000))
    const needed = (each) => compareHeldOut(each, DEFAULT_COMPARE).qubitsNeeded.bestCut
    expect(calibrationFromJson(calibrationToJson(calibration), 'file').cuts).toEqual(calibration.cuts)
    expect(Math.abs(needed({ ...calibration, cuts: undefined }) - 12)).toBeLessThanOrEqual(1)
    const path = 'test/fixtures/calibration-v1-simulated-components.json'
    const [, second] = compareHeldOut(
      calibrationFromJson(readFileSync(path, 'utf8'), path),
      DEFAULT_COMPARE
    ).repetition
    expect(second.bestCut.value).toBeLessThanOrEqual(second.thresholded.value)
  })
})

test('two cuts are mentioned only where they do much better than one', () => {
  const { twoCuts, verdict } = compared(wider(1, 3))
  const windows = linearSpace(1, 3, 21).flatMap((half) =>
    [-0.25, -0.125, 0].map((centre) => ({
      minus: normalCdf(centre - half) + normalCdf(-centre - half),
      plus: normalCdf((centre + half - 1) / 3) - normalCdf((centre - half - 1) / 3)
    }))
  )
  const reaches = (qubits) =>
    windows.some((errors) =>
      times(qubits, (k) => votingError(errors, qubits, k + 1)).some((error) => error <= 1e-3)
    )
  expect(Math.abs(twoCuts.qubitsNeeded - times(30, Number).find(reaches))).toBeLessThanOrEqual(1)
  expect(verdict).toContain('Two cuts')
  expect(compared(wider(0.3, 2.2), 4).verdict).toContain('Two cuts')
  expect(compared(decaying(4, 1 / 3)).twoCuts).toBeUndefined()
})

test('a better cut for ⟨σz⟩ is shown where it takes a real part of the saving', () => {
  const { bestCutForEstimate, shotSaving, verdict } = compared(wider(1, 3))
  const mseAt = (cut) => {
    const [minus, plus] = [normalCdf(-cut), normalCdf((cut - 1) / 3)]
    return 1 + (2 * (minus * (1 - minus) + plus * (1 - plus))) / (1 - minus - plus) ** 2
  }
  expect(
    Math.abs(missBy(bestCutForEstimate.scaledMse, Math.min(...linearSpace(0, 4, 401).map(mseAt))))
  ).toBeLessThan(1.3)
  expect(bestCutForEstimate.shotSaving.value).toBeLessThan(shotSaving.value)
  const skewed = compared(
    (state, random) => (state === 'plus' && random.uniform() < 0.3 ? 2.5 : 0) + random.normal()
  )
  expect(skewed.verdict).toContain('Against a threshold moved for ⟨σz⟩')
  expect(compared(gaussian(1)).verdict).not.toContain('moved for ⟨σz⟩')
  expect(verdict).toMatch(/fewer shots/)
})
