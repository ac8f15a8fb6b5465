import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { readSource } from '../../../src-main/formats/read-source'
import { example, scratchFolder, softshot, softshotJson } from '../../support/cli'
import { csv, gaussianShots, parseCsv } from '../../support/shots'

const at = scratchFolder()
const calibration = ['--calibration', at('calibration.json')]
const table = (name) => parseCsv(readFileSync(at(name), 'utf8'))

beforeAll(() => {
  softshotJson(
    'fit',
    at('shots.csv', csv('O,state', gaussianShots(20_000))),
    '--model',
    'gaussian',
    '-o',
    calibration[1],
    '--lookup',
    at('lookup.csv')
  )
  softshotJson(
    'fit',
    example('transmon'),
    '-o',
    at('transmon.json'),
    '--threshold-file',
    at('threshold.json')
  )
})

test('decode prints one row for each record, in order, and only that', () => {
  const rows = parseCsv(softshot('decode', at('one.csv', 'O\n0.5\n-1\n0.25\n'), calibration).stdout)
  expect(rows.map(({ soft, thresholded }) => [soft, thresholded])).toEqual([
    [1, 1],
    [0, 0],
    [1, 1]
  ])
  expect(rows[0].llr).toBeCloseTo(2, 0.7)
  expect(rows[0].posterior).toBeCloseTo(0.881, 1.7)
})

test('one sure qubit outvotes two unsure ones, and a missing outcome counts for nothing', async () => {
  const records = at('three.csv', 'O1,O2,O3\n2,-0.3,-0.3\n0.5,,\n')
  softshotJson(
    'decode',
    records,
    calibration,
    '-o',
    at('decoded.csv'),
    '--flip-probabilities',
    at('flips.npy'),
    '--soft-bits',
    at('bits.csv')
  )
  const [outvoted, lone] = table('decoded.csv')
  expect(outvoted).toMatchObject({ soft: 1, thresholded: 0 })
  expect(lone.llr).toBeCloseTo(2, 0.7)
  const [flips] = (await readSource({ path: at('flips.npy') })).arrays
  expect(flips.shape).toEqual([2, 3])
  expect(flips.values[1]).toBeCloseTo(1 / (1 + Math.exp(1.2)), 1.5)
  expect([...flips.values.slice(4)]).toEqual([0.5, 0.5])
  expect(table('bits.csv')[0]).toEqual({ bit1: 1, bit2: 0, bit3: 0 })
})

test('the lookup table holds the true LLR', () => {
  const central = table('lookup.csv').filter(({ O }) => Math.abs(O) < 2)
  expect(central.length).toBeGreaterThan(50)
  for (const { O, llr } of central) expect(Math.abs(llr - 4 * O)).toBeLessThan(0.3)
})

test('the exported angle and threshold reproduce every thresholded label', () => {
  const { angle, value, plusAbove } = JSON.parse(readFileSync(at('threshold.json'), 'utf8'))
  const shots = parseCsv(readFileSync(example('transmon'), 'utf8').replace(/^#.*\n/, ''))
  const expected = shots.map((shot) =>
    Number(shot['I (mV)'] * Math.cos(angle) + shot['Q (mV)'] * Math.sin(angle) >= value === plusAbove)
  )
  expect(
    parseCsv(softshot('decode', example('transmon'), '--calibration', at('transmon.json')).stdout).map(
      ({ thresholded }) => thresholded
    )
  ).toEqual(expected)
})

test('repeated readouts reveal the decay between them', () => {
  const { flips, measured } = softshotJson(
    'decode',
    example('repeated-readout'),
    '--calibration',
    at('transmon.json'),
    '--repeated',
    '-o',
    at('repeated.csv')
  )
  expect(Math.abs(flips.plus - (1 - Math.exp(-0.06)))).toBeLessThan(0.025)
  expect(measured[3].soft.high).toBeLessThan(measured[0].soft.low)
})

test('estimate follows the simulated Rabi oscillation', () => {
  const { groups } = softshotJson(
    'estimate',
    example('rabi'),
    '--calibration',
    at('transmon.json'),
    '--by',
    'duration',
    '-o',
    at('rabi.csv')
  )
  expect(groups.map(({ key }) => key)).toEqual(Array.from({ length: 26 }, (_, i) => 8 * i))
  const truth = (time) => -Math.exp(-time / 400) * Math.cos((2 * Math.PI * time) / 90)
  expect(
    groups.filter(({ key, softDecoded: { low, high } }) => low <= truth(key) && truth(key) <= high).length
  ).toBeGreaterThanOrEqual(22)
  expect(table('rabi.csv').map(({ softDecoded }) => softDecoded)).toEqual(
    groups.map(({ softDecoded }) => softDecoded.value)
  )
})

test('a sweep key that looks like a formula stays text in the CSV', () => {
  const rows = gaussianShots(100).map(([value], i) => [i < 100 ? '=1+1' : 'plain', value])
  softshotJson(
    'estimate',
    at('keys.csv', csv('name,O', rows)),
    calibration,
    '--by',
    'name',
    '-o',
    at('keys-out.csv')
  )
  expect(table('keys-out.csv').map(({ name }) => name)).toEqual(["'=1+1", 'plain'])
})

test("data in another unit is converted to the calibration's", () => {
  const inMillivolts = ['--calibration', at('millivolts.json')]
  softshotJson('fit', at('mV.csv', csv('O (mV),state', gaussianShots(2000))), '-o', inMillivolts[1])
  const values = gaussianShots(200, 5).map(([value]) => value)
  const [same, other] = [
    ['mV', 1],
    ['V', 1e-3]
  ].map(([unit, scale]) => {
    const file = at(
      `in-${unit}.csv`,
      csv(
        `O (${unit})`,
        values.map((value) => [value * scale])
      )
    )
    const { groups, warnings } = softshotJson('estimate', file, inMillivolts)
    softshotJson('decode', file, inMillivolts, '-o', at('converted.csv'))
    return {
      codes: warnings.map(({ code }) => code),
      numbers: [groups[0].softDecoded.value, ...table('converted.csv').map(({ llr }) => llr)]
    }
  })
  expect(other.numbers).toEqual(same.numbers.map((value) => expect.closeTo(value, 4)))
  expect([same.codes, other.codes]).toEqual([[], ['converted-unit']])
})

test('decode gives each named qubit of the records its own calibration, in any order', () => {
  const rows = ['q1', 'q2'].flatMap((qubit, i) =>
    gaussianShots(2000).map(([value, state]) => [qubit, i ? 5 - value : value, state])
  )
  softshotJson(
    'fit',
    at('pair.csv', csv('qubit,O,state', rows)),
    '--model',
    'gaussian',
    '-o',
    at('pair.json')
  )
  const records = at('named.csv', 'O_q1,O_q2\n1,4\n-1,6\n')
  const decodeWith = (...qubits) =>
    softshotJson('decode', records, ...qubits.flatMap((qubit) => ['--calibration', at(`pair-${qubit}.json`)]))
  const [inOrder, crossed] = [decodeWith('q1', 'q2'), decodeWith('q2', 'q1')]
  expect(inOrder.decoded.map(({ soft }) => soft)).toEqual([1, 0])
  expect(crossed.decoded).toEqual(inOrder.decoded)
  expect(crossed.warnings).toEqual(inOrder.warnings)
})

test('estimate without a calibration lists a command that uses the calibration points of the sweep', () => {
  const { status, stderr } = softshot('estimate', example('two-qubits'))
  expect(status).toBe(2)
  expect(stderr).toMatch(/softshot estimate .* --calibration-points \d+,\d+/)
})
