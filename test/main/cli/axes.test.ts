import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { scratchFolder, softshot, softshotJson } from '../../support/cli'
import { simulatedArray } from '../../support/named-arrays'
import { csv } from '../../support/shots'
import { npy } from '../../support/trace-files'

const at = scratchFolder()
const { shape, values } = simulatedArray('data', { both: 4, state: 2, shot: 300 }, (index) => 5 * index.state)
const cube = at(
  'cube.npy',
  npy('f8', shape, ([both, state, shot]) => values[600 * both + 300 * state + shot])
)
const noise = simulatedArray('O', { shot: 2400 }, () => 0).values
const rows = times(2400, (row) => [row % 2, (row >> 1) % 2, (row >> 2) % 3, 5 * (row % 2) + noise[row]])
const sheet = at('sheet.csv', csv('state,a,b,O', rows))

test('inspect prints the --axes of its reading, and a saved mapping keeps it', () => {
  const given = ['inspect', cube, '--axes', 'qubit*iq,state,shot', '--save-mapping', at('cube.json')]
  expect(softshot(...given).stdout).toMatch(/--axes .qubit\*iq,state,shot./)
  const { axes, counts, readings } = softshotJson('inspect', cube, '--mapping', at('cube.json'))
  expect(axes.map(({ size, role }) => [size, role])).toEqual([
    [4, 'qubit*iq'],
    [2, 'state'],
    [300, 'shot']
  ])
  expect(counts).toEqual({ minus: 600, plus: 600 })
  expect(softshotJson('inspect', ...readings[0].arguments).counts).toEqual(counts)
})

test('options override the axes of a saved mapping, and --axes its fields', () => {
  softshotJson('inspect', cube, '--axes', 'qubit,state,shot', '--save-mapping', at('qubits.json'))
  const rolesWith = (...options) =>
    softshotJson('inspect', cube, '--mapping', at('qubits.json'), ...options).axes.map(({ role }) => role)
  expect(rolesWith('--qubit', 'none', '--by', 'axis0')).toEqual(['sweep', 'state', 'shot'])
  expect(rolesWith('--axes', 'sweep,state,shot')).toEqual(['sweep', 'state', 'shot'])
})

test('two settings are swept, and no third', () => {
  softshotJson('inspect', sheet, '--by', 'b', '--by', 'a', '--save-mapping', at('sheet.json'))
  expect(JSON.parse(readFileSync(at('sheet.json'), 'utf8'))).toMatchObject({ by: 'b', secondBy: 'a' })
  const { status, stderr } = softshot('fit', sheet, '--by', 'a', '--by', 'b', '--by', 'state')
  expect([status, stderr]).toEqual([2, expect.stringContaining('At most two settings')])
})

test.each([
  ['--sequence', { sequence: 'a' }],
  ['--basis', { basis: ['a'] }],
  ['--readout-column', { readout: 'a' }]
])('%s names a column, and so do the offered arguments', (flag, fields) => {
  const { readings } = softshotJson('inspect', sheet, '--signal', 'O', '--labels', 'none', flag, 'a')
  expect(softshotJson('inspect', ...readings[0].arguments).mapping).toMatchObject(fields)
})

test.each(['inspect', 'fit', 'compare', 'decode', 'estimate'])(
  'the help of %s has the common options first',
  (command) => {
    expect(softshot(command, '--help').stdout).toMatch(
      /how a file is read:\s+--axes[^]+Further options[^]+--column-axis/
    )
  }
)
