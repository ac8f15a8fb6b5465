import { cpSync, readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { findArray } from '../../../src-core/importing/table'
import { plainListIn } from '../../../src-main/formats/hdf5/pickled-list'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder } from '../../support/cli'
import { byName, contentsOf, I, Q, specified, STATE, WORDS } from './contents'

const at = scratchFolder()
const paired = (first, second) => first.flatMap((value, i) => [value, second[i]])
const scaled = (values, factor) => values.map((value) => value * factor)
const statesIn = async (name) =>
  Object.fromEntries((await readSource(specified(name))).arrays.map(({ name, state }) => [name, state]))

test.each(['members.h5', 'members.npz'])('%s has complex, array and nested members', async (name) => {
  expect(await contentsOf(specified(name))).toMatchObject({
    'nested/z': { re: I, im: Q },
    'nested/pair': paired(I, Q),
    'nested/inner/I': I,
    'nested/inner/Q': Q,
    'nested/tones': { re: paired(I, scaled(I, -1)), im: paired(Q, scaled(Q, -1)) },
    'nested/word': WORDS
  })
  expect(byName(await readSource(specified(name)))['nested/pair'].shape).toEqual([6, 2])
})

describe('HDF5', () => {
  test.each([
    ['members keep their own byte order', { 'mixed/I': I, 'mixed/Q': Q, 'mixed/state': STATE }],
    ['a table may be big-endian throughout', { 'big/I': I, 'big/Q': Q, 'big/word': WORDS }],
    ['a member may be text of any length', { 'worded/I': I, 'worded/word': WORDS }],
    ['enumerations give their names', { named: WORDS, 'flagged/state': WORDS }],
    ['booleans stay numbers', { flag: STATE, 'flagged/flag': STATE }],
    ['integers have no default fill', { extremes: [0, 65535, 65535] }],
    ['text marked as ASCII may be UTF-8 or Latin-1', { units: ['µV', 'µV'] }]
  ])('%s', async (_, expected) => {
    expect(await contentsOf(specified('members.h5'))).toMatchObject(expected)
  })

  test('the nearest attribute names the state, unless it is a title or a list', async () => {
    expect(await statesIn('states.h5')).toEqual({
      root: 'g',
      'a/I': '1',
      'a/titled': '1',
      'a/own': 'dark',
      'b/deep/I': 'excited',
      'b/listed': 'excited'
    })
  })
})

describe.each(['header-old.h5', 'header-new.h5'])('%s', (name) => {
  const unwritten = [NaN, NaN, NaN]
  test.each([
    ['a fill value outside the data is missing anywhere', { far: [...I.with(1, NaN), ...unwritten] }],
    ['one amid the data is missing only at the end', { amid: [...I, ...unwritten] }],
    [
      'a fill of zero, or one of two labels, is data',
      { zero: [...I, 0, 0, 0], signs: [1, 1, 1, -1, -1, -1] }
    ],
    ['each member has its own fill', { 'table/I': [...I, ...unwritten], 'table/Q': [...Q, ...unwritten] }],
    ['the fill is judged before the scale', { packed: [...scaled(I, 0.5), ...unwritten] }],
    ['an enumeration may be big-endian', { named: WORDS }],
    [
      'so may the members around it',
      {
        'between/I': I,
        'between/pair': paired(WORDS, WORDS),
        'between/Q': Q,
        'between/state': WORDS,
        'between/after': I
      }
    ],
    ['its names may be Latin-1', { latin: STATE.map((state) => ['éteint', 'allumé'][state]) }]
  ])('%s', async (_, expected) => {
    expect(await contentsOf(specified(name))).toMatchObject(expected)
  })

  test('traces that were never written are missing', async () => {
    const { values } = byName(await readSource(specified(name))).traces
    expect([values[255], values.filter(Number.isFinite).length]).toEqual([255, 256])
  })

  test('an attribute may be a big-endian enumeration', async () => {
    expect((await statesIn(name)).after).toBe('excited')
  })
})

test('an HDF5 file opens from a path of more than 255 characters', async () => {
  const path = at(`${'a long name of a cooldown/'.repeat(12)}shots.h5`)
  cpSync(specified('members.h5').path, path)
  expect(await contentsOf({ path })).toMatchObject({ 'mixed/I': I })
})

test('an HDF5 name that is not UTF-8 is not taken for damage', async () => {
  await expect(readSource(specified('latin-name.h5'))).rejects.toThrow(/is not in UTF-8.*Save it/)
})

