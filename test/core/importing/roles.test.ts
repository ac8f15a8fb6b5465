import { describe, expect, test } from 'vitest'
import { mappingChoicesSchema } from '../../../src-core/importing/mapping-schema'
import { preview } from '../../../src-core/importing/preview'
import { withRole } from '../../../src-core/importing/roles/change'
import { times } from '../../../src-core/numerics/arrays'
import { binned, simulated, sourcesOf, table } from '../../support/import'
import { labelled, simulatedArray, sourceOf } from '../../support/named-arrays'

const look = (sources, choices) => preview(sources, { choices, expectation: null }, true)
const rolesOf = ({ roles }) => Object.fromEntries(roles.map(({ name, role }) => [name, role]))

/** The preview after each change in turn, given as the name of a row and its role or its whole change. */
async function after(inputs, ...changes) {
  const sources = await sourcesOf(inputs)
  return changes.reduce(
    (shown, [name, change]) => {
      const { id } = shown.roles.find((row) => row.name === name)
      return look(sources, withRole(shown, id, typeof change === 'string' ? { role: change } : change))
    },
    look(sources, {})
  )
}

const pattern = (period, step = 1) => times(400, (row) => Math.floor(row / step) % period)
const shots = (seed) => simulated(400, 0, seed).map((value, row) => value + 5 * (row % 2))
const wide = table({
  state: pattern(2),
  flag: pattern(2, 2),
  gain: pattern(2, 200),
  I: shots(1),
  Q: shots(2),
  a: shots(3),
  b: shots(4)
})
const cube = sourceOf(
  simulatedArray('data', { qubit: 2, state: 2, shot: 120, IQ: 2 }, (at) => 5 * at.state),
  labelled('qubit', ['q1', 'q2'])
)

describe('the columns of a table', () => {
  test('a second state column takes the place of the first', async () => {
    const shown = await after(wide, ['flag', 'state'])
    expect(rolesOf(shown)).toMatchObject({ state: 'unused', flag: 'state', I: 'i', Q: 'q' })
  })

  test('I finds its Q, and Q alone is a signal', async () => {
    expect((await after(wide, ['a', 'i'])).mapping.signal).toEqual([
      ['I', 'Q'],
      ['a', 'b']
    ])
    expect((await after(wide, ['I', 'unused'])).mapping.signal).toEqual([['Q']])
    expect((await after(wide, ['I', 'q'])).mapping.signal).toEqual([['Q', 'I']])
  })

  test('two sweeps, heralds, and magnitude with phase', async () => {
    const { mapping } = await after(
      wide,
      ['gain', 'sweep'],
      ['flag', 'sweep'],
      ['a', 'herald'],
      ['b', 'herald'],
      ['Q', 'phase']
    )
    expect(mapping).toMatchObject({
      by: 'gain',
      secondBy: 'flag',
      herald: [['a', 'b']],
      polar: 'rad',
      signal: [['I', 'Q']]
    })
  })

  test('each state has columns of its own, for two qubits', async () => {
    const columns = Object.fromEntries([...'abcd'].map((name, i) => [name, simulated(300, 5 * (i % 2), i)]))
    const states = [...'abcd'].map((name, i) => [name, { state: i % 2 ? 'plus' : 'minus' }])
    const { summary } = await after(table(columns), ...[...'abcd'].map((name) => [name, 'signal']), ...states)
    expect(summary.mapping.stateColumns).toEqual({ minus: [['a'], ['c']], plus: [['b'], ['d']], third: [] })
  })

  test('a histogram whose states are the other way round', async () => {
    const edges = times(31, (i) => i / 2 - 5)
    const [u, v] = [0, 4].map((centre) => binned(simulated(2000, centre, centre), edges))
    const { summary } = await after(table({ x: edges.slice(1), u, v }), ['u', { state: 'plus' }])
    expect(summary.mapping.stateColumns).toMatchObject({ minus: [['x', 'v']], plus: [['x', 'u']] })
  })

  test('of two files, the other takes the other state', async () => {
    const files = ['a.csv', 'b.csv'].map((name, i) => table({ O: simulated(300, 5 * i, i) }, name))
    expect((await after(files, ['a.csv', { state: 'plus' }])).summary.mapping.fileStates).toEqual([
      'plus',
      'minus'
    ])
  })
})

describe('the axes of an array', () => {
  test('two axes trade their roles', async () => {
    const shown = await after(cube, ['IQ', 'state'])
    expect(rolesOf(shown)).toMatchObject({ qubit: 'qubit', state: 'iq', shot: 'shot', IQ: 'state' })
    expect(shown.mapping).toMatchObject({ columnAxis: 1, stateColumn: 'IQ' })
  })

  test('one index is kept, and then all again', async () => {
    const picked = [['qubit', { role: 'index', index: 1 }]]
    expect((await after(cube, ...picked)).summary.counts).toEqual({ minus: 120, plus: 120 })
    expect((await after(cube, ...picked, ['qubit', 'shot'])).summary.counts).toEqual({
      minus: 240,
      plus: 240
    })
  })
})

test.each([
  ['a table', wide],
  ['an array', cube]
])('every role that a row of %s offers is then shown', async (_, input) => {
  const sources = await sourcesOf(input)
  const first = look(sources, {})
  const lost = first.roles.flatMap(({ id, kind, roles }) =>
    roles.flatMap((role) => {
      const choices = mappingChoicesSchema.parse(withRole(first, id, { role }))
      const shown = look(sources, choices).roles.find((row) => row.id === id)?.role
      return shown === role || (kind === 'array' && role === 'unused') ? [] : `${id} ${role}: ${shown}`
    })
  )
  expect(lost).toEqual([])
})
