import { expect, test } from 'vitest'
import { basesOf, basisText, parseBasisLists } from '../../../src-core/analyses/tomography/bases'
import {
  densityOf,
  depolarised,
  nearestPhysical,
  pauliName,
  paulisOf,
  paulisOfMixture,
  signedConcurrence
} from '../../../src-core/analyses/tomography/states'
import { parseTarget } from '../../../src-core/analyses/tomography/target'
import { times } from '../../../src-core/numerics/arrays'
import { spectrumOf, sumOfProjectors } from '../../../src-core/numerics/hermitian'
import { Random } from '../../../src-core/numerics/random'
import { shotsSample } from '../../../src-core/shots/sample'
import { allBases, ketText, randomKet } from '../../support/tomography'

const pure = (text) => paulisOfMixture({ values: [1], vectors: [parseTarget(text)] })
const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits))

test('the Pauli expectations have the sign of Y and the order of the qubits', () => {
  const nonzero = pure('10+i11').flatMap((value, i) =>
    Math.abs(value) > 1e-9 ? `${pauliName(i, 2)} ${Math.round(value)}` : []
  )
  expect(nonzero).toEqual(['II 1', 'IY 1', 'ZI -1', 'ZY -1'])
  expect(densityOf([1, 0, 1, 0]).imaginary.flat()).toEqual(close([0, -0.5, 0.5, 0]))
})

test.each([1, 2, 3, 4])('any Hermitian matrix of %i qubits is the sum of its spectrum', (qubits) => {
  const random = new Random(qubits)
  const paulis = times(4 ** qubits, () => random.normal())
  const { values, vectors } = spectrumOf(densityOf(paulis))
  expect(paulisOf(sumOfProjectors(vectors, values))).toEqual(close(paulis))
  expect(values).toEqual(values.toSorted((a, b) => b - a))
})

test('the nearest physical state of one qubit lies on the Bloch sphere', () => {
  expect(paulisOfMixture(nearestPhysical([1, 0.9, -1.2, 0]))).toEqual(close([1, 0.6, -0.8, 0]))
})

test('the concurrence of a depolarised pure state is 2(1 − p)|ad − bc| − p/2', () => {
  const random = new Random(5)
  for (const share of [0, 0, 0.01, 0.2, 0.5, 0.9]) {
    const ket = randomKet(2, random)
    const [[a, A], [b, B], [c, C], [d, D]] = ket
    const determinant = Math.hypot(a * d - A * D - b * c + B * C, a * D + A * d - b * C - B * c)
    const found = signedConcurrence(nearestPhysical(depolarised(pure(ketText(ket)), share)))
    expect(found).toBeCloseTo(2 * (1 - share) * determinant - share / 2, 5)
  }
})

test.each([
  ['0-i1', [1, 0], [0, -1]],
  ['−|0⟩ + 2|1⟩', [-1, 2], [0, 0]],
  ['3*0+4i1', [3, 0], [0, 4]],
  ['(1-i)*0-(0.5+2i)1', [1, -0.5], [-1, -2]],
  ['10', [0, 0, 1, 0], [0, 0, 0, 0]]
])('the target %s', (text, real, imaginary) => {
  const over = (values) => close(values.map((value) => value / Math.hypot(...real, ...imaginary)))
  expect(parseTarget(text)).toEqual({ real: over(real), imaginary: over(imaginary) })
})

test.each(['bell', '00+1', '0-0', '02', '0.500+11', '00 11', '00+', '00000'])('%s is no target', (text) => {
  expect(() => parseTarget(text)).toThrow(/Write a target as in/)
})

const read = (labels, qubits, lists?, axes?) =>
  basesOf(
    labels.map((basis) => ({ key: null, basis, sample: shotsSample([]) })),
    qubits,
    lists && parseBasisLists(lists),
    axes
  ).map(basisText)

test('bases come from labels, from numbers in rising order, or from a list for each axis', () => {
  expect(read(['x', '+Y', '−Z'], 1)).toEqual(['X', 'Y', '-Z'])
  expect(read(['10', '2', '1'], 1, 'Z,-X,Y')).toEqual(['Y', '-X', 'Z'])
  expect(read(['I', 'X90', 'Y90'], 1, 'Y90=-X,I=Z,X90=Y')).toEqual(['Z', 'Y', '-X'])
  const pairs = times(9, (i) => `${Math.floor(i / 3)},${i % 3}`)
  expect(read(pairs, 2, 'X,Y,Z', 2)).toEqual(allBases(2))
  expect(read(pairs, 2, 'X,Y,Z;Z,-Y,X', 2).slice(0, 4)).toEqual(['XZ', 'X-Y', 'XX', 'YZ'])
})

test('bases that cannot be read or are incomplete are refused', () => {
  expect(() =>
    read(
      allBases(2).filter((basis) => !['XY', 'ZX'].includes(basis)),
      2
    )
  ).toThrow(/no shots in XY, ZX\./)
  expect(() => read(['0', '1', '2'], 1)).toThrow(/"0" is not a basis/)
  expect(() => read(['0', '1', '2'], 1, 'X,Y,Z,-Z')).toThrow(/names 4 bases, but the data has 3/)
  expect(() => read(['I', 'X90', 'Y90'], 1, 'Z,Y,-X')).toThrow(/as in I=Z/)
  expect(() => read(['X', 'Y', 'Z'], 2)).toThrow(/of 1 qubit, but the shots are of 2/)
})