describe('pandas', () => {
  const frameIn = (layout) =>
    contentsOf({
      path: at(`${layout}.h5`, gunzipSync(readFileSync(specified(`pandas-${layout}.h5.gz`).path)))
    })
  const under = (path, columns) =>
    Object.fromEntries(Object.entries(columns).map(([name, values]) => [`${path}/${name}`, values]))
  const common = { index: [0, 1, 2, 3, 4, 5], I: scaled(I, 0.5), state: WORDS.with(1, null) }
  const frame = { ...common, 'Q (µV)': scaled(Q, 0.5), count: I, flag: STATE, z: { re: I, im: Q } }

  test.each([
    ['table', under('df/table', frame)],
    ['fixed', under('df', frame)],
    ['categories', under('df/table', common)],
    ['levels', under('df', { state: WORDS, shot: Q, I: common.I })]
  ])('the %s file gives its columns and nothing else', async (layout, expected) => {
    expect(await frameIn(layout)).toEqual(expected)
  })

  test('the blocks still answer to the names that saved mappings know', async () => {
    const path = at('former.h5', gunzipSync(readFileSync(specified('pandas-fixed.h5.gz').path)))
    const source = await readSource({ path }, {}, undefined, () => ['df/block0_values'])
    expect(findArray(source, 'df/block0_values').values.length).toBeGreaterThanOrEqual(I.length)
    expect(source.arrays.map(({ name }) => name)).not.toContain('df/block0_values')
  })

  test.each([
    ['(lp0\nVI\np1\naV\\u0394\np2\nag1\naI7\na.', ['I', 'Δ', 'I', '7']],
    ["(lp1\nS'I'\np2\na.", ['I']],
    ['(lp0\ncdatetime\ndate\n(I1\ntRa.', null],
    ['(lp0\nVcut sh', null]
  ])('only plain items are taken from the pickle %j', (pickle, items) => {
    expect(plainListIn(Buffer.from(pickle, 'latin1'))).toEqual(items)
  })
})

describe.each([
  ['classic.nc', 'i1 i2 i4 f4 f8'],
  ['netcdf-4.nc', 'i1 u1 i2 u2 i4 u4 i8 u8 f4 f8']
])('%s', (name, codes) => {
  test('what was never written is missing, in every type', async () => {
    const contents = await contentsOf(specified(name))
    for (const code of codes.split(' ')) expect(contents[`unwritten_${code}`], code).toEqual([1, 2, NaN, NaN])
  })

  test.each([
    ["a byte's default fill among the data is data", { byte: [1, -127, 2, 3] }],
    ['both declarations count', { two_fills: [1, NaN, NaN, 2], many_missing: [1, NaN, NaN, NaN] }],
    ['a declared fill replaces the default', { own_fill: [1, NaN, -32767, 2], byte_fill: [1, NaN, 2, 3] }],
    ['values outside the valid range are missing', { range: [NaN, 0, 10, NaN], bounds: [NaN, 0, 10, NaN] }],
    [
      '_Unsigned holds for attributes too',
      { unsigned: [1, 129, 200, NaN], unsigned_short: [1, 32769, 60000, NaN] }
    ],
    ['a valid range can make bytes unsigned', { unsigned_range: [1, 129, 200, 255] }],
    ['values are judged, then scaled, then shifted', { packed: [4, NaN, 7, NaN] }],
    ['characters are joined into words', { words: ['ground', 'excité', null, 'ground'] }],
    ['characters along the shots stay apart', { letters: [...'ggeegege'] }]
  ])('%s', async (_, expected) => {
    expect(await contentsOf(specified(name))).toMatchObject(expected)
  })

  test('names and attributes are UTF-8', async () => {
    const { Δ, words } = byName(await readSource(specified(name)))
    expect(Δ).toMatchObject({ unit: 'µV', aliases: ['Écart'] })
    expect(words).toMatchObject({ shape: [4], coordinates: ['shot'] })
  })

  test("a variable's state goes before the file's", async () => {
    expect(await statesIn(name)).toMatchObject({ Δ: '0', packed: 'e' })
  })
})

describe('NumPy', () => {
  test('a field may have any name, and a title', async () => {
    expect(await contentsOf(specified('names.npy'))).toEqual({
      "data/I'": I,
      'data/"Q", (\'é\')\\': Q,
      'data/state': STATE
    })
  })

  test('padding is passed over, and text keeps its encoding', async () => {
    expect(await contentsOf(specified('members.npz'))).toMatchObject({
      'greek/Δ': I,
      'padded/state': STATE,
      'padded/I': I,
      bytes: ['µV'],
      unicode: ['|↑⟩']
    })
  })
})

describe('MATLAB', () => {
  describe.each(['structs-5.mat', 'structs-7.3.mat'])('%s', (name) => {
    test('a struct array with one element a shot is a table', async () => {
      expect(await contentsOf(specified(name))).toMatchObject({
        'shots/I': I.with(5, NaN),
        'shots/z': { re: I, im: Q.with(0, 0) },
        'shots/pair': paired(I, Q),
        'shots/state': WORDS
      })
    })

    test('elements that hold many shots go by their state', async () => {
      expect(await contentsOf(specified(name))).toMatchObject({ 'runs/é/I': I, 'runs/g/I': Q })
    })
  })

  test('elements without a name go by their place', async () => {
    expect(await contentsOf(specified('structs-7.3.mat'))).toMatchObject({
      'nameless/I/0': I,
      'nameless/I/1': Q
    })
  })

  test('version 4 is refused with the remedy', async () => {
    await expect(readSource(specified('version-4.mat'))).rejects.toThrow(/version 4.*'-v7'/)
  })
})
