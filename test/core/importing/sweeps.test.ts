import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  arraySource,
  binned,
  importAs,
  listsOf,
  pasted,
  rowsOf,
  simulated,
  table
} from '../../support/import'

const delay = [0.1, 2, 10, 25, 100]
const shots = delay.map((_, seed) => simulated(400, 0, seed))
const each = (make) => delay.flatMap((value, point) => shots[point].map(() => make(value)))
const edges = times(41, (i) => i / 4 - 5)
const centres = edges.slice(1).map((edge) => edge - 0.125)
const counts = shots.map((values) => binned(values, edges))

async function groupsOf(input, choices = {}, signalNames = ['O']) {
  const { groups } = (await importAs('estimation', input, choices, { signalNames, calibrations: 1 })).payload
  return groups.map(({ key, sample }) => [key, ...listsOf(sample)])
}

test.each([
  ['a column, sorted as numbers', table({ delay: each(Number).reverse(), O: shots.toReversed().flat() })],
  ['a column with 19 digits', table({ delay: each((value) => value.toExponential(18)), V: shots.flat() })],
  ['a column that cycles', table({ delay: times(400, () => delay).flat(), O: rowsOf(...shots).flat() })],
  ['a float32 coordinate', arraySource({ delay: delay.map(Math.fround), O: shots })],
  ['an array in another group', arraySource({ 'scan/delay': delay, 'raw/O': shots })],
  ['the entries of a list', pasted(JSON.stringify(delay.map((value, i) => ({ delay: value, O: shots[i] }))))],
  ['a coordinate along the last axis', arraySource({ delay, O: rowsOf(...shots) })]
])('a sweep by %s', async (_, input) => {
  expect(await groupsOf(input, { by: 'delay' })).toEqual(rowsOf(delay, shots))
  expect(await groupsOf(input, { where: ['delay=0.1'] })).toEqual([[null, shots[0]]])
})

test('a sweep of I and Q along an axis', async () => {
  const data = shots.map((values) => rowsOf(values, shots[0]))
  expect(await groupsOf(arraySource({ data }), { by: 'axis0' }, ['I', 'Q'])).toEqual(
    shots.map((values, i) => [i, values, shots[0]])
  )
})

test('an array for each point, beside the list of points', async () => {
  const arrays = Object.fromEntries(shots.map((values, i) => [`shots/${i}`, values.slice(i)]))
  expect(await groupsOf(arraySource({ delay, ...arrays }), { by: 'delay' })).toEqual(
    rowsOf(delay, Object.values(arrays))
  )
})

test('a setting of another length cannot filter the shots', async () => {
  const file = arraySource({ 'settings/gain': [1, 2], 'raw/O': shots[0] })
  await expect(groupsOf(file, { where: ['gain=1'] })).rejects.toThrow(/no column "gain"/)
})

test('a coordinate that fits two axes gets a question', async () => {
  const square = arraySource({ delay: centres, O: centres.map((_, seed) => simulated(40, 0, seed)) })
  await expect(groupsOf(square, { by: 'delay' })).rejects.toThrow(/--by axis0/)
})

test('text keys sort by the numbers in them', async () => {
  const file = table({ wait: ['10 us', '2 us', '10 us'], O: [1.5, 2.5, 3.5] })
  expect(await groupsOf(file, { by: 'wait' })).toEqual([
    ['2 us', [2.5]],
    ['10 us', [1.5, 3.5]]
  ])
})

test('a column or a file for each point', async () => {
  expect(await groupsOf(table({ 't=5': shots[0], 't=10': shots[1] }))).toEqual([
    ['t=5', shots[0]],
    ['t=10', shots[1]]
  ])
  const files = ['x', 'z'].map((folder, i) => ({ ...arraySource({ O: shots[i] }), folder }))
  expect(await groupsOf(files, { by: 'file' })).toEqual([
    ['x/data.npz', shots[0]],
    ['z/data.npz', shots[1]]
  ])
})

test.each([
  [101, 1000],
  [201, 200],
  [501, 20],
  [51, 1000],
  [5000, 2]
])(
  'a swept column of %i points with %i shots each is a sweep, with or without a hint',
  async (points, count) => {
    const rows = points * count
    const file = table({
      shot: times(rows, (row) => row % count),
      duration: times(rows, (row) => 4 * Math.floor(row / count)),
      I: simulated(rows, 0, 1),
      Q: simulated(rows, 0, 2)
    })
    for (const hint of ['estimation', undefined]) {
      const { groups } = (await importAs(hint, file)).payload
      expect(groups.map(({ key, sample }) => [key, sample.x.length])).toEqual(
        times(points, (i) => [4 * i, count])
      )
    }
  }
)

