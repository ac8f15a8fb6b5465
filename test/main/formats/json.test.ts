import { expect, test } from 'vitest'
import { CALIBRATION_FORMAT } from '../../../src-core/calibration/calibration'
import {
  importCalibration,
  importStates,
  pasted,
  rowsOf,
  simulated,
  sourcesOf,
  statesOf
} from '../../support/import'
import { contentsOf } from './contents'

const [Ig, Qg, Ie, Qe] = [-2, 1, 2, 5].map((mean, seed) => simulated(30, mean, seed))
const [ground, excited] = [rowsOf(Ig, Qg), rowsOf(Ie, Qe)]
const rows = [...ground.map((pair) => [...pair, 'g']), ...excited.map((pair) => [...pair, 'e'])]
const objects = rows.map(([I, Q, state]) => ({ I, Q, state }))
const byRow = (key) => ({ ...objects.map((row) => row[key]) })
const base64 = (values) => ({
  __ndarray__: Buffer.from(Float64Array.from(values).buffer).toString('base64'),
  __data_type__: '<f8',
  __shape__: [values.length]
})
const json = (value) => pasted(JSON.stringify(value), 'shots.txt')

test.each([
  [
    'arrays under nested keys',
    json({ run: 7, data: { ground: { I: Ig, Q: Qg }, excited: { I: Ie, Q: Qe } } })
  ],
  ['[re, im] pairs', json({ 0: ground, 1: excited })],
  [
    'objects of re and im',
    json({ g: ground.map(([re, im]) => ({ re, im })), e: excited.map(([re, im]) => ({ re, im })) })
  ],
  [
    'entries that name their state',
    json([
      { state: 'e', I: Ie, Q: Qe },
      { state: 'g', I: Ig, Q: Qg }
    ])
  ],
  [
    'entries whose header names their state',
    json({
      results: [
        { header: { name: 'excited' }, data: { memory: excited } },
        { header: { name: 'ground' }, data: { memory: ground } }
      ]
    })
  ],
  ['a list of objects', json(objects)],
  ['below a comment', pasted(`// Run 7\n${JSON.stringify(objects)}`)],
  ['in a Markdown fence', pasted(['```json', JSON.stringify(objects), '```', ''].join('\r\n'))],
  ['a list of rows', json(rows)],
  ['JSON lines', pasted(objects.map((row) => JSON.stringify(row)).join('\r\n'))],
  ['base64 arrays', json({ Ig: base64(Ig), Qg: base64(Qg), Ie: base64(Ie), Qe: base64(Qe) })],
  ["pandas' columns", json({ I: byRow('I'), Q: byRow('Q'), state: byRow('state') })],
  ["pandas' split", json({ columns: ['I', 'Q', 'state'], index: rows.map((_, i) => i), data: rows })],
  [
    "Qiskit's memory",
    json({
      results: [ground, excited].map((pairs) => ({
        shots: 30,
        data: { memory: pairs.map((pair) => [pair]) }
      }))
    })
  ]
])('%s', async (_, input) => {
  expect(await importStates(input)).toEqual({ minus: [Ig, Qg], plus: [Ie, Qe] })
})

test("Python's NaN is a skipped shot", async () => {
  const { payload, omissions } = await importCalibration(pasted(`{"dark": [NaN, ${Ig}], "bright": [${Ie}]}`))
  expect([...payload.sets[0].samples.minus.x]).toEqual(Ig)
  expect(omissions.firstSkipped).toEqual(['row 1'])
})

test('entries of several qubits keep their qubit and state', async () => {
  const entries = [1, 2].flatMap((qubit) => [
    { qubit, state: 'e', O: qubit === 1 ? Ie : Qe },
    { qubit, state: 'g', O: qubit === 1 ? Ig : Qg }
  ])
  expect((await importCalibration(json(entries))).payload.sets.map(statesOf)).toEqual([
    { minus: [Ig], plus: [Ie] },
    { minus: [Qg], plus: [Qe] }
  ])
})

test("Python's Counter of each state is a histogram", async () => {
  const { minus, plus } = await importStates(
    json({
      dark: { 0: 600, 1: 300, 2: 80, 3: 10, 4: 2 },
      bright: { 2: 9, 3: 80, 4: 400, 5: 380, 6: 90, 8: 4 }
    })
  )
  expect([minus[0], minus[2]]).toEqual([
    [0, 1, 2, 3, 4],
    [600, 300, 80, 10, 2]
  ])
  expect([plus[0], plus[2]]).toEqual([
    [2, 3, 4, 5, 6, 8],
    [9, 80, 400, 380, 90, 4]
  ])
})

test('photon counts keyed by row number are shots, also when the states differ in length', async () => {
  const [dark, bright] = [Ig, Ie.slice(2)].map((values) =>
    values.map((value) => Math.round(4 * Math.abs(value)))
  )
  expect(await importStates(json({ dark: { ...dark }, bright: { ...bright } }))).toEqual({
    minus: [dark],
    plus: [bright]
  })
})

test('a broken line is located', async () => {
  await expect(importStates(pasted('{"O": 1}\n{"O": 2}\n{"O": '))).rejects.toThrow(/line 3 is not valid JSON/)
})

test('lines of nested rows are arrays with one entry a line', async () => {
  const lines = Ig.map((value, i) => JSON.stringify([{ 0: [value] }, null, [], i / 4, {}, 'g']))
  expect(await contentsOf(pasted(lines.join('\n')))).toEqual({
    'column1/0': Ig,
    column4: Ig.map((_, i) => i / 4),
    column6: Ig.map(() => 'g')
  })
})

test('a line that lacks a nested part keeps its place', async () => {
  const lines = Ig.map((I, i) => JSON.stringify(i === 1 ? { n: i } : { n: i, shot: { I } }))
  expect((await contentsOf(pasted(lines.join('\n'))))['shot/I']).toEqual(Ig.with(1, NaN))
})

test('a calibration is not data, and the hint says where it goes', async () => {
  await expect(contentsOf(json({ format: CALIBRATION_FORMAT }))).rejects.toMatchObject({
    hint: { calibration: null }
  })
})

test("Plotly's arrays keep the shape that is given as text", async () => {
  const bdata = base64([1, 2, 3, 4, 5, 6]).__ndarray__
  const [z] = (await sourcesOf(json({ z: { dtype: 'f8', bdata, shape: '2, 3' } })))[0].arrays
  expect(z.shape).toEqual([2, 3])
})
