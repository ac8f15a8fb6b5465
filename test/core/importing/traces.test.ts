import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { preview } from '../../../src-core/importing/preview'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { datasetSheet } from '../../../src-core/project/dataset/sheet'
import { parseDuration } from '../../../src-core/shots/durations'
import { scratchFolder } from '../../support/cli'
import {
  arraySource,
  importAs,
  importCalibration,
  pasted,
  rowsOf,
  sourcesOf,
  textOf
} from '../../support/import'
import { npy, spinTrace, tracesIn, TYPES } from '../../support/trace-files'

const at = scratchFolder()
const [SHOTS, LENGTH] = [40, 12]
const random = new Random(1)
const noisy = (level, count = SHOTS, length = LENGTH) =>
  times(count, () => times(length, () => Math.round(1e3 * (level + random.normal())) / 1e3 || 1))
const [Ig, Qg, Ie, Qe] = [0, 9, 2, 7].map((level) => noisy(level))
const beside = (first, second) => first.map((trace, shot) => [...trace, ...second[shot]])
const inTurn = (first, second) =>
  first.map((trace, shot) => trace.flatMap((value, t) => [value, second[shot][t]]))
const byState = ({ samples }) =>
  Object.fromEntries(Object.entries(samples).map(([state, sample]) => [state, tracesIn(sample)]))
const firstSet = async (inputs, choices) =>
  (await importCalibration(inputs, { timeAxis: 1, ...choices })).payload.sets[0]
const previewOf = async (inputs, choices = {}) =>
  preview(await sourcesOf(inputs), { purpose: 'calibration', choices, expectation: null })
const ONE = { minus: Ig, plus: Ie }
const IQ = { minus: beside(Ig, Qg), plus: beside(Ie, Qe) }

test('every trace is read as it was written, in any order of axes, type and labelling', async () => {
  const layouts = fc.record({
    seed: fc.nat(),
    type: fc.constantFrom(...Object.keys(TYPES).filter((type) => type !== 'c8')),
    pair: fc.constantFrom('none', 'axis', 'complex', 'interleaved'),
    labels: fc.constantFrom('axis', 'files'),
    qubits: fc.constantFrom(1, 3),
    order: fc.shuffledSubarray(['state', 'qubit', 'shot', 'time', 'part'], { minLength: 5 }),
    isFortran: fc.boolean(),
    isLarge: fc.nat(7).map((value) => value === 0)
  })
  const check = async ({ seed, type, pair, labels, qubits, order, isFortran, isLarge }) => {
    const [shots, length, parts] = [isLarge ? 1030 : 25, isLarge ? 256 : 9, pair === 'none' ? 1 : 2]
    if (isLarge) qubits = 1
    const dice = new Random(seed)
    const truth = times(qubits, () =>
      times(2, (state) => times(shots, () => times(parts * length, () => 20 * state + dice.below(100))))
    )
    const sizes = {
      state: labels === 'axis' ? 2 : 1,
      qubit: qubits,
      shot: shots,
      time: pair === 'interleaved' ? 2 * length : length,
      part: pair === 'axis' ? 2 : 1
    }
    const axes = order.filter((axis) => sizes[axis] > 1)
    const places = Object.keys(sizes).map((axis) => order.indexOf(axis))
    const valueAt = (file) => (index) => {
      const [state, qubit, shot, time, part] = places.map((place) => index[place])
      const trace = truth[qubit][state + file][shot]
      if (pair === 'complex') return [trace[time], trace[length + time]]
      return trace[pair === 'interleaved' ? (time % 2) * length + (time >> 1) : part * length + time]
    }
    const shape = order.map((axis) => sizes[axis])
    const paths = times(3 - sizes.state, (file) =>
      at(`part${'ab'[file]}.npy`, npy(pair === 'complex' ? 'c8' : type, shape, valueAt(file), isFortran))
    )
    const { sets } = (
      await importCalibration(paths, {
        timeAxis: axes.indexOf('time'),
        columnAxis: pair === 'axis' ? axes.indexOf('part') : null,
        qubit: qubits > 1 ? `axis${axes.indexOf('qubit')}` : null,
        ...(pair === 'interleaved' && { interleaved: true }),
        ...(labels === 'axis'
          ? { stateColumn: `axis${axes.indexOf('state')}` }
          : { fileStates: ['minus', 'plus'] })
      })
    ).payload
    expect(
      JSON.stringify(sets.map(byState)) === JSON.stringify(truth.map(([minus, plus]) => ({ minus, plus })))
    ).toBe(true)
    const { blocks, areCounts } = sets[0].samples.plus.traces
    const [[{ values, starts }]] = blocks
    expect(areCounts).toBe(pair === 'none')
    expect([values.buffer, starts.buffer]).toEqual([
      expect.any(SharedArrayBuffer),
      expect.any(SharedArrayBuffer)
    ])
    if (isLarge) expect(values.constructor).toBe(TYPES[pair === 'complex' ? 'c8' : type])
  }
  await fc.assert(fc.asyncProperty(layouts, check), { seed: 1, numRuns: 30, endOnFailure: true })
})

