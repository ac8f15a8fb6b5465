import { describe, expect, test } from 'vitest'
import { preview } from '../../../src-core/importing/preview'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  arraySource,
  binned,
  importAs,
  pasted,
  rowsOf,
  simulated,
  sourcesOf,
  statesOf,
  table
} from '../../support/import'

const N = 1200
const state = times(N, (row) => Number(2 * row >= N))
const signal = (seed, states = state) =>
  simulated(states.length, 0, seed).map((noise, row) => noise + 5 * states[row])
const opened = async (input, choices = {}) => preview(await sourcesOf(input), { choices, expectation: null })
const doubtsOf = ({ summary }) =>
  summary.warnings
    .filter(({ code }) => code === 'doubtful-mapping')
    .map(({ message }) => message)
    .join('\n')
const rolesOf = ({ axes }) =>
  Object.fromEntries(axes.filter(({ role }) => role !== 'shot').map(({ role, size }) => [role, size]))

/** The data set behind each offer. No two offers may read alike. */
async function offered(input) {
  const { readings } = await opened(input)
  expect(new Set(readings.map(({ description }) => description)).size).toBe(readings.length)
  return Promise.all(readings.map(({ choices }) => importAs(undefined, input, choices)))
}

describe('with no hint of an analysis', () => {
  const random = new Random(1)
  const mixed = (seed) =>
    signal(
      seed,
      times(N, () => random.below(2))
    )

  test('several signals with a state label are qubits, with readouts on offer', async () => {
    const all = await offered(table({ O1: signal(1), O2: signal(2), state }))
    expect(all.map(rolesOf)).toEqual([
      { qubit: 2, state: 2 },
      { readout: 2, state: 2 }
    ])
  })

  test('signals that are numbered as readouts are readouts', async () => {
    const file = table({
      I_meas0: signal(1),
      Q_meas0: signal(2),
      I_meas1: signal(3),
      Q_meas1: signal(4),
      state
    })
    expect(rolesOf(await importAs(undefined, file))).toEqual({ readout: 2, state: 2 })
  })

  test('two qubits beside a phase are a sweep of both', async () => {
    const file = table({ phase: times(N, (row) => 30 * (row % 12)), O1: mixed(1), O2: mixed(2) })
    expect(rolesOf(await importAs(undefined, file))).toEqual({ qubit: 2, sweep: 12 })
  })

  test('columns named after qubits share a sweep, also where the user names them', async () => {
    const file = table({ delay: times(N, (row) => row % 12), O_q1: mixed(1), O_q2: mixed(2), O_q3: mixed(3) })
    for (const choices of [{}, { signal: [['O_q1'], ['O_q2'], ['O_q3']] }])
      expect(rolesOf(await importAs('estimation', file, choices))).toEqual({ qubit: 3, sweep: 12 })
  })

  test('a resonator beside a sweep is the qubit', async () => {
    const file = table({ resonator: state, delay: times(N, (row) => row % 12), O: mixed(1) })
    expect(rolesOf(await importAs(undefined, file))).toEqual({ qubit: 2, sweep: 12 })
  })

  test('a few labels of unknown meaning are not taken for a sweep', async () => {
    const file = table({ pattern: times(N, (row) => 'ABCD'[row % 4]), O: mixed(1) })
    expect((await opened(file)).summary).toBeNull()
  })

  test('a basis is a basis, of qubits that are read together', async () => {
    const file = table({ basis: times(N, (row) => ['XX', 'YY', 'ZZ'][row % 3]), O1: mixed(1), O2: mixed(2) })
    const imported = await importAs(undefined, file)
    expect([rolesOf(imported), imported.mapping.joint]).toEqual([{ qubit: 2, basis: 3 }, true])
  })

  test('a seed numbers random sequences', async () => {
    const file = table({
      seed: times(N, (row) => Math.floor(row / 200)),
      depth: times(N, (row) => 2 ** (row % 5)),
      O: mixed(1)
    })
    expect(rolesOf(await importAs(undefined, file))).toEqual({ sequence: 6, sweep: 5 })
  })

  test('two stepped settings are both swept', async () => {
    const file = table({
      amplitude: times(N, (row) => Math.floor(row / 300) / 10),
      duration: times(N, (row) => 20 * (row % 5)),
      O: mixed(1)
    })
    expect((await importAs(undefined, file)).mapping).toMatchObject({ by: 'amplitude', secondBy: 'duration' })
  })

  test('of two nameless axes, the one that moves the signal is the sweep, though it is the longer', async () => {
    const O = times(200, (point) => simulated(30, 3 * Math.cos(point / 10), point))
    expect((await importAs('estimation', arraySource({ O }))).mapping.by).toBe('axis0')
  })
})

