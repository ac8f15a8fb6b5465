import { expect, test } from 'vitest'
import { importCalibration, importStates, pasted, rowsOf, simulated } from '../../support/import'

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
  ['a list of objects', json(objects)],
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

test('a broken line is located', async () => {
  await expect(importStates(pasted('{"O": 1}\n{"O": 2}\n{"O": '))).rejects.toThrow(/line 3 is not valid JSON/)
})