describe('labels', () => {
  const mixed = Ig.flatMap((trace, shot) => [trace, Ie[shot]])
  const states = mixed.map((_, row) => row % 2)

  test.each([
    ['names', { Ig, Qg, Ie, Qe }, {}, IQ],
    ['a column', { traces: mixed, state: states }, {}, ONE],
    [
      'an axis',
      {
        data: [
          [Ig, Qg],
          [Ie, Qe]
        ].map(([I, Q]) => I.map((trace, shot) => rowsOf(trace, Q[shot])))
      },
      { timeAxis: 2 },
      IQ
    ],
    ['a period', { mixed }, { period: 2 }, ONE],
    ['runs', { all: [...Ig, ...Ie, ...Qg] }, { runs: 3 }, { ...ONE, third: Qg }],
    ['a filter', { mixed }, { period: 2, where: ['cycle>=5'] }, { minus: Ig.slice(5), plus: Ie.slice(5) }]
  ])('by %s', async (_, arrays, choices, truth) => {
    expect(byState(await firstSet(arraySource(arrays), choices))).toEqual(truth)
  })

  test('each point of a sweep has its own', async () => {
    const file = arraySource({ g: [Ig, Qg], e: [Ie, Qe] })
    const { sets } = (await importCalibration(file, { timeAxis: 2, by: 'axis0' })).payload
    expect(sets.map(byState)).toEqual([ONE, { minus: Qg, plus: Qe }])
  })

  test('a table has a trace in each row or column, and one with a gap is skipped', async () => {
    const header = `state,${times(LENGTH, (t) => `I${t}`)},${times(LENGTH, (t) => `Q${t}`)}`
    const rows = [IQ.minus, IQ.plus].flatMap((own, state) => own.map((trace) => [state, ...trace]))
    const set = await firstSet(pasted(textOf(header, [rows[0].with(5, ''), ...rows])))
    expect([byState(set), set.skipped]).toEqual([IQ, 1])
    const files = [Ig, Ie].map((own, i) => pasted(textOf(null, rowsOf(...own)), `${'ge'[i]}.csv`))
    expect(byState(await firstSet(files, { timeAxis: 0 }))).toEqual(ONE)
  })

  test("a later file's unit is converted, and all files are integrated alike", async () => {
    const whole = (traces) => traces.map((trace) => trace.map((value) => Math.round(1e3 * value)))
    const files = [arraySource({ O: whole(Ig) }, 'g.npz'), arraySource({ O: whole(Qe) }, 'e.npz')]
    files.forEach(({ arrays }, i) => (arrays[0].unit = ['mV', 'V'][i]))
    const { plus } = (await firstSet(files)).samples
    const [trace] = tracesIn(plus)
    expect(trace).toEqual(whole(Qe)[0].map((value) => 1e3 * value))
    expect(plus.x[0]).toBeCloseTo(trace.reduce((a, b) => a + b) / LENGTH)
  })

  test.each([
    [{ g: Ig, e: noisy(2, SHOTS, 14) }, {}, /12 samples and others 14/],
    [{ Ig, Qg, Ie, Qe }, { polar: 'rad' }, /Save them as I and Q/],
    [{ Ig, Ie }, { unwrap: 360 }, /cannot be unwrapped/],
    [{ g: noisy(0, SHOTS, 9), e: noisy(2, SHOTS, 9) }, { interleaved: true }, /odd number/]
  ])('what cannot work is refused with the cause (%#)', async (arrays, choices, message) => {
    await expect(firstSet(arraySource(arrays), choices)).rejects.toThrow(message)
  })
})