test('numbered readouts of (shots, state) are not taken for states', async () => {
  const random = new Random(2)
  const actual = times(N, () => [0, 1].map((prepared) => (random.uniform() < 0.1 ? 1 - prepared : prepared)))
  const readout = (offset) => actual.map((row) => row.map((each) => 4 * each + offset + random.normal()))
  const arrays = { V0: readout(0), V1: readout(1), V2: readout(2), kept_share: [0.8, 0.7] }
  expect((await opened(arraySource(arrays))).summary).toBeNull()
  const [{ payload }] = await offered(arraySource(arrays))
  expect(payload.sets.map((set) => statesOf(set).plus[0])).toEqual(
    [arrays.V0, arrays.V1, arrays.V2].map((rows) => rows.map((row) => row[1]))
  )
})

test('a histogram in each row is doubted as qubits, and offered as a sweep', async () => {
  const edges = times(41, (i) => i / 4 - 4)
  const bins = times(20, () => edges.slice(1).map((edge) => edge - 0.125))
  const counts = (mean) =>
    times(20, (row) => binned(simulated(1000, mean * (1 + row / 20), row + mean), edges))
  const file = arraySource({ v_off: bins, n_off: counts(0), v_on: bins, n_on: counts(1) })
  expect(
    (await opened(file)).readings.find(({ description }) => /20 qubits/.test(description)).doubts.join()
  ).toMatch(/likelier to be a sweep/)
  expect((await offered(file)).map(rolesOf)).toContainEqual({ state: 2, sweep: 20 })
})

test('columns with and without a π pulse are the states, and their heralds are none', async () => {
  const [re, im, rePi, imPi, ...before] = [0, 0, 4, 3, 0, 0, 0, 0].map((mean, seed) =>
    simulated(N, mean, seed)
  )
  const names = ['Re', 'Im', 'Re-pi', 'Im-pi']
  const columns = rowsOf(
    [...names, ...names.map((name) => `${name} before`)],
    [re, im, rePi, imPi, ...before]
  )
  const { payload } = await importAs(undefined, table(Object.fromEntries(columns)))
  expect(payload.sets.map(statesOf)).toEqual([{ minus: [re, im], plus: [rePi, imPi] }])
})

describe('a camera', () => {
  const random = new Random(3)
  const atoms = times(600, () => random.below(2))
  const frames = atoms.map((atom) =>
    times(49, (pixel) =>
      random.poisson(20 + 60 * atom * Math.exp(-(((pixel % 7) - 3) ** 2) - (Math.floor(pixel / 7) - 3) ** 2))
    )
  )

  test('has its counts offered as a mix, beside its larger frames', async () => {
    const Counts = signal(1, atoms)
    const Frames = times(7, (y) => times(7, (x) => frames.map((frame) => frame[7 * y + x])))
    const all = await offered(
      arraySource({ Counts, Frames, HasAtom: Counts.map((each) => Number(each > 2.5)) })
    )
    expect(all.flatMap(({ payload }) => payload.sets?.map(statesOf) ?? [])).toContainEqual({
      unlabelled: [Counts]
    })
  })

  test('is told that frames in one long line are no shots', async () => {
    const [dark, bright] = [0, 1].map((atom) => frames.filter((_, i) => atoms[i] === atom).flat())
    expect(doubtsOf(await opened(arraySource({ dark, bright })))).toMatch(
      /repeats every 49 values.*cannot analyse images/
    )
  })
})

test('two photon counts a shot are offered as two readouts, and never as I and Q', async () => {
  const random = new Random(4)
  const lines = times(N, () => [0.5, 8][random.below(2)]).map((mean) =>
    JSON.stringify({ pmt: times(2, () => random.poisson(mean)) })
  )
  const all = await offered(pasted(lines.join('\n'), 'counts.jsonl'))
  expect(all.map(rolesOf)).toContainEqual({ readout: 2 })
  expect(all.filter(({ signal }) => signal.names.length > 1)).toEqual([])
})

test('traces at an intermediate frequency are traces, though they integrate to nothing', async () => {
  const traces = state.map((each, shot) =>
    simulated(40, 0, shot).map((noise, t) => noise + Math.cos((Math.PI * t) / 4 + each))
  )
  const found = await opened(arraySource({ traces, state, t_ns: times(40, Number) }))
  expect([found.mapping.timeAxis, doubtsOf(found)]).toEqual([1, ''])
})
