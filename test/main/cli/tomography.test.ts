import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { hasMeasuredData, measured } from '../../support/shared-data'
import { csv } from '../../support/shots'
import { allBases, ketText, randomKet, tomographyShots } from '../../support/tomography'
import { npy } from '../../support/trace-files'

const at = scratchFolder()
const random = new Random(1)
const written = (name, content) => (writeFileSync(at(name), content), at(name))
const rowsOf = (name) =>
  readFileSync(at(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))

let fitted
function calibration() {
  const shots = times(6000, (i) => [(i % 2) + 0.3 * random.normal(), i % 2])
  fitted ??= softshot(
    'fit',
    written('shots.csv', csv('O,state', shots)),
    '--model',
    'gaussian',
    '-o',
    at('c.json')
  )
  return ['--calibration', at('c.json')]
}

const ket = randomKet(2, random)
const pair = tomographyShots(random, { ket, shots: 500 })
const shotOf = (qubit, basis, shot) => pair[qubit].groups[basis].sample.x[shot]
const rows = allBases(2).flatMap((basis, b) =>
  times(500, (shot) => [basis, shotOf(0, b, shot), shotOf(1, b, shot)])
)

test('the example calibrates on its own points, and its matrix, expectations and report are written', () => {
  const { soft } = softshotJson(
    ...[
      'tomography',
      example('tomography'),
      '--basis',
      'basis',
      '--calibration-points=-2,-1',
      '--target',
      '00+i11'
    ],
    ...['-o', at('density.csv'), '--expectations', at('paulis.csv'), '--report', at('state.html')]
  )
  expect(soft.fidelity.low).toBeLessThan(0.94)
  expect(soft.fidelity.high).toBeGreaterThan(0.94)
  expect(soft.density.imaginary[0][3]).toBeCloseTo(-0.46, 1)
  expect(rowsOf('density.csv')[4].map(Number)).toEqual([
    0,
    3,
    ...times(3, () => expect.any(Number)),
    soft.density.imaginary[0][3]
  ])
  expect(Number(rowsOf('paulis.csv').find(([pauli]) => pauli === 'XY')[4])).toBeCloseTo(0.92, 0.5)
  expect(readFileSync(at('state.html'), 'utf8')).toContain(
    'maximum likelihood over physical density matrices'
  )
})

test('one state is found from labels, from a column for each qubit, from rows of qubits and from numbered axes', () => {
  const fidelity = (...args) =>
    softshotJson('tomography', ...args, ...calibration(), '--target', ketText(ket)).soft.fidelity.value
  const labelled = fidelity(written('labels.csv', csv('basis,O1,O2', rows)))
  expect(labelled).toBeGreaterThan(0.96)
  const split = rows.map(([basis, ...shots]) => [...basis, ...shots])
  const long = rows.flatMap(([basis, ...shots], i) =>
    shots.map((shot, qubit) => [basis, i % 500, `q${qubit + 1}`, shot])
  )
  const array = npy('f8', [2, 500, 3, 3], ([qubit, shot, first, second]) =>
    shotOf(qubit, 3 * first + second, shot)
  )
  for (const args of [
    [written('split.csv', csv('a,b,O1,O2', split)), '--basis', 'a,b'],
    [written('long.csv', csv('basis,shot,qubit,O', long))],
    [written('axes.npy', array), '--axes', 'qubit,shot,basis,basis', '--bases', 'X,Y,Z']
  ])
    expect(fidelity(...args)).toBeCloseTo(labelled, 4)
})

test('one qubit with a numbered axis has a purity, but no fidelity without a target', () => {
  const [{ groups }] = tomographyShots(random, {
    ket: [
      [0.8, 0],
      [0, -0.6]
    ],
    bases: ['Z', '-Y', 'X'],
    shots: 4000
  })
  const file = written(
    'one.npy',
    npy('f8', [3, 4000], ([basis, shot]) => groups[basis].sample.x[shot])
  )
  const { soft } = softshotJson(
    'tomography',
    file,
    '--axes',
    'basis,shot',
    '--bases',
    'Z,-Y,X',
    ...calibration()
  )
  expect(soft.expectations.map(({ value }) => value)).toEqual(
    [0, -0.96, 0.28].map((value) => expect.closeTo(value, 1))
  )
  expect(soft).toMatchObject({ fidelity: null, concurrence: null })
})

test('missing bases, mirrored ones, a further sweep and a target of the wrong size are refused', () => {
  const refusal = (header, kept, ...args) => {
    const { status, stderr } = softshot(
      'tomography',
      written('bad.csv', csv(header, kept)),
      ...calibration(),
      ...args
    )
    expect(status).toBe(1)
    return stderr
  }
  expect(
    refusal(
      'basis,O1,O2',
      rows.filter(([basis]) => basis !== 'YZ')
    )
  ).toContain('no shots in YZ.')
  const mirrored = rows.map(([basis, ...shots]) => [basis[1], basis[0], ...shots])
  expect(refusal('basis2,basis1,O1,O2', mirrored)).toContain('--basis basis1,basis2')
  expect(refusal('basis,O1,O2', rows, '--target', '0+1')).toContain('is of 1 qubit')
  expect(
    refusal(
      'basis,O1,O2,delay',
      rows.map((row, i) => [...row, i % 2]),
      '--basis',
      'basis',
      '--by',
      'delay'
    )
  ).toContain('--where delay=0')
})

test.skipIf(!hasMeasuredData)('measured shots of two idle qubits in 36 bases give 00', () => {
  const turns = ['Z', '-Z', '-X', 'X', 'Y', '-Y']
  const { soft, thresholded, goodness } = softshotJson(
    ...[
      'tomography',
      measured('pycqed/162604_Tomo_0.hdf5'),
      '--joint',
      '--period',
      '64',
      '--signal',
      'I',
      '--signal',
      'Q'
    ],
    ...['--calibration-points', '36-42,50-56,43-49,57-63', '--target', '00'],
    ...['--bases', turns.flatMap((second) => turns.map((first) => first + second)).join()]
  )
  for (const { fidelity, concurrence } of [soft, thresholded]) {
    expect(fidelity.low).toBeGreaterThan(0.97)
    expect(concurrence.low).toBe(0)
  }
  expect(goodness.pValue).toBeGreaterThan(0.01)
})

test('heralded shots keep their bases, and those that started in 1 are left out', () => {
  const [{ groups }] = tomographyShots(random, {
    ket: [
      [Math.SQRT1_2, 0],
      [0, Math.SQRT1_2]
    ]
  })
  const shots = groups.flatMap(({ basis, sample }) =>
    Array.from(sample.x, (x, i) => (i % 5 ? [basis, x, 0] : [basis, 1 - x, 1.5]))
  )
  const file = written(
    'heralded.csv',
    csv(
      'basis,O,before',
      shots.map(([basis, x, before]) => [basis, x, before + 0.1 * random.normal()])
    )
  )
  const result = softshotJson(
    'tomography',
    file,
    '--signal',
    'O',
    '--herald',
    'before',
    '--target',
    '0+i1',
    ...calibration()
  )
  expect(result.shots.heraldedOut).toBe(600)
  expect(result.soft.fidelity.value).toBeGreaterThan(0.97)
})
