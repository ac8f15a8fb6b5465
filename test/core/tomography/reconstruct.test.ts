import { expect, test } from 'vitest'
import { reconstruct } from '../../../src-core/analyses/tomography/reconstruct'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { sum, times } from '../../../src-core/numerics/arrays'
import { spectrumOf } from '../../../src-core/numerics/hermitian'
import { findRoot } from '../../../src-core/numerics/optimise'
import { Random } from '../../../src-core/numerics/random'
import {
  allBases,
  ketText,
  normalisedKet,
  peaksCalibration,
  randomKet,
  tomographyShots
} from '../../support/tomography'

const calibration = peaksCalibration(new Random(1), { shots: 40_000 })
const stateOf = (qubits, target = null, own = calibration) =>
  reconstruct({ qubits, calibrations: qubits.map(() => own), settings: { target, seed: 1 } })
const bell = normalisedKet([1, 0, 0, 1].map((x) => [x, 0]))
const holds = ({ low, high }, truth) => low <= truth + 1e-9 && truth - 1e-9 <= high

test.each([
  [1, 20_000],
  [2, 5000],
  [3, 1500],
  [4, 800]
])('a complex state of %i qubits with no symmetry is recovered, element by element', (count, shots) => {
  const random = new Random(count)
  const [ket, size, mixed] = [randomKet(count, random), 2 ** count, 0.1]
  const bases = allBases(count).map((basis) =>
    basis.replace(/./g, (letter) => (random.below(2) ? '-' : '') + letter)
  )
  const result = stateOf(tomographyShots(random, { ket, mixed, shots, bases }), ketText(ket))
  for (const { density, fidelity, concurrence } of [result.soft, result.thresholded]) {
    const misses = ket.flatMap(([a, b], i) =>
      ket.map(([c, d], j) =>
        Math.hypot(
          density.real[i][j] - (1 - mixed) * (a * c + b * d) - (i === j ? mixed / size : 0),
          density.imaginary[i][j] - (1 - mixed) * (b * c - a * d)
        )
      )
    )
    expect(Math.max(...misses)).toBeLessThan(0.025)
    expect(Math.abs(fidelity.value - (1 - mixed + mixed / size))).toBeLessThan(0.03)
    const { values } = spectrumOf(density)
    expect(sum(values)).toBeCloseTo(1, 9)
    expect(values.at(-1)).toBeGreaterThan(-1e-9)
    expect(concurrence === null).toBe(count !== 2)
  }
  expect(result.warnings).toEqual([])
})

test("one qubit's state on the boundary is the maximum that Lagrange's multiplier gives", () => {
  const random = new Random(8)
  const qubits = tomographyShots(random, { ket: randomKet(1, random), shots: 200, width: 0.27 })
  const llr = shotLlr(calibration)
  const contrasts = qubits[0].groups.map(({ sample }) =>
    Array.from(sample.x, (x) => -Math.tanh(llr(x, 0) / 2))
  )
  const blochAt = (multiplier) =>
    contrasts.map((own) => findRoot((r) => sum(own.map((c) => c / (1 + r * c))) - multiplier * r, -1, 1))
  expect(Math.hypot(...blochAt(0))).toBeGreaterThan(1)
  const expected = blochAt(findRoot((multiplier) => Math.hypot(...blochAt(multiplier)) - 1, 0, 1e3))
  const { soft } = stateOf(qubits)
  soft.expectations.forEach(({ value }, i) => expect(value).toBeCloseTo(expected[i], 3))
  expect(soft.fidelity).toBeNull()
})

test('the intervals hold the truth for pure states', () => {
  const random = new Random(11)
  const hits = times(20, () => {
    const { soft } = stateOf(tomographyShots(random, { ket: bell, shots: 200 }), '00+11')
    expect(soft.fidelity.low).toBeGreaterThan(0.85)
    return [soft.fidelity, soft.purity, soft.concurrence].map((interval) => Number(holds(interval, 1)))
  })
  for (const merit of [0, 1, 2]) expect(sum(hits.map((own) => own[merit]))).toBeGreaterThanOrEqual(18)
})

test("a small calibration's uncertainty widens the intervals, so that they still hold the truth", () => {
  const random = new Random(12)
  const ket = randomKet(1, random)
  const qubits = tomographyShots(random, { ket, mixed: 0.3, shots: 20_000 })
  const width = ({ low, high }) => high - low
  const small = times(
    20,
    () => stateOf(qubits, ketText(ket), peaksCalibration(random, { shots: 300 })).soft.fidelity
  )
  expect(small.filter((interval) => holds(interval, 0.85)).length).toBeGreaterThanOrEqual(18)
  expect(width(small[0])).toBeGreaterThan(2 * width(stateOf(qubits, ketText(ket)).soft.fidelity))
})

test("a wrong sign of one qubit's Y is said not to fit", () => {
  const qubits = tomographyShots(new Random(13), { ket: bell, mixed: 0.1, shots: 300 })
  for (const { groups } of qubits) for (const group of groups) group.basis = group.basis.replace(/^Y/, '-Y')
  expect(stateOf(qubits).warnings.map(({ code }) => code)).toEqual(['tomography-misfit'])
})

test("a calibration's preparation error inflates the fidelity, and the result says by how much", () => {
  const random = new Random(14)
  const impure = peaksCalibration(random, { shots: 20_000, width: 0.2, wrong: 0.03 }, 'auto')
  const qubits = tomographyShots(random, { ket: bell, mixed: 0.2, shots: 3000, width: 0.2 })
  const { soft, preparationRemoved, warnings } = stateOf(qubits, '00+11', impure)
  expect(soft.fidelity.low).toBeGreaterThan(0.89)
  expect(Math.abs(preparationRemoved.fidelity - 0.85)).toBeLessThan(0.015)
  expect(warnings.map(({ code }) => code)).toEqual(['relative-to-calibration'])
})
