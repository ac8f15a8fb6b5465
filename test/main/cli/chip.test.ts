import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv } from '../../support/shots'

const at = scratchFolder()
const random = new Random(5)
/** Each qubit has an offset of its own and every other one is inverted, so a wrong pairing cannot pass. */
const QUBITS = ['q1', 'q2', 'q10']
const read = (qubit, state) => {
  const place = QUBITS.indexOf(qubit)
  return (10 * place + (place % 2 ? -1 : 1) * 5 * state + random.normal()).toFixed(3)
}
const P1 = { q1: 0.1, q2: 0.5, q10: 0.9 }
const shotOf = (qubit) => read(qubit, Number(random.uniform() < P1[qubit]))
const inColumns = (name, qubits) =>
  at(
    name,
    csv(
      qubits.map((qubit) => `O_${qubit}`).join(),
      times(2000, () => qubits.map(shotOf))
    )
  )
const each = (...qubits) => qubits.flatMap((qubit) => ['--calibration', at(`cal-${qubit}.json`)])
const chip = ['--calibration', at('chip.json')]
const near = (value) => expect.closeTo(value, 1)

beforeAll(() => {
  const rows = QUBITS.flatMap((qubit) => times(2000, (i) => [qubit, read(qubit, i % 2), i % 2]))
  const data = at('calibration.csv', csv('qubit,O,state', rows))
  softshotJson('fit', data, '--model', 'gaussian', '--chip', at('chip.json'), '-o', at('cal.json'))
})

test("a chip file holds each qubit's calibration file, and compare takes every one", () => {
  const { qubits } = JSON.parse(readFileSync(at('chip.json'), 'utf8'))
  expect(qubits).toEqual(QUBITS.map((qubit) => JSON.parse(readFileSync(at(`cal-${qubit}.json`), 'utf8'))))
  for (const given of [chip, each(...QUBITS)])
    expect(softshotJson('compare', given).qubits.map(({ qubit }) => qubit)).toEqual(QUBITS)
})

test.each([
  ['a chip file', chip],
  ["files in a shell's order", each('q1', 'q10', 'q2')]
])('with %s, the data numbers the qubits of a joint estimate', (_, given) => {
  const data = inColumns('joint.csv', ['q10', 'q1'])
  const { qubits, groups } = softshotJson(
    'estimate',
    data,
    '--joint',
    given,
    '--correlator',
    '1',
    '--correlator',
    '2'
  )
  expect(qubits).toEqual(['q10', 'q1'])
  expect(groups[0].correlators.map(({ soft }) => soft.value)).toEqual([near(0.8), near(-0.8)])
})

test('a qubit without a calibration is named, and the rest get their results', () => {
  const rows = QUBITS.flatMap((qubit) => times(2000, () => [qubit, shotOf(qubit)]))
  const { qubits, warnings } = softshotJson(
    'estimate',
    at('long.csv', csv('qubit,O', rows)),
    each('q10', 'q1')
  )
  expect(qubits.map(({ groups }) => groups?.[0].plusProbability.softDecoded.value)).toEqual([
    near(0.1),
    undefined,
    near(0.9)
  ])
  expect(warnings).toContainEqual({
    code: 'unusable-qubit',
    message: expect.stringMatching(/q2: It has no calibration/)
  })
  const joint = softshot('estimate', inColumns('three.csv', QUBITS), '--joint', each('q10', 'q1'))
  expect(joint).toMatchObject({ status: 1, stderr: expect.stringContaining('no calibration of q2') })
})

test('a nameless qubit is not given a calibration of a chip by chance', () => {
  const data = at(
    'one.csv',
    csv(
      'O',
      times(2000, () => [shotOf('q10')])
    )
  )
  expect(softshot('estimate', data, chip)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--qubit-names')
  })
  const { groups } = softshotJson('estimate', data, chip, '--qubit-names', 'q10')
  expect(groups[0].plusProbability.softDecoded.value).toEqual(near(0.9))
})

test('a chip file of format 1 opens, and a damaged or newer one is named', () => {
  const path = 'test/fixtures/chip-v1-simulated.json'
  expect(softshotJson('compare', '--calibration', path).qubits).toHaveLength(2)
  const changed = (change) =>
    at('changed.json', JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...change }))
  expect(softshot('compare', '--calibration', changed({ version: 99 })).stderr).toContain('Update Softshot')
  expect(softshot('compare', '--calibration', changed({ qubits: [{}] })).stderr).toContain(
    'Entry 1 of changed.json'
  )
})
