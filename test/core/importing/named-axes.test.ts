import { describe, expect, test } from 'vitest'
import { sourcesOf as storedSources, viewed } from '../../../src-core/importing/stored'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { sketchFigure } from '../../../src-core/project/dataset/sheet'
import { analysesSuiting, objectionTo } from '../../../src-core/project/suiting'
import { importAs, pasted, sourcesOf, textOf } from '../../support/import'

const mean = ({ x }) => sum(x) / x.length
const shape = ({ axes }) => axes.map(({ role, name, size }) => `${role} ${name} ${size}`)
const product = (...lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((key) => [...row, key])), [[]])

/** Simulated rows: each combination of the keys has `shots` shots, whose columns scatter by 1 around `means`. */
function rowsOf(lists, shots, means) {
  const random = new Random(7)
  return product(...lists).flatMap((keys) =>
    times(shots, () => [...keys, ...means(...keys).map((value) => (value + random.normal()).toFixed(4))])
  )
}
const file = (header, rows) => pasted(textOf(header, rows))

describe('groups', () => {
  const delays = [0, 10, 20, 30]
  const level = (qubit, delay) => 100 * Number(qubit[1]) + delay

  test('a sweep keeps its qubits apart, in rows or in columns', async () => {
    const inRows = file(
      'qubit,delay (us),O',
      rowsOf([['q1', 'q2', 'q3'], delays], 100, (...at) => [level(...at)])
    )
    const inColumns = file(
      'delay (us),O_q1,O_q2,O_q3',
      rowsOf([delays], 100, (delay) => ['q1', 'q2', 'q3'].map((qubit) => level(qubit, delay)))
    )
    const signal = [['O_q1'], ['O_q2'], ['O_q3']]
    for (const data of [
      await importAs('estimation', inRows),
      await importAs('estimation', inColumns, { signal, by: 'delay', groupsAre: 'qubit' })
    ]) {
      expect(shape(data)).toEqual(['qubit qubit 3', 'sweep delay 4', 'shot shot 100'])
      expect(data.axes[1]).toMatchObject({ unit: 'us', keys: delays })
      for (const { qubit, groups } of data.payload.qubits)
        for (const { key, sample } of groups) expect(mean(sample)).toBeCloseTo(level(qubit, key), 0)
      expect(analysesSuiting(data)).toEqual(['curve', 'estimation', 'populations'])
    }
  })

  test.each([
    ['second', { secondBy: 'other' }],
    ['sequence', { sequence: 'other' }],
    ['readout', { readout: 'other' }],
    ['basis', { basis: ['other'] }]
  ])('a %s axis is not pooled, and an estimate refuses it by name', async (field, choices) => {
    const input = file(
      'other,delay,O',
      rowsOf([[1, 2, 3], delays], 100, (other, delay) => [100 * other + delay])
    )
    const data = await importAs('estimation', input, { by: 'delay', signal: [['O']], ...choices })
    expect(data.payload.groups).toHaveLength(12)
    for (const group of data.payload.groups)
      expect(mean(group.sample)).toBeCloseTo(100 * group[field] + group.key, 0)
    expect(objectionTo('estimation', data)).toMatchObject({
      message: expect.stringMatching(/3 .* along "other"/),
      hint: { where: 'other=1' }
    })
    const picked = await importAs('estimation', input, { ...data.mapping, where: ['other=1'] })
    expect(objectionTo('estimation', picked)).toBeNull()
  })

  test('qubits that are read together have a basis each', async () => {
    const value = { X: 0, Y: 10, Z: 20 }
    const input = file(
      'a,b,O1,O2',
      rowsOf([[...'XYZ'], [...'XYZ']], 100, (a, b) => [value[a], value[b]])
    )
    const { payload } = await importAs('estimation', input, {
      joint: true,
      basis: ['a', 'b'],
      signal: [['O1'], ['O2']]
    })
    payload.qubits.forEach(({ groups }, qubit) => {
      expect(groups.map(({ basis }) => basis).join(' ')).toBe('XX XY XZ YX YY YZ ZX ZY ZZ')
      for (const { basis, sample } of groups) expect(mean(sample)).toBeCloseTo(value[basis[qubit]], 0)
    })
  })

  test('the sketch of a sweep is its mean along the direction in which it moves', async () => {
    const input = file(
      'delay,I,Q',
      rowsOf([delays], 400, (delay) => [0.6 * delay + 8, -0.8 * delay + 6])
    )
    const [{ points }] = sketchFigure(await importAs('estimation', input)).series
    expect(points.map(({ x }) => x)).toEqual(delays)
    for (const { x, y } of points) expect(y - points[0].y).toBeCloseTo(x, 0)
  })

  test('points called 0, 00 and 01 stay apart', async () => {
    const source = (
      await sourcesOf(
        file(
          'a,b,c',
          rowsOf([], 100, () => [0, 10, 20])
        )
      )
    )[0]
    source.arrays.forEach((array, i) => (array.name = ['0', '00', '01'][i]))
    const { payload } = await importAs('estimation', source, {
      signal: [['0'], ['00'], ['01']],
      groupsAre: 'sweep'
    })
    expect(payload.groups.map(({ key }) => key)).toEqual(['0', '00', '01'])
  })
})

