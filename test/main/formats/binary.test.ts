import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder } from '../../support/cli'
import { fixture, importCalibration, importStates, statesOf } from '../../support/import'

const at = scratchFolder()
const SHOTS = JSON.parse(readFileSync(fixture('simulated-shots.json'), 'utf8'))
const read = (name) => readSource({ path: fixture(name) })

function expectRamp({ shape, values, imaginary }, code) {
  expect(shape, code).toEqual([2, 3, 4])
  expect([...values], code).toEqual(times(24, (i) => ({ b: i % 2, u: i })[code[0]] ?? i - 12))
  expect(imaginary && [...imaginary], code).toEqual(code[0] === 'c' ? times(24, Number) : undefined)
}

describe('number types', () => {
  test.each([
    ['types.npz', 56],
    ['types.h5', 27],
    ['types.mat', 13]
  ])('%s gives the same values in every type, byte order and memory order', async (name, count) => {
    const { arrays } = await read(name)
    expect(arrays).toHaveLength(count)
    for (const array of arrays) expectRamp(array, array.name)
  })

  test('MATLAB v7.3 arrays get their axes back', async () => {
    const { arrays } = await read('version-7.3.mat')
    expectRamp(
      arrays.find(({ name }) => name === 'ramp'),
      'f8'
    )
  })
})

describe('shots', () => {
  test.each([
    ['state-shot-iq.npy', 'NumPy .npy'],
    ['complex.npy', 'NumPy .npy'],
    ['structured.npy', 'NumPy .npy'],
    ['version-2.npy', 'NumPy .npy'],
    ['version-3.npy', 'NumPy .npy'],
    ['columns.npz', 'NumPy .npz'],
    ['labelled.npz', 'NumPy .npz'],
    ['structured.npz', 'NumPy .npz'],
    ['groups.h5', 'HDF5'],
    ['table.h5', 'HDF5'],
    ['channels.h5', 'HDF5'],
    ['netcdf-4.nc', 'NetCDF-4'],
    ['classic.nc', 'NetCDF classic'],
    ['offset-64.nc', 'NetCDF classic'],
    ['struct.mat', 'MATLAB v5'],
    ['labels.mat', 'MATLAB v5'],
    ['entries.mat', 'MATLAB v5'],
    ['merged.xlsx', 'Excel workbook'],
    ['version-7.3.mat', 'MATLAB v7.3'],
    ['titled.xlsx', 'Excel workbook'],
    ['sheets.xlsx', 'Excel workbook']
  ])('%s needs no option, whatever its extension', async (name, format) => {
    const source = await readSource({ path: at(`${name}.txt`, readFileSync(fixture(name))) })
    expect(source.format).toBe(format)
    expect(await importStates(source)).toEqual(SHOTS)
  })

  test.each([
    ['state-iq-shot.npy', 1, 'axis0'],
    ['shot-state-iq.npy', 2, 'axis1']
  ])('%s has two short axes, and either option tells them apart', async (name, columnAxis, stateColumn) => {
    await expect(importStates(fixture(name))).rejects.toThrow(`--column-axis ${columnAxis}`)
    expect(await importStates(fixture(name), { columnAxis })).toEqual(SHOTS)
    expect(await importStates(fixture(name), { stateColumn })).toEqual(SHOTS)
  })

  test('attributes name the columns of a matrix and give their unit', async () => {
    const { signal, payload } = await importCalibration(fixture('value-names.h5'), { period: 2 })
    expect(signal).toEqual({ names: ['raw w0', 'raw w1'], unit: 'V' })
    expect(statesOf(payload.sets[0])).toEqual(SHOTS)
  })

  test.each(['coordinates-4.nc', 'coordinates-classic.nc'])(
    'the coordinates of %s name its qubits and states',
    async (name) => {
      const { sets } = (await importCalibration(fixture(name))).payload
      expect(sets.map(({ qubit }) => qubit)).toEqual(['qA', 'qB'])
      expect(statesOf(sets[0])).toEqual(SHOTS)
      expect(statesOf(sets[1]).plus[0]).toEqual(SHOTS.plus[0].map((value) => value + 10))
      expect(await importStates(fixture(name), { where: ['qubit=qA'] })).toEqual(SHOTS)
    }
  )

  test.each(['netcdf-4.nc', 'classic.nc'])('a fill value in %s is a skipped row', async (name) => {
    expect((await importCalibration(fixture(name))).omissions).toMatchObject({
      skipped: 1,
      firstSkipped: ['row 49']
    })
  })

  test.each(['groups.h5', 'titled.xlsx'])('the unit comes from %s', async (name) => {
    expect((await importCalibration(fixture(name))).signal.unit).toBe('mV')
  })

  test('links to other files are not followed', async () => {
    expect((await read('groups.h5')).arrays.map(({ name }) => name).sort()).toEqual([
      'run/excited/I',
      'run/excited/Q',
      'run/ground/I',
      'run/ground/Q'
    ])
  })
})

describe('refusals name the remedy', () => {
  test.each(['protocol-0.pkl', 'protocol-2.pkl', 'protocol-5.pkl', 'objects.npy', 'objects.npz'])(
    '%s is never unpickled',
    async (name) => {
      await expect(read(name)).rejects.toThrow(/never unpickles.*np\.savez/)
    }
  )

  test('cdf-5.nc', async () => {
    await expect(read('cdf-5.nc')).rejects.toThrow(/Save it as NetCDF-4/)
  })

  test.each([
    ['SQLite format 3\0', /Softshot project, open it as one.*export the run/],
    ['PAR1\x15\x04', /to_csv/],
    ['\x1f\x8b\x08\0', /Unpack it/],
    ['\xd0\xcf\x11\xe0\xa1\xb1', /Save it as \.xlsx/],
    ['\x01\x02\x03\x04\x05\0\0\0\x06', /binary, in no format/]
  ])('a file that starts with %j', async (start, message) => {
    await expect(readSource({ path: at('other.csv', Buffer.from(start, 'latin1')) })).rejects.toThrow(message)
  })

  test('a missing file and a folder', async () => {
    await expect(readSource({ path: at('absent.csv') })).rejects.toThrow(/absent\.csv: there is no such file/)
    await expect(readSource({ path: at() })).rejects.toThrow(/it is a folder/)
  })
})