test('a sweep is pooled only on request', async () => {
  const file = table({ delay: each(Number), O: shots.flat() })
  expect(await groupsOf(file, { by: null })).toEqual([[null, shots.flat()]])
})

test.each([
  [
    'a long table',
    table({
      delay: delay.flatMap((value) => centres.map(() => value)),
      O: times(5, () => centres).flat(),
      counts: counts.flat()
    })
  ],
  ['an array with centres', arraySource({ delay, bins: centres, counts })],
  ['an array with edges', arraySource({ delay, edges, counts })]
])('a sweep of histograms in %s', async (_, input) => {
  expect(await groupsOf(input)).toEqual(
    delay.map((key, i) => [key, centres, centres.map(() => 0.25), counts[i]])
  )
  await expect(groupsOf(input, { by: null })).rejects.toThrow(/two bins at.*--by/)
})

test('photon counts that change during the run are shots, not a histogram', async () => {
  const random = new Random(1)
  const photons = times(1000, (shot) => random.poisson(shot < 500 ? 0.5 : 10))
  const order = times(1000, Number)
  expect(await groupsOf(table({ shot: order, counts: photons }))).toEqual([[null, photons]])
  await expect(groupsOf(table({ '': order, counts: photons }))).rejects.toThrow(/--content shots/)
  expect(await groupsOf(table({ '': order, counts: photons }), { content: 'shots' })).toEqual([
    [null, photons]
  ])
})

test('several qubits stay apart, and an unknown column is refused', async () => {
  const file = table({ qubit: [1, 2], O: [0.5, 1.5] })
  const { qubits } = (await importAs('estimation', file)).payload
  expect(qubits.map(({ qubit, groups }) => [qubit, ...groups[0].sample.x])).toEqual([
    ['1', 0.5],
    ['2', 1.5]
  ])
  await expect(groupsOf(file, { by: 'delay' })).rejects.toThrow(
    /no column "delay". Its columns are "qubit", "O"/
  )
})

describe('a filter on a swept setting', () => {
  const amplitude = times(7, (i) => 0.02 + i / 150)
  const atSetting = (value, sign) => simulated(300, 60 * sign * value, Math.round(1000 * value + sign))
  const perState = amplitude.map((value) => [-1, 1].map((sign) => atSetting(value, sign)))
  const array = arraySource({ amplitude, state: [0, 1], O: perState })
  const long = table({
    amplitude: amplitude.flatMap((value) => times(600, () => value)),
    state: amplitude.flatMap(() => times(600, (row) => Number(row >= 300))),
    O: perState.flat(2)
  })

  test.each([
    ['an array', array],
    ['a table', long]
  ])('that leaves several in %s never pools them in silence', async (_, input) => {
    const { payload, warnings } = await importAs('calibration', input, { where: ['amplitude>0.035'] })
    const isSweep = payload.sets.map(({ point }) => point?.key).join() === amplitude.slice(3).join()
    const isDoubted = warnings.some(({ message }) => message.includes('--by amplitude'))
    expect(isSweep || isDoubted).toBe(true)
  })

  test('takes the value as results print it, and names the nearest when none fits', async () => {
    const { payload } = await importAs('calibration', long, { where: ['amplitude=0.0333'] })
    expect([...payload.sets[0].samples.plus.x]).toEqual(perState[2][1])
    for (const value of ['0.033', '0.0335'])
      await expect(importAs('calibration', long, { where: [`amplitude=${value}`] })).rejects.toThrow(
        /The nearest is 0.03333/
      )
  })
})

test("a table's points that repeat a value stay apart only if they differ", async () => {
  const duration = [0, 10, 20, 30, 30, 30]
  const keysWith = async (means) => {
    const O = means.flatMap((mean, seed) => simulated(300, mean, seed))
    const input = table({ duration: duration.flatMap((value) => times(300, () => value)), O })
    return (await groupsOf(input, { by: 'duration' })).map(([key]) => key)
  }
  expect(await keysWith([-2, -1, 0, 1, -2, 2])).toEqual(duration)
  expect(await keysWith([-2, -1, 0, 1, 1, 1])).toEqual([0, 10, 20, 30])
})
