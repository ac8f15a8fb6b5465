import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join as joinPath } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { MOST_LABELS } from '../../../src-core/importing/source'
import { times } from '../../../src-core/numerics/arrays'
import { readSource } from '../../../src-main/formats/read-source'
import { divide, join, readSection } from '../../../src-main/formats/text/sections'
import { importAs, importCalibration, pasted, simulated, table } from '../../support/import'
import { contentsOf } from './contents'

const folder = mkdtempSync(joinPath(tmpdir(), 'softshot-'))
afterAll(() => rmSync(folder, { recursive: true }))

function saved(text, encoding = 'utf8') {
  const path = joinPath(folder, 'data.csv')
  writeFileSync(path, text, encoding)
  return { path }
}

/** The first column, read in one pass and then as several threads would. */
async function firstColumnEachWay(text) {
  const { path } = saved(text)
  const divided = [2, 5].map((count) => {
    const division = divide(path, Buffer.byteLength(text), {}, count)
    return join(
      division,
      times(count, (index) => readSection(division, index))
    )
  })
  return [await readSource({ path }), ...divided].map(({ arrays: [{ values, labels }] }) =>
    Array.from(values, (value) => labels?.[value] ?? value).join()
  )
}

test.each([
  ['bare', (key) => `${key},0.5`],
  ['quoted', (key) => `"${key}",0.5`],
  ['on irregular lines', (key) => `${key},−0.5`]
])('0, 00 and 01 stay apart, %s, however late they come', async (_, line) => {
  const keys = ['0', '1', '00', '01'].flatMap((key) => times(1500, () => key))
  const columns = await firstColumnEachWay(['point,O', ...keys.map(line)].join('\n'))
  expect(columns).toEqual(times(3, () => keys.join()))
})

test('they are points of their own in a sweep, and stay apart in JSON', async () => {
  const point = times(300, (i) => ['0', '00', '01'][i % 3])
  const { payload } = await importAs('estimation', table({ point, O: simulated(300, 0, 1) }), { by: 'point' })
  expect(payload.groups.map(({ key }) => key).sort()).toEqual(['0', '00', '01'])
  expect(await contentsOf(pasted(JSON.stringify({ point, O: [1, 2] })))).toMatchObject({ point })
})

test('an accent is the same however it is encoded, also in a saved mapping', async () => {
  const [joined, apart] = ['NFC', 'NFD'].map((form) => 'excité'.normalize(form))
  const state = times(400, (i) => ['repos', joined, 'repos', apart][i % 4])
  const O = simulated(400, 0, 4).map((value, i) => value + 4 * (i % 2))
  const stateValues = { minus: ['repos'], plus: [apart] }
  const { counts } = await importCalibration(table({ state, O }), { stateColumn: 'state', stateValues })
  expect(counts).toEqual({ minus: 200, plus: 200 })
})

test('numbers that are all padded alike stay numbers', async () => {
  const { shot } = await contentsOf(table({ shot: ['08', '09', '10'], O: [0.5, 1.5, 2.5] }))
  expect(shot).toEqual([8, 9, 10])
})

test('120,000 text ids are all kept, however the file is divided', async () => {
  const ids = times(120_000, (i) => `r${i}`)
  const columns = await firstColumnEachWay(['record,O', ...ids.map((id) => `${id},0.5`)].join('\n'))
  expect(columns.map((column) => column === ids.join())).toEqual([true, true, true])
})

test('a column with more texts than the limit is refused only where it is used', async () => {
  const count = MOST_LABELS + 10
  const [note, state] = [times(count, (i) => `n${i}`), times(count, (i) => i % 2)]
  const O = simulated(count, 0, 2).map((value, i) => value + 4 * state[i])
  const source = await readSource(table({ note, state, O }))
  expect((await importCalibration(source)).counts).toEqual({ minus: count / 2, plus: count / 2 })
  await expect(importAs('records', source, { record: 'note' })).rejects.toThrow(
    /"note".*more than 250000 different texts, which is the limit/
  )
})

test.each([
  ['Shift-JIS kanji', '\x97\xca\x8e\x71', 1],
  ['Shift-JIS katakana', '\x83\x72\x83\x62\x83\x67', 1],
  ['GBK', '\xb1\xc8\xcc\xd8', 1],
  ['Windows-1252', 'Gr\xf6\xdfe', 0]
])('qubits named in %s', async (_, name, hints) => {
  const rows = simulated(400, 0, 3).map(
    (value, i) => `${name}${i % 2},${(i >> 1) % 2},${value + 4 * ((i >> 1) % 2)}`
  )
  const { warnings } = await importCalibration(saved(['qubit,state,O', ...rows].join('\n'), 'latin1'))
  expect(warnings.filter(({ message }) => /save the file as UTF-8/.test(message))).toHaveLength(hints)
})
