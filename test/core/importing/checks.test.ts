import { describe, expect, test } from 'vitest'
import { doubtsAmong } from '../../../src-core/doubts'
import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { arraySource, importAs, importCalibration, table } from '../../support/import'

const SHOTS = 2000
const SEEDS = [1, 2, 3, 4, 5]
const state = times(SHOTS, (row) => Number(row >= SHOTS / 2))
const ONE_CHANNEL = { signalNames: ['O'], calibrations: 1 }

const blobs = (random, separation = 4) => state.map((own) => separation * own + random.normal())
const photons = (random, dark, bright) => state.map((own) => random.poisson(own ? bright : dark))
const iq = (random, shape = (value) => value) => ({
  I: blobs(random).map(shape),
  Q: blobs(random, 1).map(shape)
})
const clipped = (low, high) => (value) => Math.min(high, Math.max(low, value))
const doubtsIn = ({ warnings }) => doubtsAmong(warnings).map(({ message }) => message)

describe.each(SEEDS)('honest data raises no doubt (seed %i)', (seed) => {
  const HONEST = {
    'a signal clipped at both rails': (random) => ({ O: blobs(random).map(clipped(-0.5, 4.5)) }),
    'I and Q clipped into a corner': (random) => iq(random, clipped(-9, 1.5)),
    'I and Q clipped at zero': (random) => iq(random, clipped(0, 9)),
    'an 8-bit digitiser at both rails': (random) => ({
      O: blobs(random).map((value) => clipped(-128, 127)(Math.round(50 * value - 100)))
    }),
    'steps as large as the noise': (random) => iq(random, Math.round),
    'steps of twice the noise': (random) => ({
      O: blobs(random, 8).map((value) => 0.3 * Math.round(value / 2))
    }),
    'faint counts': (random) => ({ counts: photons(random, 0.01, 0.3) }),
    'a dark state without any count': (random) => ({ counts: photons(random, 0, 4) }),
    'counts that just fail to overlap': (random) => ({ counts: photons(random, 0.02, 14) }),
    'large counts': (random) => ({ counts: photons(random, 9000, 9500) }),
    'an EMCCD': (random) => ({
      counts: photons(random, 0.2, 8).map((count) =>
        Math.round(500 + 10 * random.normal() + (count && 300 * random.gamma(count)))
      )
    }),
    'a drift of one deviation': (random) => ({ O: blobs(random).map((value, row) => value + row / 1000) }),
    'states far apart': (random) => ({ O: blobs(random, 40) }),
    'states that just fail to overlap': (random) => ({ O: blobs(random, 7) }),
    'a phase that does not wrap': (random) => ({ phase: blobs(random).map((value) => 0.3 * value - 1) })
  }
  test.each(Object.entries(HONEST))('%s', async (_, columnsOf) => {
    expect(doubtsIn(await importCalibration(table({ state, ...columnsOf(new Random(seed)) })))).toEqual([])
  })

  test('a sweep in the order of its points', async () => {
    const random = new Random(seed)
    const delay = times(SHOTS, (row) => Math.floor(row / 100))
    const O = delay.map((own) => 6 * Number(random.uniform() < Math.exp(-own / 6)) + random.normal())
    expect(doubtsIn(await importAs('estimation', table({ delay, O }), { by: 'delay' }, ONE_CHANNEL))).toEqual(
      []
    )
  })

  test.each([{ state }, {}])('records sorted by their logical state, case %#', async (labels) => {
    const random = new Random(seed)
    const records = table({ ...labels, O1: blobs(random), O2: blobs(random), O3: blobs(random) })
    expect(doubtsIn(await importAs('records', records, {}, ONE_CHANNEL))).toEqual([])
  })
})

