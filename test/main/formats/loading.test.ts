import { zipSync } from 'fflate'
import { expect, test, vi } from 'vitest'
import { UsageError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder } from '../../support/cli'
import { pasted } from '../../support/import'
import { byName, I, Q, specified } from './contents'

const at = scratchFolder()
const readOnly = (input, wanted) => readSource(input, {}, () => {}, wanted)
const loadedIn = ({ arrays }) => arrays.filter(({ isUnloaded }) => !isUnloaded).map(({ name }) => name)

/** An .npz file of bytes that are all 7, from each array's length. */
function npz(name, lengths) {
  const entries = Object.entries(lengths).map(([key, length]) => {
    const header = `{'descr': '|u1', 'fortran_order': False, 'shape': (${length},)}`
    const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1')
    return [`${key}.npy`, Buffer.concat([start, Buffer.alloc(length, 7)])]
  })
  return { path: at(name, zipSync(Object.fromEntries(entries))) }
}

test('the listing describes every array, and holds the values of the small ones', async () => {
  const wanted = vi.fn(() => ['long'])
  const source = await readOnly(specified('beside.h5'), wanted)
  expect(wanted).toHaveBeenCalledOnce()
  const [listing] = wanted.mock.calls[0]
  const none = new Float64Array(0)
  expect(listing).toMatchObject({ name: 'beside.h5', format: 'HDF5' })
  expect(loadedIn(listing)).toEqual(['I', 'last', 'lzf', 'swapped'])
  expect(byName(listing)).toMatchObject({
    long: { shape: [30_000], values: none, unit: 'mV', aliases: ['Signal'], state: 'e', labels: undefined },
    complex: { values: none, imaginary: none },
    text: { values: none, labels: [] }
  })
  expect(loadedIn(source)).toEqual(['I', 'last', 'long', 'lzf', 'swapped'])
  expect(byName(structuredClone(source)).long.values).toHaveLength(30_000)
})

test('an array that cannot be loaded says why, and does not block the others', async () => {
  const arrays = byName(await readSource(specified('beside.h5')))
  expect([[...arrays.I.values], [...arrays.last.values]]).toEqual([I, Q])
  expect(arrays.traces).toMatchObject({ isUnloaded: true, shape: [2000, 125_001] })
  expect(arrays.traces.failure).toMatch(/"traces" in beside\.h5.*250 million values.*Split/)
  expect(arrays.swapped.labels).toEqual(['g', 'e'])
  expect(arrays.broken.failure).toMatch(/"broken".*damaged.*Copy or save/)
})

test('an .npz file loads only what is wanted', async () => {
  const source = await readOnly(npz('three.npz', { a: 30_000, b: 30_000, small: 5 }), () => ['b'])
  expect(loadedIn(source)).toEqual(['b', 'small'])
  expect(byName(source).b.values).toEqual(new Float64Array(30_000).fill(7))
})

test('so does a MATLAB v5 file', async () => {
  const longIn = async (names) => byName(await readOnly(specified('structs-5.mat'), () => names)).long
  expect(await longIn([])).toMatchObject({ isUnloaded: true, shape: [1, 30_000] })
  expect((await longIn(['long'])).values).toHaveLength(30_000)
})

test('small arrays are loaded unasked only up to a budget', async () => {
  const input = npz('many.npz', Object.fromEntries(times(202, (i) => [`a${i}`, 20_000])))
  const loaded = loadedIn(await readOnly(input, () => ['a201']))
  expect(loaded.slice(198)).toEqual(['a198', 'a199', 'a201'])
})

test.each([specified('beside.h5'), pasted('O\n1.5\n2.5\n')])(
  'what the chooser throws is passed on as it is',
  async (input) => {
    const error = new UsageError('No such array.')
    const refuse = () => {
      throw error
    }
    await expect(readOnly(input, refuse)).rejects.toBe(error)
  }
)
