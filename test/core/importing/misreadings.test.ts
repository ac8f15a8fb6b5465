import { expect, test } from 'vitest'
import { preview } from '../../../src-core/importing/preview'
import { times } from '../../../src-core/numerics/arrays'
import {
  arraySource,
  binned,
  importAs,
  importCalibration,
  simulated,
  sourcesOf,
  table
} from '../../support/import'

const columnsAt = (means) =>
  Object.fromEntries(Object.entries(means).map(([name, mean], seed) => [name, simulated(200, mean, seed)]))
const edges = times(81, (i) => i / 4 - 5)
const bin = edges.slice(1).map((edge) => edge - 0.125)
const asHistograms = (columns) => ({
  bin,
  ...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, binned(values, edges)]))
})

test.each([
  ['shots', (columns) => columns],
  ['histograms', asHistograms]
])("one qubit's third state is not given to another, in %s", async (_, form) => {
  const two = { q1_g: 0, q1_e: 4, q2_g: 2, q2_e: 7 }
  const read = (third) => importCalibration(table(form(columnsAt({ ...two, [third]: 11 }))))
  const haveThird = ({ payload }) => payload.sets.map(({ samples }) => 'third' in samples)
  const [first, second] = [await read('q1_f'), await read('q2_f')]
  expect(haveThird(first)).toEqual([true, false])
  expect(haveThird(second)).toEqual([false, false])
  expect(JSON.stringify(second.warnings)).toMatch(/q2_f.* is left out/)
})

test("a setting in a file's name keeps its exponent", async () => {
  const files = ['5e+02', '1e+03'].map((amp, seed) => table({ O: simulated(50, 0, seed) }, `amp_${amp}.csv`))
  const { payload } = await importAs('estimation', files, { by: 'file:amp' })
  expect(payload.groups.map(({ key }) => key)).toEqual([500, 1000])
})

test('histograms under unknown labels are offered both ways round', async () => {
  const { a, b } = asHistograms(columnsAt({ a: 0, b: 6 }))
  const state = [...a.map(() => 'a'), ...b.map(() => 'b')]
  const sources = await sourcesOf(table({ state, bin: [...bin, ...bin], counts: [...a, ...b] }))
  const { readings } = preview(sources, { purpose: 'calibration', choices: {}, expectation: null })
  expect(readings.map(({ choices }) => choices.stateValues.minus)).toEqual([['a'], ['b']])
})

test('a float32 setting meets a limit that it equals', async () => {
  const delay = [0.05, 0.1, 0.2]
  const file = arraySource({
    delay: delay.map(Math.fround),
    O: delay.map((_, seed) => simulated(50, 0, seed))
  })
  const keysWith = async (condition) =>
    (await importAs('estimation', file, { by: 'delay', where: [condition] })).payload.groups.map(
      ({ key }) => key
    )
  expect(await keysWith('delay<=0.1')).toEqual([0.05, 0.1])
  expect(await keysWith('delay>0.1')).toEqual([0.2])
})

test('a record in long form is not split where its qubits have different labels', async () => {
  const file = table({
    shot: times(90, (row) => Math.floor(row / 3)),
    qubit: times(90, (row) => row % 3),
    state: times(90, (row) => (row % 3) % 2),
    O: simulated(90, 0, 1)
  })
  await expect(importAs('records', file)).rejects.toThrow(/different or missing state labels/)
  expect((await importAs('records', file, { labels: 'none' })).payload.records.x).toHaveLength(90)
})

test('nor where one of its labels is blank', async () => {
  const file = table({
    shot: times(90, (row) => Math.floor(row / 3)),
    qubit: times(90, (row) => row % 3),
    state: times(90, (row) => (row === 7 ? '' : Math.floor(row / 3) % 2)),
    O: simulated(90, 0, 1)
  })
  await expect(importAs('records', file)).rejects.toThrow(/different or missing state labels/)
})

test("the histograms that the user chooses get their own qubit's third state", async () => {
  const file = table(asHistograms(columnsAt({ q1_g: 0, q1_e: 4, q1_f: 9, q2_g: 2, q2_e: 7, q2_f: 11 })))
  const { mapping } = await importCalibration(file, { stateColumns: { minus: [['q2_g']], plus: [['q2_e']] } })
  expect(mapping.stateColumns.third).toEqual([['bin', 'q2_f']])
})
