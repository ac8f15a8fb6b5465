import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import { beforeAll, describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { readSource } from '../../../src-main/formats/read-source'
import { example, scratchFolder, softshotJson } from '../../support/cli'

const at = scratchFolder()
const python = [process.env.PYTHON, '/usr/bin/python3', 'python3', 'python'].find(
  (name) => name && spawnSync(name, ['-c', 'import numpy']).status === 0
)
const LOAD = `
import json, sys, numpy
loaded = numpy.load(sys.argv[1], allow_pickle=False)
names = loaded.files if hasattr(loaded, "files") else loaded.dtype.names
print(json.dumps([[name, [None if each != each else each for each in loaded[name].tolist()]] for name in names]))`

const loaded = (path) => JSON.parse(execFileSync(python, ['-c', LOAD, path], { maxBuffer: 2 ** 26 }))

function columnsOf(path, empty = null) {
  const [header, ...rows] = Papa.parse(readFileSync(path, 'utf8').trim(), { dynamicTyping: true }).data
  return header.map((name, i) => [name, rows.map((row) => row[i] ?? empty)])
}

const random = new Random(1)
const shot = (state) => (4 * state + random.normal()).toFixed(3)
const writeCsv = (name, header, count, row) =>
  writeFileSync(at(name), [header, ...times(count, row), ''].join('\n'))
const applied = (command, name, ...args) =>
  softshotJson(command, at(name), '--calibration', at('cal.json'), ...args)
const KEY = `Δ'\\/😀`

beforeAll(() => {
  writeCsv('cal.csv', 'O,state', 1000, (i) => `${shot(i % 2)},${i % 2}`)
  softshotJson('fit', at('cal.csv'), '-o', at('cal.json'))
  // More rows than are written at a time.
  writeCsv(
    'records.csv',
    'q1,q2,state',
    70_000,
    (i) => `${shot(i % 2)},${shot(i % 2)},${i === 5 ? '' : i % 2}`
  )
  writeCsv('sweep.csv', `${KEY},shots,O`, 600, (i) => `${['π/2 😀', 'idle'][i % 2]},${i % 3},${shot(i % 2)}`)
  for (const format of ['csv', 'npy', 'NPZ'])
    applied(
      'decode',
      'records.csv',
      '-o',
      at(`decoded.${format}`),
      '--flip-probabilities',
      at(`flips.${format}`)
    )
})

test.each(['npy', 'NPZ'])('Softshot reads its own .%s of decisions', async (format) => {
  const { arrays } = await readSource({ path: at(`decoded.${format}`) })
  expect(arrays.map(({ name, values }) => [name.replace('data/', ''), [...values]])).toEqual(
    columnsOf(at('decoded.csv'), -1)
  )
})

describe.skipIf(!python)('numpy loads the columns of the CSV', () => {
  test.each(['decoded.npy', 'decoded.NPZ', 'flips.NPZ'])('from %s', (name) => {
    expect(loaded(at(name))).toEqual(columnsOf(at(name.replace(/\w+$/, 'csv')), -1))
  })

  test.each([
    [KEY, `Δ'__😀`],
    ['shots', 'shots_']
  ])('from estimates by %s', (by, name) => {
    for (const format of ['csv', 'npy', 'npz'])
      applied('estimate', 'sweep.csv', '--signal', 'O', '--by', by, '-o', at(`estimates.${format}`))
    const [[, keys], ...rest] = columnsOf(at('estimates.csv'))
    for (const format of ['npy', 'npz'])
      expect(loaded(at(`estimates.${format}`))).toEqual([[name, keys], ...rest])
  })

  test('from joint estimates, whose quantities stay text', () => {
    for (const format of ['csv', 'npz'])
      softshotJson(
        'estimate',
        example('two-qubits'),
        '--joint',
        '--calibration-points',
        '-2,-1',
        '-o',
        at(`joint.${format}`)
      )
    const asText = (columns) => columns.map(([name, values]) => [name, values.map(String)])
    const [header, ...rows] = Papa.parse(readFileSync(at('joint.csv'), 'utf8').trim()).data
    expect(asText(loaded(at('joint.npz')))).toEqual(
      header.map((name, i) => [name, rows.map((row) => row[i])])
    )
  })
})