describe.each(SEEDS)('values that are no independent shots are named (seed %i)', (seed) => {
  const unfilled = (values, from = 700) => values.map((value, row) => (row % 1000 < from ? value : 0))
  const wrapped = (period) => (value) => value - period * Math.round(value / period)
  const FAULTY = {
    'an unfilled buffer': [
      (random) => ({ I: unfilled(blobs(random)), Q: unfilled(blobs(random)) }),
      /identical/
    ],
    'a few unfilled shots': [(random) => ({ O: unfilled(blobs(random), 980) }), /identical/],
    'an unfilled buffer of counts': [(random) => ({ counts: unfilled(photons(random, 1, 12)) }), /in a row/],
    'integers that overflow': [
      (random) => ({ O: blobs(random).map((value) => wrapped(2 ** 16)(Math.round(3000 * value + 18_000))) }),
      /16-bit/
    ],
    'a phase that wraps': [
      (random) => ({ phase: blobs(random).map((value) => wrapped(2 * Math.PI)(0.2 * value + 2.3)) }),
      /radians/
    ],
    'a phase that wraps, in degrees': [
      (random) => ({ phase: blobs(random).map((value) => (12 * value + 310) % 360) }),
      /degrees/
    ],
    'Q as a copy of I': [(random) => ((I) => ({ I, Q: I }))(blobs(random)), /copy/],
    'one qubit as a copy of another': [(random) => ((O1) => ({ O1, O2: O1 }))(blobs(random)), /copies/]
  }
  test.each(Object.entries(FAULTY))('%s', async (_, [columnsOf, cause]) => {
    const imported = await importCalibration(table({ state, ...columnsOf(new Random(seed)) }))
    expect(doubtsIn(imported).join()).toMatch(cause)
  })

  /** A refusal names the cause as well as a doubt does. */
  const objectionTo = (input, choices?) =>
    importCalibration(input, choices).then(
      (imported) => doubtsIn(imported).join(),
      ({ message }) => message
    )

  test('two channels with the same contents are not the two states', async () => {
    const values = blobs(new Random(seed), 0)
    expect(await objectionTo(table({ a: values, b: values }))).toMatch(/same numbers|could be the two states/)
    expect(await objectionTo(table({ ground: values, excited: values }))).toMatch(/same numbers/)
  })

  test('a histogram over I and Q in long form', async () => {
    const random = new Random(seed)
    const cells = times(2 * 900, (i) => [
      Math.floor(i / 900),
      (Math.floor(i / 30) % 30) / 3 - 4,
      (i % 30) / 3 - 5
    ])
    const [state, I, Q] = times(3, (part) => cells.map((cell) => cell[part]))
    const n = cells.map(([own, x, y]) => random.poisson(80 * Math.exp(-((x - 2 * own) ** 2 + y ** 2) / 2)))
    expect(await objectionTo(table({ state, I, Q, n }))).toMatch(/histogram over I and Q/)
  })

  test('one time trace', async () => {
    const random = new Random(seed)
    let level = 0
    const O = times(SHOTS, () => 4 * (level = random.uniform() < 0.02 ? 1 - level : level) + random.normal())
    expect(await objectionTo(table({ O }), { plusPeak: 'high' })).toMatch(/time series/)
  })
})

describe('what only looks like another qubit, or like Q', () => {
  const random = new Random(1)
  const signalOf = async (columns) => (await importCalibration(table({ state, ...columns }))).mapping.signal

  test('a herald is left out', async () => {
    const before = () => blobs(random, 0)
    expect(await signalOf({ I_pre: before(), Q_pre: before(), ...iq(random) })).toEqual([['I', 'Q']])
    expect(await signalOf({ demod_pre: before(), demod: blobs(random) })).toEqual([['demod']])
  })

  test('a logged temperature is left out', async () => {
    const T_mxc = blobs(random, 0).map((value) => 12 + value)
    expect(await signalOf({ T_mxc, demod: blobs(random) })).toEqual([['demod']])
  })

  test('a verdict with the name of a signal is left out', async () => {
    const roi = photons(random, 1, 12)
    expect(await signalOf({ roi_sum: roi, outcome: roi.map((count) => Number(count > 4)) })).toEqual([
      ['roi_sum']
    ])
  })

  test('columns that name two qubits are not I and Q', async () => {
    const columns = { pmt_ion0: photons(random, 1, 12), pmt_ion1: photons(random, 1, 9) }
    expect(await signalOf(columns)).toEqual([['pmt_ion0'], ['pmt_ion1']])
  })

  test('each qubit may have an array of its own', async () => {
    const shots = () => times(2, (own) => times(500, () => [4 * own + random.normal(), random.normal()]))
    const arrays = { q0: shots(), q1: shots(), q2: shots() }
    const { sets } = (await importCalibration(arraySource(arrays))).payload
    expect(sets.map(({ samples }) => [...samples.plus.y])).toEqual(
      Object.values(arrays).map(([, plus]) => plus.map(([, y]) => y))
    )
  })
})

test('a period that the rows cannot repeat is refused with its reason', async () => {
  const random = new Random(1)
  const shots = (length) => [table({ O: times(length, (row) => 4 * (row % 2) + random.normal()) })]
  await expect(importCalibration(shots(2000), { period: 999_999 })).rejects.toThrow(
    /longer than the 2,000 rows/
  )
  await expect(importCalibration(shots(400_000), { period: 199_999 })).rejects.toThrow(InputError)
})
