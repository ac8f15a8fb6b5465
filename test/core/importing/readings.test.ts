import { describe, expect, test } from 'vitest'
import { preview } from '../../../src-core/importing/preview'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  arraySource,
  binned,
  importAs,
  importCalibration,
  importStates,
  listsOf,
  pasted,
  rowsOf,
  simulated,
  sourcesOf,
  statesOf,
  table,
  textOf
} from '../../support/import'

const N = 600
const [Ig, Qg, Ie, Qe, If, Qf] = [1, 2, 3.3, 3.9, 5, 0].map((mean, seed) => simulated(N, mean, seed))
const [I, Q] = [Ig.concat(Ie), Qg.concat(Qe)]
const state = times(2 * N, (row) => Number(row >= N))
const IQ = { minus: [Ig, Qg], plus: [Ie, Qe] }
const moved = (values, by) => values.map((value) => value + by)
const doubtsOf = ({ warnings }) =>
  warnings.filter(({ code }) => code === 'doubtful-mapping').map(({ message }) => message)

async function previewOf(inputs, purpose = 'calibration') {
  return preview(await sourcesOf(inputs), { purpose, choices: {}, expectation: null })
}

/** What each of the first three readings gives when its choices are used. */
async function firstThree(inputs) {
  const { readings } = await previewOf(inputs)
  return Promise.all(
    readings
      .slice(0, 3)
      .map(async ({ choices }) => (await importCalibration(inputs, choices)).payload.sets.map(statesOf))
  )
}

describe('taken with no option', () => {
  test("a camera's counts are the signal, not its pixel positions, and its flag is no prepared state", async () => {
    const random = new Random(1)
    const counts = state.map((atom, row) => 7000 + 450 * atom + Math.round(40 * Qg[row % N]))
    const place = () => state.map((atom) => (atom ? 9 : random.below(21)))
    const file = table({
      File: times(2 * N, Number),
      Counts: counts,
      'Atom Detected (threshold=7300)': state,
      'X-pos (pix)': place(),
      'Y-pos (pix)': place()
    })
    const imported = await importCalibration(file)
    expect(statesOf(imported.payload.sets[0])).toEqual({
      minus: [counts.slice(0, N)],
      plus: [counts.slice(N)]
    })
    expect(doubtsOf(imported)).toEqual([expect.stringMatching(/assigned state/)])
  })

  test('labels g and f', async () => {
    expect(await importStates(table({ I, Q, state: state.map((own) => 'gf'[own]) }))).toEqual(IQ)
  })

  test.each([
    ['left', (first, second) => `${first}${second}`],
    ['right', (first, second) => `${second}${first}`]
  ])('bit strings with the first qubit on the %s', async (_, label) => {
    const other = times(2 * N, (row) => row % 2)
    const O2 = other.map((own, row) => (own ? If : Qf)[row >> 1])
    const file = table({ prepared: state.map((own, row) => label(own, other[row])), O1: I, O2 })
    expect((await importCalibration(file)).payload.sets.map(statesOf)).toEqual([
      { minus: [Ig], plus: [Ie] },
      { minus: [Qf], plus: [If] }
    ])
  })

  test('a swept amplitude is a point for each value, within each qubit', async () => {
    const amplitude = [0.1, 0.2, 0.3]
    const shotsAt = (own, qubit, point) =>
      simulated(N, qubit + 10 * amplitude[point] * own, 9 * own + 3 * qubit + point)
    const O = times(2, (own) =>
      times(2, (qubit) => rowsOf(...times(3, (point) => shotsAt(own, qubit, point))))
    )
    const file = arraySource({ O, state: [0, 1], qubit: [1, 2], amplitude })
    file.arrays[0].coordinates = ['state', 'qubit', undefined, 'amplitude']
    const { sets } = (await importCalibration(file)).payload
    expect(sets.map(({ point }) => [point.qubit, point.key])).toEqual(
      ['1', '2'].flatMap((qubit) => amplitude.map((key) => [qubit, key]))
    )
    expect(statesOf(sets[4])).toEqual({ minus: [shotsAt(0, 1, 1)], plus: [shotsAt(1, 1, 1)] })
  })

  test('JSON lines of nested rows with a clock', async () => {
    const random = new Random(2)
    const counts = [2, 9].map((mean) => times(N, () => random.poisson(mean)))
    const lines = (own) =>
      own.map((count, i) => `[{"0": [${count}]}, null, 0, ${1.7e9 + i / 100}]`).join('\n')
    const files = [pasted(lines(counts[0]), 'run_dark'), pasted(lines(counts[1]), 'run_bright')]
    expect(await importStates(files)).toEqual({ minus: [counts[0]], plus: [counts[1]] })
  })

  test("a herald's columns are no second qubit", async () => {
    expect(await importStates(table({ I_pre: If.concat(Ig), Q_pre: Qf.concat(Qg), I, Q, state }))).toEqual(IQ)
  })

  test('each qubit in an array of its own', async () => {
    const cube = (shift) => [rowsOf(moved(Ig, shift), Qg), rowsOf(moved(Ie, shift), Qe)]
    const { sets } = (await importCalibration(arraySource({ yq06: cube(0), yq07: cube(8) }))).payload
    expect(sets.map(({ qubit }) => qubit)).toEqual(['q06', 'q07'])
    expect(statesOf(sets[0])).toEqual(IQ)
  })

  test.each([
    ['phase', 1],
    ['phase (deg)', 180 / Math.PI]
  ])('magnitude and %s', async (phase, scale) => {
    const file = table({
      magnitude: I.map((x, row) => Math.hypot(x, Q[row])),
      [phase]: I.map((x, row) => scale * Math.atan2(Q[row], x)),
      state
    })
    const close = (values) => values.map((value) => expect.closeTo(value, 9))
    expect(await importStates(file)).toEqual({ minus: IQ.minus.map(close), plus: IQ.plus.map(close) })
  })

  test('states in attributes, against the order of the names', async () => {
    const file = arraySource({ 'run0/I': Ie, 'run0/Q': Qe, 'run1/I': Ig, 'run1/Q': Qg })
    for (const array of file.arrays) array.state = array.name.startsWith('run0') ? 'e' : 'g'
    expect(await importStates(file)).toEqual(IQ)
  })

  test('a dead qubit keeps its place and its reason', async () => {
    const qubit = [1, 2].flatMap((own) => state.map(() => own))
    const { payload, warnings } = await importCalibration(
      table({ qubit, O: I.concat(state.map(() => 0)), state: state.concat(state) })
    )
    expect(payload.sets.map(({ problem }) => problem)).toEqual([
      undefined,
      expect.stringMatching(/same value/)
    ])
    expect(warnings).toEqual([{ code: 'unusable-qubit', message: expect.stringMatching(/^Qubit 2: /) }])
  })

  test('points that share a value of the coordinate and differ stay apart', async () => {
    const shots = [Ig, Ie, If, Qf, Qg, Qe]
    const phase = [0, 1, 2, 3, 0, 1]
    const { groups } = (
      await importAs('estimation', arraySource({ y: rowsOf(...shots), phase }), { by: 'phase' })
    ).payload
    expect(groups.map(({ key, sample }) => [key, ...listsOf(sample)])).toEqual(rowsOf(phase, shots))
  })

  test("a sweep of circuits goes by the number in each one's header", async () => {
    const results = [Ig, Ie, If, Qf, Qg].map((shots, i) => ({
      header: { name: `c${i}`, metadata: { xval: i / 4 } },
      data: { counts: null, memory: shots.map((x, shot) => [[x, Qe[shot]]]) }
    }))
    const { groups } = (await importAs('estimation', pasted(JSON.stringify({ results })))).payload
    expect(groups.map(({ key }) => key)).toEqual([0, 0.25, 0.5, 0.75, 1])
    expect(listsOf(groups[1].sample)).toEqual([Ie, Qe])
  })
})

