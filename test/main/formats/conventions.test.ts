import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deflateSync, gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { afterAll, describe, expect, test } from 'vitest'
import { chosenArrays, findArray } from '../../../src-core/importing/table'
import { times } from '../../../src-core/numerics/arrays'
import { dateAmong } from '../../../src-main/formats/dates'
import { readSource } from '../../../src-main/formats/read-source'
import { arraySource, fixture, importCalibration, pasted, simulated } from '../../support/import'
import { byName, contentsOf, I, Q, specified } from './contents'

const folder = mkdtempSync(join(tmpdir(), 'softshot-'))
afterAll(() => rmSync(folder, { recursive: true }))

const json = (value) => pasted(JSON.stringify(value), 'data.json')
const arraysOf = async (input) => byName(await readSource(input))

function npy(descr, shape, numbers) {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${shape},), }`.padEnd(117) + '\n'
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1')
  return Buffer.concat([start, Buffer.from(Float64Array.from(numbers).buffer)])
}
const complexNpy = (shape, re) =>
  npy(
    "'<c16'",
    shape,
    re.flatMap((value) => [value, value + 7])
  )

describe('names of axes', () => {
  test.each(['coordinates-4.nc', 'coordinates-classic.nc'])('%s names every axis', async (name) => {
    const { arrays } = await readSource({ path: fixture(name) })
    const main = arrays.find(({ shape }) => shape.length > 1)
    expect(main.dimensions).toEqual(main.coordinates)
    expect(main.dimensions.filter(Boolean)).toHaveLength(main.shape.length)
  })

  test("HDF5's labels and scales", async () => {
    const source = await readSource(specified('axes.h5'))
    expect(source.date).toBe('2026-03-04T05:06:07')
    expect(byName(source)).toMatchObject({
      labelled: { dimensions: ['IQ', 'delay'], coordinates: [undefined, 'group/delay'] },
      'group/delay': { dimensions: ['delay'] }
    })
  })

  test("plottr's settings go to the axes that they follow, in whatever order they are named", async () => {
    const source = await readSource(specified('plottr.ddh5'))
    expect(source.date).toBe('2023-11-14T22:13:20Z')
    expect(byName(source)).toMatchObject({
      'data/signal': { dimensions: ['repetition', 'delay'], coordinates: ['data/repetition', 'data/delay'] },
      'data/delay': { shape: [3], values: Float64Array.of(10, 20, 40) }
    })
  })
})

test.each([
  ['date', '2026-12-24', '2026-12-24'],
  ['timestamp', '2026-12-24T10:11:12.5+01:00', '2026-12-24T10:11:12+01:00'],
  ['tuid', '20210301-154455-123-0a1b2c', '2021-03-01T15:44:55'],
  ['date', '01/02/2024', undefined],
  ['date', '2024-13-01', undefined],
  ['run_time', 12.5, undefined],
  ['last_update', '2026-12-24', undefined]
])('%s = %s dates the data as %s', (name, value, date) => {
  expect(dateAmong([name], () => value)).toBe(date)
})

describe('Labber', () => {
  test('vectors and scalars lie over the steps', async () => {
    const source = await readSource(specified('labber.hdf5'))
    const steps = ['Power', 'Frequency', 'State']
    expect(byName(source)).toMatchObject({
      'Shots by step': {
        shape: [2, 3, 2, 4],
        dimensions: [...steps, 'shot'],
        coordinates: [...steps, undefined]
      },
      Mean: { shape: [2, 3, 2] },
      Frequency: { unit: 'GHz' }
    })
    expect(await contentsOf(specified('labber.hdf5'))).toEqual({
      'Shots by step': {
        re: times(48, (i) => 100 * (i >> 2) + (i % 4)),
        im: times(48, (i) => (i % 4) - (i >> 2))
      },
      Mean: times(12, (entry) => entry / 2),
      Power: [-20, -10],
      Frequency: [5, 6, 7],
      State: [0, 1]
    })
    expect(findArray(source, 'Shots').shape).toEqual([4, 2, 12])
  })

  test('a π pulse that is stepped through 0 and 1 prepares the states', async () => {
    const [switched, swept] = ['Pi pulse - On', 'Probe - Frequency']
    const shots = times(3, (point) => times(2, (state) => simulated(200, 4 * state, 2 * point + state)))
    const source = arraySource({ shots, [swept]: [5, 6, 7.5], [switched]: [0, 1] })
    const names = [swept, switched, undefined]
    Object.assign(source.arrays[0], { dimensions: [swept, switched, 'shot'], coordinates: names })
    expect((await importCalibration(source)).mapping).toMatchObject({ stateColumn: switched, by: swept })
  })

  test('a log that was stopped keeps the settings of each entry', async () => {
    expect((await arraysOf(specified('labber-stopped.hdf5')))['Shots by step'].dimensions).toEqual([
      'entry',
      'shot'
    ])
    expect(await contentsOf(specified('labber-stopped.hdf5'))).toMatchObject({
      State: [0, 1, 0, 1, 0],
      Frequency: [5, 5, 6, 6, 7]
    })
  })
})

describe('Qiskit', () => {
  /** Slot m of shot s in circuit c is (100 c + 10 s + m, −1). */
  const result = (headers, slots, shots = () => 2) =>
    json({
      date: '2026-01-02T03:04:05Z',
      results: headers.map((header, c) => ({
        meas_level: 1,
        header,
        data: { memory: times(shots(c), (s) => times(slots, (m) => [100 * c + 10 * s + m, -1])) }
      }))
    })

  test('the last digit of a name is the state of memory slot 0', async () => {
    const input = result([{ name: '00' }, { name: 'cal_01' }], 2)
    expect(await contentsOf(input)).toEqual({
      'memory by shot': { re: [0, 1, 10, 11, 100, 101, 110, 111], im: times(8, () => -1) },
      state: [0, 0, 0, 0, 1, 0, 1, 0]
    })
    const source = await readSource(input)
    expect(source.date).toBe('2026-01-02T03:04:05Z')
    expect(byName(source)['memory by shot'].dimensions).toEqual(['shot', 'qubit'])
    expect(findArray(source, 'results/data/memory').shape).toEqual([2, 2, 2, 2])
  })

  test('a mapping that the first release saved still finds its arrays', async () => {
    const source = await readSource(result([{}, {}], 1))
    const names = ['results/data/memory', 'results/meas_level']
    expect(chosenArrays(source, names).map(({ name }) => name)).toEqual(names)
  })

  test('other circuits are an axis, with their swept values', async () => {
    const input = result(
      [0.5, 0.25].map((xval) => ({ name: 'T1', metadata: { xval } })),
      1
    )
    expect((await arraysOf(input)).memory.dimensions).toEqual(['experiment', 'shot', 'qubit', 'IQ'])
    expect(await contentsOf(input)).toEqual({
      memory: [0, -1, 10, -1, 100, -1, 110, -1],
      experiment: [0.5, 0.25]
    })
  })

  test('circuits with unequal numbers of shots lose none', async () => {
    expect(await contentsOf(result([{ name: 'a' }, { name: 'b' }], 1, (c) => c + 1))).toMatchObject({
      'memory by shot': { re: [0, 100, 110] },
      experiment: ['a', 'b', 'b']
    })
  })

  const typed = (__type__, __value__) => ({ __type__, __value__ })
  const ndarray = (bytes) => typed('ndarray', deflateSync(bytes).toString('base64'))
  const runtime = (...fields) =>
    json(
      typed('PrimitiveResult', {
        pub_results: fields.map((meas) =>
          typed('SamplerPubResult', { data: typed('DataBin', { shape: [], fields: { meas } }) })
        )
      })
    )

  test("Runtime's results are stacked", async () => {
    const input = runtime(...[I.slice(0, 3), I.slice(3)].map((re) => ndarray(complexNpy([3, 1], re))))
    expect(await contentsOf(input)).toEqual({ meas: { re: I, im: Q } })
    expect((await arraysOf(input)).meas).toMatchObject({
      shape: [2, 3, 1],
      dimensions: ['experiment', 'shot', 'qubit']
    })
  })

  test.each([
    ['bits', typed('BitArray', { array: ndarray(npy("'|u1'", [8, 1], [0])), num_bits: 1 })],
    ['averages', ndarray(complexNpy([6], I))]
  ])("Runtime's %s are not taken for shots", async (_, field) => {
    await expect(readSource(runtime(field))).rejects.toThrow(/no single IQ points.*kerneled/)
  })
})

test.each([
  ['base64', { data: { __data__: complexNpy([3, 2], I).toString('base64') } }],
  [
    'lists',
    Object.fromEntries(
      [
        ['data.real', I],
        ['data.imag', Q]
      ].map(([key, all]) => [key, times(3, (i) => all.slice(2 * i, 2 * i + 2))])
    )
  ]
])("LabOne Q's results in %s", async (_, data) => {
  const axes = {
    axis_name: ['shots', ['amplitude', 'phase']],
    axis: [
      [0, 1, 2],
      [
        [0.1, 0.2],
        [5, 6]
      ]
    ]
  }
  const input = json({ __data__: { acquired_results: { 'q0/result': { ...axes, ...data } } } })
  expect(await contentsOf(input)).toEqual({ 'q0/result': { re: I, im: Q }, 'q0/amplitude': [0.1, 0.2] })
  expect((await arraysOf(input))['q0/result']).toMatchObject({
    dimensions: ['shots', 'amplitude'],
    coordinates: [undefined, 'q0/amplitude']
  })
})

describe('qibocal', () => {
  const npz = (entries) => {
    const path = join(folder, 'data.npz')
    writeFileSync(
      path,
      zipSync(Object.fromEntries(entries.map(([key, bytes]) => [`${JSON.stringify(key)}.npy`, bytes])))
    )
    return { path }
  }

  test('quoted keys name the qubits', async () => {
    const table = (numbers) => npy("[('i', '<f8'), ('state', '<f8')]", [numbers.length / 2], numbers)
    const input = npz([
      ['A1', table([5, 0, 6, 1])],
      ['B2', table([7, 1])]
    ])
    expect(await contentsOf(input)).toEqual({
      'qubits/i': [5, 6, 7],
      'qubits/state': [0, 1, 1],
      'qubits/qubit': ['A1', 'A1', 'B2']
    })
    const asSaved = await readSource(input, {}, undefined, () => ['"B2"/i'])
    expect(findArray(asSaved, '"B2"/i').values).toEqual(Float64Array.of(7))
  })

  test('a key may also give the state', async () => {
    const input = npz([0, 1].map((state) => [[3, state], npy("'<f8'", [1, 2], [state, 9])]))
    expect(await contentsOf(input)).toEqual({
      'qubits/data': [0, 9, 1, 9],
      'qubits/qubit': ['3', '3'],
      'qubits/state': ['0', '1']
    })
  })
})

test("json-tricks' compression and byte order", async () => {
  const little = Buffer.from(Int16Array.from(I).buffer)
  const array = (text, endian) => ({ __ndarray__: text, dtype: 'int16', shape: [6], endian })
  const packed = array(`b64.gz:${gzipSync(little).toString('base64')}`, 'little')
  const big = array(`b64:${Buffer.from(little).swap16().toString('base64')}`, 'big')
  expect(await contentsOf(json({ packed, big }))).toEqual({ packed: I, big: I })
})

describe('HDF5', () => {
  test('LZF, rows of unequal length, native complex numbers and a name with #', async () => {
    const complex = { re: I, im: Q }
    expect(await contentsOf(specified('rarer.h5'))).toEqual({
      '#12 run/I': I,
      lzf: times(50, () => I).flat(),
      'ragged/0': I.slice(0, 2),
      'ragged/1': I.slice(2),
      'ragged_big/0': I.slice(0, 2),
      'ragged_big/1': I.slice(2),
      F64LE: complex,
      F32LE: complex,
      F64BE: complex
    })
  })

  test.each([
    ['blosc.h5', /compressed with.*gzip or LZF/],
    ['links.h5', /only links.*"elsewhere\.h5".*Open the file/],
    ['left-open.h5', /stopped without closing it.*h5clear/]
  ])('%s is refused with its cause and remedy', async (name, message) => {
    await expect(readSource(specified(name))).rejects.toThrow(message)
  })
})