describe('the sample time', () => {
  const timed = async (file, choices = {}) => {
    const { payload, warnings } = await importCalibration(file, { timeAxis: 1, ...choices })
    return [payload.sets[0].samples.plus.traces.sampleTime, warnings.map(({ message }) => message).join()]
  }
  const steps = (step) => times(LENGTH, (t) => t * step)
  const headed = (heading) =>
    pasted(
      textOf(
        `state,${times(LENGTH, heading)}`,
        [Ig, Ie].flatMap((own, state) => own.map((trace) => [state, ...trace]))
      )
    )

  test('needs its unit', () => {
    expect(['20ns', '1.5 µs', '2us', '1e-3s', '20', '0ns', '3 V'].map(parseDuration)).toEqual([
      2e-8,
      1.5e-6,
      2e-6,
      1e-3,
      null,
      null,
      null
    ])
  })

  test('comes from a coordinate, the headings or the user', async () => {
    expect(await timed(arraySource({ Ig, Ie, t_ns: steps(20) }))).toEqual([2e-8, ''])
    expect(await timed(arraySource({ Ig, Ie, time: steps(2e-8) }))).toEqual([
      2e-8,
      expect.stringContaining('read as seconds')
    ])
    expect(await timed(arraySource({ Ig, Ie, time: steps(20) }))).toEqual([null, ''])
    expect(await timed(arraySource({ Ig, Ie, time: steps(2e-8) }), { sampleTime: 1e-6 })).toEqual([1e-6, ''])
    for (const heading of [(t) => `${4 * t}us`, (t) => `t=${4 * t} (us)`, (t) => `I_${4 * t}us`])
      expect(await timed(headed(heading))).toEqual([4e-6, ''])
    expect(await timed(headed((t) => `bin${t}`))).toEqual([null, ''])
    const columns = [Ig, Ie].map((own, i) =>
      pasted(
        textOf(`time (ms),${times(SHOTS, (shot) => `shot${shot}`)}`, rowsOf(steps(2), ...own)),
        `${'ge'[i]}.csv`
      )
    )
    expect((await timed(columns, { timeAxis: 0 }))[0]).toBe(2e-3)
  })

  test('is doubted when uneven, and must agree between files', async () => {
    expect((await timed(arraySource({ Ig, Ie, t_ns: steps(20).with(11, 400) })))[1]).toMatch(/not evenly/)
    const files = [
      arraySource({ O: Ig, t_ns: steps(20) }, 'g.npz'),
      arraySource({ O: Ie, t_ns: steps(10) }, 'e.npz')
    ]
    await expect(timed(files)).rejects.toThrow(/every 20 ns and others every 10 ns/)
  })

  test('labels the mean traces of the sheet', async () => {
    const [{ x, series }] = datasetSheet(
      await importCalibration(arraySource({ Ig, Ie }), { timeAxis: 1, sampleTime: 2e-8 })
    ).figures
    expect([x.label, series.length]).toEqual(['Time (ns)', 2])
    expect(series[1].points[3].x).toBeCloseTo(60)
    expect(series[1].points[3].y).toBeCloseTo(Ie.reduce((total, trace) => total + trace[3], 0) / SHOTS)
  })
})

describe('interleaved I and Q', () => {
  const file = arraySource({ g: inTurn(Ig, Qg), e: inTurn(Ie, Qe) })

  test('are taken when the mean trace zigzags, unless the user says no', async () => {
    expect(byState(await firstSet(file))).toEqual(IQ)
    expect((await firstSet(file, { interleaved: false })).samples.plus.traces.channels).toBe(1)
  })

  test('are only offered when it does not, as with a carrier', async () => {
    const [g, e] = [Ig, Ie].map((own) =>
      own.map((trace) => trace.map((value, t) => value + 9 * Math.cos(2 * t)))
    )
    const { summary, readings } = await previewOf(arraySource({ g, e }), { timeAxis: 1 })
    expect(summary.signal.names).toHaveLength(1)
    expect(readings.map(({ choices }) => choices.interleaved)).toContain(true)
  })
})