describe('among the first three readings', () => {
  test('keys of qubit, state and readout', async () => {
    const keyed = (own, readout, x, y) => ({
      [`["A", ${own}, ${readout}]/i`]: x,
      [`["A", ${own}, ${readout}]/q`]: y
    })
    const again = [1, 2, 3, 3.6].map((mean, seed) => simulated(N, mean, 20 + seed))
    const file = arraySource({
      ...keyed(1, 0, Ie, Qe),
      ...keyed(1, 1, again[2], again[3]),
      ...keyed(0, 0, Ig, Qg),
      ...keyed(0, 1, again[0], again[1])
    })
    expect(await firstThree(file)).toContainEqual([IQ])
    expect((await previewOf(file)).summary).toBeNull()
  })

  test('traces, and counts in time bins', async () => {
    const random = new Random(3)
    const traces = [0, 0.3].map((mean) => times(N, () => times(100, () => mean + random.normal())))
    const bins = [0.2, 1].map((mean) => times(N, () => times(10, () => random.poisson(mean))))
    for (const [minus, plus] of [traces, bins]) {
      const { summary, readings } = await previewOf(arraySource({ dark: minus, bright: plus }))
      expect([summary, readings[0].choices.timeAxis]).toEqual([null, 1])
    }
    const rows = bins.flatMap((own, label) => own.map((row) => [label, ...row]))
    const text = pasted(textOf(`state,${times(10, (i) => `bin${i}`)}`, rows))
    expect((await previewOf(text)).readings[0].choices.timeAxis).toBe(1)
  })

  test('consecutive runs of three states', async () => {
    const file = arraySource({ data: rowsOf(I.concat(If), Q.concat(Qf)) })
    expect((await firstThree(file))[0]).toEqual([{ ...IQ, third: [If, Qf] }])
  })

  test('histograms on their own bins, a blank line apart', async () => {
    const edges = [times(41, (i) => i / 4 - 4), times(33, (i) => 0.3 * i - 1.41)]
    const counts = [binned(Ig, edges[0]), binned(Ie, edges[1])]
    const block = (i) => textOf(null, rowsOf(edges[i].slice(1), counts[i]), '\t')
    const file = pasted(`${block(0)}\n${block(1)}`)
    const [[{ minus, plus }]] = await firstThree(file)
    expect([minus[2], plus[2]]).toEqual(counts)
    expect(doubtsOf(await importCalibration(file, { plusPeak: 'high' }))[0]).toMatch(/merged.*--runs 2/)
  })

  test('a herald and two readouts for each state, restarting after a block', async () => {
    const [herald, other, second] = [1, 1, 3].map((mean, seed) => simulated(N, mean, 30 + seed))
    const rows = rowsOf(
      herald,
      Ig,
      other,
      Qf.map((value) => value + 1),
      Ie,
      second
    ).flatMap((cycle, i) => (i % 200 === 199 ? [...cycle, herald[i - 1], herald[i - 2]] : cycle))
    expect(await firstThree(table({ O: rows }))).toContainEqual([{ minus: [Ig], plus: [Ie] }])
  })

  test('files of two qubits, told apart by a part of their names', async () => {
    const files = [0, 6].flatMap((shift, which) =>
      [0, 1].map((own) => {
        const [x, y] = IQ[own ? 'plus' : 'minus']
        return table({ I: moved(x, shift), Q: y, state: x.map(() => own) }, `run_${own}${own}_${which}.csv`)
      })
    )
    const [[first, second]] = await firstThree(files)
    expect([first, second.minus[0]]).toEqual([IQ, moved(Ig, 6)])
  })

  test('identical shots are named, and the next reading leaves them out', async () => {
    const unfilled = (values) => values.map((value, row) => (row % N < 450 ? value : 0))
    const file = table({ I: unfilled(I), Q: unfilled(Q), state })
    const filled = (parts) => parts.map((values) => values.slice(0, 450))
    expect(doubtsOf(await importCalibration(file))).toEqual([
      expect.stringMatching(/^300 identical shots.*--ignore 0,0/)
    ])
    expect((await firstThree(file))[1]).toEqual([{ minus: filled(IQ.minus), plus: filled(IQ.plus) }])
  })

  test('wrapped integers are named, and the next reading unwraps them', async () => {
    const whole = I.map((value) => 2 ** 31 + Math.round(1e8 * (value - 4)))
    const file = table({ I: whole.map((value) => value | 0), state })
    expect(doubtsOf(await importCalibration(file))).toEqual([expect.stringMatching(/wraps around.*32-bit/)])
    expect((await firstThree(file))[1]).toEqual([{ minus: [whole.slice(0, N)], plus: [whole.slice(N)] }])
  })
})

