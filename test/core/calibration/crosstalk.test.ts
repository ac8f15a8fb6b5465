import { expect, test } from 'vitest'
import { crosstalkOf } from '../../../src-core/analyses/crosstalk/find'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { missBy } from '../../support/simulate'
import { jointCalibration } from '../../truth/tuning'

const found = (physics, seed = 1) =>
  crosstalkOf(jointCalibration(new Random(seed), { mean: 1.6, shots: 24_000, ...physics }), 1)

test('independent qubits have a product for a matrix, and get no warning', () => {
  const miss = normalCdf(-1.6)
  const { rows } = found({}).matrix
  expect(rows.map(({ prepared }) => prepared)).toEqual(['00', '01', '10', '11'])
  rows.forEach(({ assigned }, prepared) =>
    assigned.forEach(({ value }, read) => {
      const wrong = ((prepared ^ read) >> 1) + ((prepared ^ read) & 1)
      expect(Math.abs(value - miss ** wrong * (1 - miss) ** (2 - wrong))).toBeLessThan(0.015)
    })
  )
  for (const seed of [1, 2, 3, 4]) expect(found({ shots: 4000 }, seed).warnings).toEqual([])
})

test('a shift by the neighbour is measured, and blamed on the right qubit', () => {
  const { influences, warnings } = found({ shift: 0.12 })
  for (const { qubit, along } of influences) expect(missBy(along, qubit === 'a' ? 0.12 : 0)).toBeLessThan(1.5)
  expect(warnings.map(({ qubit }) => qubit)).toEqual(['a'])
  expect(warnings[0].message).toMatch(/signal of a moves by 1\d% .* state of b/)
})

test('errors that strike both qubits are found', () => {
  const both = 0.03
  const { sharedErrors, warnings } = found({ both })
  expect(missBy(sharedErrors[0].bias, 1 / (1 - 2 * both) ** 2 - 1)).toBeLessThan(1.5)
  expect(warnings[0].message).toContain('correlated')
})
