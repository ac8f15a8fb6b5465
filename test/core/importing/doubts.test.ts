import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  arraySource,
  importAs,
  importCalibration,
  importStates,
  simulated,
  table
} from '../../support/import'

const SHOTS = 3000
const state = times(SHOTS, (row) => Number(row >= SHOTS / 2))
const noise = (seed) => simulated(SHOTS, 0, seed)
const signal = (separation, seed) => noise(seed).map((value, row) => value + separation * state[row])
const photons = (seed) => {
  const random = new Random(seed)
  return state.map((own) => random.poisson(own ? 10 : 0.5))
}
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n')
const notesOn = async (input, choices) => messagesOf(await importCalibration(input, choices))
const notesOnSweep = async (input, choices) =>
  messagesOf(await importAs('estimation', input, choices, { signalNames: ['O'], calibrations: 1 }))

describe('assigned labels', () => {
  test.each(times(6, (turn) => 0.1 + turn))('are noticed in IQ data turned by %f rad', async (angle) => {
    const [along, across] = [signal(4, 1), noise(2)]
    const I = along.map((value, row) => value * Math.cos(angle) - across[row] * Math.sin(angle))
    const Q = along.map((value, row) => value * Math.sin(angle) + across[row] * Math.cos(angle))
    const assigned = along.map((value, row) => Number(value + 0.1 * across[row] > 2))
    expect(await notesOn(table({ I, Q, state: assigned }))).toMatch(/assigned state/)
    expect(await notesOn(table({ I, Q, state }))).toBe('')
  })

  test('are noticed in photon counts', async () => {
    const counts = photons(1)
    expect(await notesOn(table({ counts, state: counts.map((count) => Number(count > 3)) }))).toMatch(
      /assigned/
    )
    expect(await notesOn(table({ counts, state }))).toBe('')
  })

  test('are not suspected where prepared states just fail to overlap', async () => {
    for (let seed = 0; seed < 20; seed++)
      expect(await notesOn(table({ I: signal(6 + seed / 10, seed), Q: noise(50 + seed), state }))).toBe('')
  })
})

describe('pooled shots', () => {
  const amplitude = times(SHOTS, (row) => [0.2, 0.5, 1][row % 3])
  const O = noise(1).map((value, row) => value + 4 * amplitude[row] * state[row])

  test('a setting that the signal follows is named, until it is dealt with', async () => {
    const file = table({ gain: amplitude, O, state })
    expect((await importCalibration(file)).mapping.by).toBe('gain')
    expect((await importCalibration(table({ line: amplitude, O, state }))).mapping.by).toBe('line')
    const numbered = amplitude.map((value) => [...new Set(amplitude)].indexOf(value))
    expect(await notesOn(table({ line: numbered, O, state }))).toMatch(/changes with "line".*--qubit line/)
    expect(await notesOn(file, { qubit: 'gain' })).toBe('')
    expect(await notesOn(file, { where: ['gain=1'] })).toBe('')
    expect(await notesOnSweep(table({ gain: amplitude, O }))).toBe('')
  })

  test('columns that add nothing to the state and the qubit are not', async () => {
    const qubit = times(SHOTS, (row) => row % 2)
    const own = signal(4, 3).map((value, row) => value + 5 * qubit[row])
    const others = {
      batch: amplitude,
      drive: state.map((each) => 0.4 * each),
      frequency: qubit.map((each) => 7 + each)
    }
    expect(await notesOn(table({ ...others, qubit, O: own, state }))).toBe('')
  })

  test('a second measured count is no setting', async () => {
    const early = photons(1)
    const counts = photons(2).map((late, row) => late + early[row])
    expect(await notesOn(table({ early, counts, state }))).toBe('')
  })

  test("a sweep's further axis is named, and its coordinate is taken as the sweep", async () => {
    const cube = times(5, (point) => times(100, (shot) => simulated(3, 0, 100 * point + shot)))
    expect(await notesOnSweep(arraySource({ O: cube }), { by: 'axis0' })).toMatch(/--where axis2=0/)
    const long = arraySource({ t: times(60, (i) => i / 2), O: times(60, (seed) => simulated(30, 0, seed)) })
    expect((await importAs('estimation', long)).mapping.by).toBe('t')
    expect(await notesOnSweep(long, { by: 't' })).toBe('')
  })
})

test('states that rest on a bare digit are pointed out', async () => {
  const [first, second] = [noise(1), simulated(SHOTS, 4, 2)]
  expect(await notesOn(arraySource({ adc0: first, adc1: second }))).toMatch(/"adc0" is read as the − state/)
  expect(await notesOn(arraySource({ state0: first, state1: second }))).toBe('')
})

test('a column that the user makes the state is no qubit', async () => {
  expect(
    (await importCalibration(table({ atom: state, counts: photons(1) }), { stateColumn: 'atom' })).payload
      .sets
  ).toHaveLength(1)
})

test('a histogram over I and Q is not read as photon counts', async () => {
  const blob = (centre) =>
    times(40, (i) => times(40, (j) => Math.round(50 * Math.exp(-((i - centre) ** 2 + (j - 20) ** 2) / 20))))
  await expect(importStates(arraySource({ H_g: blob(15), H_e: blob(25) }))).rejects.toThrow(/over I and Q/)
})

test('stacked histograms without bins each count photons from 0, and error bars are no counts', async () => {
  const [dark, bright] = [
    [600, 300, 80, 10, 0, 0],
    [0, 9, 80, 400, 380, 90]
  ]
  const bins = [times(6, Number), times(6, () => 1)]
  const expected = { minus: [...bins, dark], plus: [...bins, bright] }
  const choices = { content: 'histogram' }
  expect(await importStates(arraySource({ hist: [dark, bright], state: [0, 1] }), choices)).toEqual(expected)
  expect(
    await importStates(table({ n: bins[0], dark, dark_err: bins[1], bright, bright_err: bins[1] }), choices)
  ).toEqual(expected)
})

test('states in different units are brought to the first one', async () => {
  const [ground, excited] = [noise(1), simulated(SHOTS, 4, 2)]
  const file = table({ 'ground (mV)': ground, 'excited (V)': excited.map((value) => value / 1000) })
  expect(await notesOn(file)).toMatch(/in V are converted to mV/)
  expect(await importStates(file)).toEqual({
    minus: [ground],
    plus: [excited.map((value) => expect.closeTo(value, 9))]
  })
})
