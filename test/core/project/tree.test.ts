import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { isKept, rowsOf, treeOf } from '../../../src-core/project/tree'

function project(datasets, qubits) {
  const entries = []
  const add = (kind, name, inputs, qubit, glance) =>
    entries.push({
      id: entries.length + 1,
      kind,
      name,
      notes: '',
      inputs,
      qubit,
      glance: { figure: '', warnings: [], ...glance }
    })
  times(datasets, (set) => {
    const id = add('dataset', `run ${set}`, [], null)
    times(qubits, (qubit) => {
      const name = `Qubit q${qubit}, run ${set}`
      const warnings = set === 7 && qubit === 42 ? ['drift'] : []
      add(
        'comparison',
        name,
        [add('calibration', name, [id], `q${qubit}`, { error: (1 + qubit) / 1000, warnings })],
        `q${qubit}`
      )
    })
  })
  return entries
}

test('fifty chips of a hundred qubits are fifty rows, and a warning inside one is found', () => {
  const tree = treeOf(project(50, 100))
  const rows = rowsOf(tree, new Map())
  expect(rows.map(({ label }) => label)).toEqual(times(50, (set) => `run ${set}`))
  expect(rows[7]).toMatchObject({ figure: '100 qubits, error 0.10–10%', warnings: ['drift'] })
  expect(rowsOf(tree, new Map(), 'Drift').map(({ label }) => label)).toEqual(['run 7', 'Qubit q42'])
})

test('only the latest of its kind is replaced, and never one with notes or one that a chip overview shows', () => {
  const entries = project(1, 2)
  const [first] = entries.filter(({ kind }) => kind === 'comparison')
  expect(isKept(first, entries)).toBe(true)
  const later = { ...first, id: 99 }
  expect(
    [first, later, { ...later, notes: 'good' }].map((each) => isKept(each, [...entries, later]))
  ).toEqual([true, false, true])
})

test.each([
  ['Qubit q06, ro_amplitudesq06 = 0.005', 'Qubit q06, 0.005'],
  ['amplitude = 40 mV', 'amplitude = 40 mV']
])('the row of %s keeps its value in view', (point, label) => {
  const [dataset, calibration] = project(1, 1)
  const [root] = treeOf([dataset, { ...calibration, name: `${point}, run 0` }])
  expect(root.children[0].label).toBe(label)
})