describe('with a calibration that was made from traces', () => {
  const expecting = (channels, calibrations = 1, length = LENGTH) => ({
    signalNames: channels === 2 ? ['I', 'Q'] : ['O'],
    calibrations,
    traces: { length, channels, sampleTime: null, areCounts: false }
  })
  const recordsOf = async (inputs, expectation, choices = {}) => {
    const { records } = (await importAs('records', inputs, choices, expectation)).payload
    return [records.width, tracesIn(records)]
  }

  test.each([
    ['(shots, time)', arraySource({ Ig }), 1, Ig],
    ['(time, shots)', arraySource({ data: rowsOf(...Ig) }), 1, Ig],
    ['rows of text', pasted(textOf(null, Ig)), 1, Ig],
    ['two arrays', arraySource({ I: Ig, Q: Qg }), 2, IQ.minus],
    ['a complex array', arraySource({ z: { re: Ig, im: Qg } }), 2, IQ.minus],
    ['an IQ axis', arraySource({ data: [Ig, Qg] }), 2, IQ.minus],
    ['interleaved samples', arraySource({ data: inTurn(Ig, Ie) }), 2, beside(Ig, Ie)]
  ])('%s give one record a shot, or one group', async (_, file, channels, truth) => {
    expect(await recordsOf(file, expecting(channels))).toEqual([1, truth])
    const { groups } = (await importAs('estimation', file, {}, expecting(channels))).payload
    expect(groups.map(({ sample }) => tracesIn(sample))).toEqual([truth])
  })

  test('records of several qubits keep their order, without the missing outcomes', async () => {
    const qubits = times(3, (qubit) => noisy(qubit, 200))
    qubits[1][7][2] = NaN
    const records = rowsOf(...qubits)
    const truth = [3, records.flat().filter((trace) => !trace.includes(NaN))]
    expect(await recordsOf(arraySource({ records }), expecting(1, 3))).toEqual(truth)
    const files = qubits.map((data, i) => arraySource({ data }, `q${i}.npz`))
    expect(await recordsOf(files, expecting(1, 3))).toEqual(truth)
    const pairs = records.map((own) => own.map((trace) => trace.map((value) => [value, -value])))
    const both = truth[1].map((trace) => [...trace, ...trace.map((value) => -value)])
    expect(await recordsOf(arraySource({ pairs }), expecting(2, 3))).toEqual([3, both])
  })

  test('traces of another length are imported, so that the refusal can name it', async () => {
    for (const choices of [{}, { timeAxis: 1 }])
      expect(await recordsOf(arraySource({ Ig }), expecting(1, 1, 99), choices)).toEqual([1, Ig])
  })

  test('a sweep gives a group for each point', async () => {
    const delay = times(6, (point) => 1.5 * point)
    const data = delay.map((level) => noisy(level))
    const file = arraySource({ data, delay })
    const { groups } = (await importAs('estimation', file, {}, expecting(1))).payload
    expect(groups.map(({ key, sample }) => [key, tracesIn(sample)])).toEqual(rowsOf(delay, data))
  })
})

describe.each([0, 0.5])('a spin readout with an offset of %f in each shot', (drift) => {
  const dice = new Random(2)
  const [down, up] = [false, true].map((isUp) => times(1500, () => spinTrace(dice, isUp, 160, drift)))
  const mix = times(3000, () => spinTrace(dice, dice.uniform() < 0.4, 160, drift))

  test.each([
    ['two arrays', arraySource({ down, up }), 1],
    ['a state axis', arraySource({ data: [down, up] }), 2],
    ['labels', arraySource({ data: [...down, ...up], labels: times(3000, (i) => Number(i >= 1500)) }), 1],
    ['no labels', arraySource({ mix }), 1],
    ['no labels, as text', pasted(textOf(null, mix)), 1]
  ])('is offered first, without a doubt: %s', async (_, file, timeAxis) => {
    const { readings } = await previewOf(file)
    expect(readings[0]).toMatchObject({ choices: { timeAxis }, doubts: [] })
    expect(readings[0].picture.traces.positions).toHaveLength(160)
  })

  test('is a mix with + high, given only its time axis', async () => {
    const { mapping, warnings, payload } = await importCalibration(arraySource({ mix }), { timeAxis: 1 })
    expect([mapping.plusPeak, payload.sets[0].samples.unlabelled.traces.count]).toEqual(['high', 3000])
    expect(warnings).toEqual([{ code: 'guessed-mapping', message: expect.stringContaining('higher peak') }])
  })
})

test('a compact array still gives plain shots', async () => {
  const valueAt = ([qubit, shot]) => ((shot * shot + qubit) % 97) + 60 * (shot % 2)
  const path = at('plain.npy', npy('i2', [8, 33_000], valueAt, true))
  const { records } = (
    await importAs('records', path, { columnAxis: 0 }, { signalNames: ['O'], calibrations: 1 })
  ).payload
  expect(records.x.length).toBe(8 * 33_000)
  expect(records.x.every((value, i) => value === valueAt([i % 8, i >> 3]))).toBe(true)
})