describe('labelled sets', () => {
  const states = { g: 0, e: 6 }

  test("keep the file's names of the states, and give records too", async () => {
    const input = file(
      'state,O1,O2',
      rowsOf([['g', 'e']], 200, (state) => [states[state], 10 + states[state]])
    )
    const data = await importAs('calibration', input)
    expect(data.axes.find(({ role }) => role === 'state').keys).toEqual(['g', 'e'])
    expect(data.payload.sets[0].stateNames).toEqual({ minus: 'g', plus: 'e' })
    expect(analysesSuiting(data)).toEqual(['calibration', 'decoding'])
    const { summary, payload } = viewed(
      { sources: await sourcesOf(input), expectation: null },
      data,
      'records'
    )
    expect([summary.parts, summary.counts]).toEqual([2, { minus: 200, plus: 200 }])
    expect(payload.records.x[1]).toBe(data.payload.sets[1].samples.minus.x[0])
  })

  test('of two swept settings are a point for each pair', async () => {
    const input = file(
      'amp,length (ns),state,O',
      rowsOf(
        [
          [1, 2],
          [10, 20, 30],
          [0, 1]
        ],
        100,
        (a, l, s) => [a * l * s]
      )
    )
    const data = await importAs('calibration', input, { by: 'amp', secondBy: 'length' })
    expect(shape(data)).toEqual(['sweep amp 2', 'sweep length 3', 'state state 2', 'shot shot 100'])
    expect(new Set(data.payload.sets.map(({ point }) => point.key)).size).toBe(6)
    expect(data.payload.sets[1].qubit).toBe('amp = 1, length = 20 ns')
    for (const { point, samples } of data.payload.sets)
      expect(mean(samples.plus)).toBeCloseTo(point.values[0].key * point.values[1].key, 0)
  })

  test('are one for each readout, whose records run by readout and qubit', async () => {
    const input = file(
      'round,state,O1,O2',
      rowsOf(
        [
          [0, 1, 2],
          [0, 1]
        ],
        100,
        (r, s) => [100 * r + 9 * s, 100 * r + 50 + 9 * s]
      )
    )
    const choices = { readout: 'round', signal: [['O1'], ['O2']], qubit: null, record: null }
    expect(shape(await importAs('calibration', input, choices)).slice(0, 2)).toEqual([
      'qubit qubit 2',
      'readout round 3'
    ])
    const { records } = (await importAs('records', input, choices)).payload
    expect(records.readouts).toEqual([0, 0, 1, 1, 2, 2])
    expect([...records.x.subarray(0, 6)].map((x) => Math.abs(Math.round(x / 50)))).toEqual([0, 1, 2, 3, 4, 5])
  })

  test('give the same records where the rows are the qubits and the columns the readouts', async () => {
    const input = file(
      'qubit,first,second',
      rowsOf([['q1', 'q2']], 100, (qubit) => [0, 100].map((value) => value + 50 * qubit[1]))
    )
    const choices = { groupsAre: 'readout', signal: [['first'], ['second']], qubit: 'qubit', record: null }
    const data = await importAs('records', input, choices)
    expect(shape(data)).toEqual(['readout readout 2', 'qubit qubit 2', 'shot shot 100'])
    expect([...data.payload.records.x.subarray(0, 4)].map((x) => Math.round(x / 50))).toEqual([1, 2, 3, 4])
  })

  test('refuse to pool sequences', async () => {
    const input = file(
      'seq,state,O',
      rowsOf(
        [
          [4, 5],
          [0, 1]
        ],
        100,
        (_, state) => [6 * state]
      )
    )
    await expect(importAs('calibration', input, { sequence: 'seq' })).rejects.toThrow(
      /along "seq".*--where seq=4/
    )
  })
})

