import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, truncateSync } from 'node:fs'
import { deflateSync } from 'node:zlib'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import * as h5 from 'h5wasm/node'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { LIMITS } from '../../../src-main/formats/limits'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder } from '../../support/cli'
import { fixture, importAs, importStates, pasted, rowsOf, simulated, textOf } from '../../support/import'

const at = scratchFolder()
let files = 0
const newFile = (bytes) => at(`file-${files++}`, bytes)
const RUNS = Number(process.env.SOFTSHOT_FUZZ_RUNS ?? 40)
const SHOTS = JSON.parse(readFileSync(fixture('simulated-shots.json'), 'utf8'))
const rows = [0, 1].flatMap((state) =>
  rowsOf(simulated(30, 4 * state, state), simulated(30, 0, 2)).map((row) => [...row, state])
)
const peak = (bin, mean) => Math.round(500 * Math.exp(-((bin - mean) ** 2) / 18))

const BINARY = readdirSync(fixture('')).filter(
  (name) => !/^(\.|types|protocol|objects|cdf-5|loop|unwritten|make|simulated|specified)/.test(name)
)
const VALID = [
  ...BINARY.map((name) => [name, readFileSync(fixture(name))]),
  ['shots.csv', Buffer.from(textOf('# run 1\nI (mV),Q (mV),state', rows))],
  [
    'quoted.csv',
    Buffer.from(
      `\ufeff${textOf(
        '"I";"Q";"state"',
        rows.map(([I, Q, state]) => [I, Q, `"${'ge'[state]}"`]),
        ';'
      )}`,
      'utf16le'
    )
  ],
  [
    'complex.txt',
    Buffer.from(
      textOf(
        null,
        rows.map(([I, Q, state]) => [`(${I}+${Math.abs(Q)}j)`, state]),
        ' '
      )
    )
  ],
  [
    'histogram.csv',
    Buffer.from(
      textOf(
        'left,right,dark,bright',
        times(30, (bin) => [bin / 2, bin / 2 + 0.5, peak(bin, 9), peak(bin, 20)])
      )
    )
  ],
  [
    'long.csv',
    Buffer.from(
      textOf(
        'shot,qubit,O,state',
        rows.map(([O, , state], i) => [i >> 1, i % 2, O, state])
      )
    )
  ],
  ['nested.json', Buffer.from(JSON.stringify({ data: { g: rows.slice(0, 30), e: rows.slice(30) } }))],
  ['lines.json', Buffer.from(rows.map(([I, Q, state]) => JSON.stringify({ I, Q, state })).join('\n'))]
]

const place = fc.nat()
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, 127, ...Buffer.from(',;"\n#[{-e9 ')))
const edits = fc.array(
  fc.record({ place, byte, removed: fc.constantFrom(1, 1, 1, 1, 0, 7), isEarly: fc.boolean() }),
  { minLength: 1, maxLength: 4 }
)

function mutated(bytes, changes) {
  return changes.reduce((current, { place, byte, removed, isEarly }) => {
    const start = place % Math.min(current.length, isEarly ? 300 : Infinity)
    return Buffer.concat([current.subarray(0, start), Buffer.of(byte), current.subarray(start + removed)])
  }, bytes)
}

/** The result, or null for a refusal in our own words. Any other error fails the test. */
function orRefusal(promise) {
  return promise.catch((error) => {
    if (!(error instanceof InputError)) throw error
    expect(error.message).not.toMatch(
      /undefined|Cannot read propert|is not (a function|iterable)|\[object|HDF5-DIAG/
    )
    return null
  })
}

describe.each(VALID)('%s', (_, bytes) => {
  test('with a few bytes changed, is refused clearly or gives finite shots', async () => {
    const property = fc.asyncProperty(edits, async (changes) => {
      const source = await orRefusal(readSource({ path: newFile(mutated(bytes, changes)) }))
      for (const purpose of source ? ['calibration', 'records', 'estimation'] : []) {
        const payload = (await orRefusal(importAs(purpose, source)))?.payload
        const samples =
          payload?.sets?.flatMap((set) => Object.values(set.samples)) ??
          payload?.groups?.map(({ sample }) => sample)
        for (const part of samples?.flatMap(Object.values) ?? [])
          expect(part?.every(Number.isFinite)).not.toBe(false)
      }
    })
    await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true })
  })
})

test.each(BINARY.filter((name) => !/^(state-iq|shot-state|value-names|coordinates)/.test(name)))(
  '%s, cut short, is refused or has lost nothing',
  async (name) => {
    const bytes = readFileSync(fixture(name))
    for (const length of fc.sample(fc.nat(bytes.length - 1), { seed: 1, numRuns: RUNS / 2 })) {
      expect([null, SHOTS]).toContainEqual(await orRefusal(importStates(newFile(bytes.subarray(0, length)))))
    }
  }
)

test('a changed value in an .npz file fails its checksum', async () => {
  const bytes = readFileSync(fixture('columns.npz'))
  bytes[250] ^= 1
  const [changed] = (await readSource({ path: at('changed.npz', bytes) })).arrays
  expect(changed).toMatchObject({ isUnloaded: true, failure: expect.stringMatching(/"Ig".*checksum/) })
})

test('a damaged HDF5 file reads once it has been copied again', async () => {
  const bytes = readFileSync(fixture('groups.h5'))
  const damaged = Buffer.from(bytes).fill(0, bytes.lastIndexOf('SNOD'), bytes.lastIndexOf('SNOD') + 4)
  await expect(importStates(at('again.h5', damaged))).rejects.toThrow(/damaged/)
  expect(await importStates(at('again.h5', bytes))).toEqual(SHOTS)
})