describe('shots that are no measurements', () => {
  test('copied qubits of records', async () => {
    const file = table({ I1: I, Q1: Q, I2: I, Q2: Q, I3: I, Q3: Q })
    expect(doubtsOf(await importAs('records', file))).toEqual([
      expect.stringMatching(/^Outcome 1, Outcome 2 and Outcome 3 hold the same numbers/)
    ])
  })

  test('two channels with the same contents', async () => {
    const imported = await importCalibration(table({ ch_0: Ig, ch_1: Ig }), {
      stateColumns: { minus: [['ch_0']], plus: [['ch_1']] }
    })
    expect(doubtsOf(imported)[0]).toMatch(/− and \+ hold the same numbers/)
  })

  test('a long table of counts over I and Q', async () => {
    const cells = times(900, (cell) => [cell % 30, Math.floor(cell / 30)])
    const counts = cells.map(([x, y]) => Math.round(200 * Math.exp(-((x - 15) ** 2 + (y - 15) ** 2) / 30)))
    const file = table({ I: cells.map(([x]) => x / 7), Q: cells.map(([, y]) => y / 7), n: counts })
    await expect(importCalibration(file, { plusPeak: 'high' })).rejects.toThrow(/histogram over I and Q/)
  })

  test('the samples of one trace', async () => {
    const smooth = I.map((_, row) => sum(Ig.concat(Qf, Qf).slice(row, row + 20)))
    expect(doubtsOf(await importCalibration(table({ V: smooth }), { plusPeak: 'high' }))[0]).toMatch(
      /time series/
    )
  })
})

test('there is a picture of data that no reading fits', async () => {
  const { readings, firstLook, problem } = await previewOf(table({ I: Ig, Q: Qg, state: Ig.map(() => 0) }))
  expect([readings, problem.message]).toEqual([[], expect.stringMatching(/only one state/)])
  expect(firstLook.sketches).toEqual([{ label: 'unlabelled', x: Ig, y: Qg }])
})