describe('damaged and outsize tables', () => {
  const excited = [0.5, 0.3, 0.7, 0, 1]
  const inBlocks = rowsOf([[0, 1, 2, 3, 4]], 100, (point) => [8 * excited[point]])
  const inCycles = times(500, (row) => inBlocks[100 * (row % 5) + Math.floor(row / 5)])

  test.each(product(['blocks', 'cycles'], [0, 57, 199, 200, 499]))(
    'one empty cell in the swept column costs only its row: in %s, row %i',
    async (order, blank) => {
      const rows = (order === 'blocks' ? inBlocks : inCycles).map(([key, value], row) => [
        row === blank ? '' : key,
        value
      ])
      const data = await importAs('estimation', file('point,O', rows), {
        by: 'point',
        calibrationPoints: [[3], [4]]
      })
      expect(data.omissions).toMatchObject({ skipped: 1, firstSkipped: [`line ${blank + 2}`] })
      expect(data.payload.groups.map(({ key }) => key)).toEqual([0, 1, 2])
      expect(mean(data.payload.sets[0].samples.plus)).toBeCloseTo(8, 0)
    }
  )

  test('an empty Q column is named', async () => {
    const rows = rowsOf([[0, 1]], 100, (state) => [6 * state]).map((row) => [...row, ''])
    const { warnings } = await importAs('calibration', file('state,I,Q', rows))
    expect(warnings.map(({ message }) => message).join()).toMatch(/"Q" of data.csv holds no number/)
  })

  test('more qubits than the limit are refused by its name', async () => {
    const input = file(
      'qubit,state,O',
      rowsOf([times(5001, Number), [0, 1]], 2, (_, state) => [6 * state])
    )
    await expect(importAs('calibration', input)).rejects.toThrow(/more than 5,000 qubits, which is the limit/)
  })

  test('joint calibration points that count from the right are refused with the order that reads them', async () => {
    const input = file(
      'point,O1,O2',
      rowsOf([[0, 1, 2, 3, 4]], 100, (point) => [6 * (point & 1), 6 * ((point >> 1) & 1)])
    )
    const choices = { joint: true, by: 'point', signal: [['O1'], ['O2']] }
    const read = (...points) =>
      importAs('estimation', input, { ...choices, calibrationPoints: points.map((at) => [at]) })
    await expect(read(0, 1, 2, 3)).rejects.toThrow('--calibration-points 0,2,1,3')
    for (const { samples } of (await read(0, 2, 1, 3)).payload.sets)
      expect(mean(samples.plus)).toBeCloseTo(6, 0)
  })
})

test('stored arrays get back the gaps in their names, and one that was never loaded says why it cannot be', () => {
  const array = { name: 'spare', shape: [2, 3], dimensions: [null, 'shot'], isUnloaded: true }
  const [restored] = storedSources({ sources: [{ arrays: [array] }], expectation: null })[0].arrays
  expect(restored.dimensions).toStrictEqual([undefined, 'shot'])
  expect(restored.failure).toMatch(/Open the file again/)
})