test('a damaged HDF5 file is not left open', async () => {
  const bytes = readFileSync(fixture('groups.h5'))
  bytes.fill(0, bytes.lastIndexOf('SNOD'), bytes.lastIndexOf('SNOD') + 4)
  mkdirSync(at('held'))
  // Linux lists what a process has open, and Windows refuses to remove its folder.
  const descriptors = () => (process.platform === 'linux' ? readdirSync('/proc/self/fd').length : 0)
  await importStates(fixture('groups.h5'))
  const before = descriptors()
  await expect(importStates(at('held/damaged.h5', bytes))).rejects.toThrow(/damaged/)
  expect(descriptors()).toBe(before)
  rmSync(at('held/damaged.h5'))
  rmdirSync(at('held'))
})

describe('limits', () => {
  const refusal = (name, content) => expect(readSource({ path: at(name, content) })).rejects
  /** A sparse file, which takes no room on the disk. */
  function padded(name, start, size) {
    truncateSync(at(name, start), size)
    return expect(readSource({ path: at(name) })).rejects
  }
  const npy = (header) =>
    Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1')
  /** An archive whose entries hold only a header, and claim the size that its values would take. */
  function zipClaiming(entries, size, count = 10) {
    const header = npy(`{'descr': '|i1', 'fortran_order': False, 'shape': (${count},)}`)
    const bytes = Buffer.from(zipSync(Object.fromEntries([entries].flat().map((entry) => [entry, header]))))
    for (let start = 0; (start = bytes.indexOf('PK\x01\x02', start + 1)) > 0;)
      bytes.writeUInt32LE(size, start + 24)
    return bytes
  }

  test('the size of a file', async () => {
    await padded('large.csv', '1,2\n'.repeat(2000), LIMITS.textBytes + 1).toThrow(/the limit is 8192 MiB/)
    await padded('large.json', `[${'1,'.repeat(3000)}`, LIMITS.jsonBytes + 1).toThrow(/the limit is 400 MiB/)
    await padded('large.npy', npy('{}'), LIMITS.binaryBytes + 1).toThrow(/the limit is 2047 MiB/)
  })

  test('the number of values', async () => {
    await padded('many.csv', '1.5,2\n'.repeat(1e6), 2 ** 30).toThrow(/250 million values/)
    await expect(readSource({ path: fixture('unwritten.h5') })).rejects.toThrow(/250 million values/)
    await refusal(
      'promise.npy',
      npy("{'descr': '<f8', 'fortran_order': False, 'shape': (99999999999,)}")
    ).toThrow(/cut short/)
  })

  test('the number of values in an .npz file is judged from its headers', async () => {
    await refusal('one.npz', zipClaiming('a.npy', 3e8, 2.6e8)).toThrow(/"a".*250 million values/)
    await refusal('three.npz', zipClaiming(['a.npy', 'b.npy', 'c.npy'], 1e8, 9e7)).toThrow(
      /other arrays in use.*250 million values/
    )
  })

  test('the number of entries in an HDF5 file', async () => {
    await h5.ready
    const file = new h5.File(at('entries.h5'), 'w', { libver: 'latest' })
    for (let i = 0; i <= LIMITS.hdf5Entries; i++) file.create_soft_link('/shots', String(i))
    file.close()
    await expect(readSource({ path: at('entries.h5') })).rejects.toThrow(/more than 200000 entries/)
  })

  test('the number of values in JSON', async () => {
    await refusal('many.json', `[${'1,'.repeat(LIMITS.jsonValues)}1]`).toThrow(/20 million values/)
  })

  test('the length of a line', async () => {
    await padded('line.csv', '1,'.repeat(5000), LIMITS.lineBytes + 2 ** 22).toThrow(/line longer than 32 MiB/)
  })

  test('the number of columns', async () => {
    const names = times(LIMITS.namedColumns + 1, (column) => `c${column}`)
    await refusal(
      'wide.csv',
      textOf(
        names.join(),
        times(3, () => names.map(() => 1.5))
      )
    ).toThrow(/more than 5000 columns/)
  })

  test('nesting', async () => {
    await refusal('deep.json', `${'['.repeat(1e5)}1${']'.repeat(1e5)}`).toThrow(/nested more than 32/)
    await refusal('deep.json', `${'{"a":'.repeat(100)}[1]${'}'.repeat(100)}`).toThrow(/nested more than 32/)
    await expect(readSource({ path: fixture('loop.h5') })).rejects.toThrow(/nested more than 32/)
  })

  test('the unpacked size', async () => {
    await refusal('packed.npz', zipClaiming('a.npy', 2 ** 31)).toThrow(/unpacked content is 2048 MiB/)
    await refusal('packed.xlsx', zipClaiming('xl/workbook.xml', 2 ** 29)).toThrow(
      /unpacked content is 512 MiB/
    )
    // The tags of a matrix, its class of doubles, its shape (1, 9), and its name "I".
    const packed = deflateSync(Uint32Array.of(14, 2 ** 32 - 8, 6, 8, 6, 0, 5, 8, 1, 9, 0x10001, 73))
    const header = readFileSync(fixture('struct.mat')).subarray(0, 128)
    await refusal(
      'packed.mat',
      Buffer.concat([header, Buffer.from(Uint32Array.of(15, packed.length).buffer), packed])
    ).toThrow(/unpacked content is 4096 MiB/)
  })

  test('the number of arrays', async () => {
    const entries = Object.fromEntries(times(LIMITS.arrays + 1, (i) => [`a${i}`, [1]]))
    await expect(readSource(pasted(JSON.stringify(entries)))).rejects.toThrow(
      /more than 20000 separate entries/
    )
  })
})
