import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import {
  arraySource,
  importCalibration,
  importStates,
  pasted,
  rowsOf,
  simulated,
  statesOf,
  table,
  textOf
} from '../../support/import'

const N = 200
const [Ig, Qg, Ie, Qe] = [-2, 1, 2, 5].map((mean, seed) => simulated(N, mean, seed))
const [I, Q] = [
  [...Ig, ...Ie],
  [...Qg, ...Qe]
]
const labelled = (minus, plus) => times(2 * N, (row) => (row < N ? minus : plus))
const state = labelled(0, 1)
const IQ = { minus: [Ig, Qg], plus: [Ie, Qe] }
const O = { minus: [Ig], plus: [Ie] }
const moved = (values, by) => values.map((value) => value + by)
const nameless = (...columns) => pasted(textOf(null, rowsOf(...columns)))
const random = new Random(1)
const photons = (mean) => times(N, () => random.poisson(mean))

describe('labels in a column', () => {
  test.each([
    [0, 1],
    ['0.0', '1.0'],
    [-1, 1],
    ['g', 'e'],
    ['G', 'E'],
    ['-', '+'],
    ['−', '+'],
    ['Dark', 'BRIGHT'],
    ['down', 'up'],
    ['↓', '↑'],
    ['|0>', '|1>'],
    ['|g⟩', '|e⟩'],
    ['False', 'True'],
    ['S', 'T'],
    ['no_pi', 'pi'],
    ['ground state', 'excited state']
  ])('%s and %s, whichever comes first', async (minus, plus) => {
    expect(await importStates(table({ O: [...Ie, ...Ig], state: labelled(plus, minus) }))).toEqual(O)
  })

  test.each(['state', 'prepared', 'y', 'x0', 'Label', 'initial_state', 'pi_pulse'])(
    'called %s',
    async (name) => {
      expect(await importStates(table({ [name]: state, I, Q }))).toEqual(IQ)
    }
  )

  test('unknown labels are asked about, and naming one settles both', async () => {
    const file = table({ O: I, state: labelled('idle', 'flip') })
    await expect(importStates(file)).rejects.toThrow(/"idle", "flip".*--minus-value/)
    expect(await importStates(file, { stateValues: { plus: ['flip'] } })).toEqual(O)
  })

  test('a third state is kept apart', async () => {
    const file = table({ O: [...I, ...Qe], state: [...labelled('g', 'e'), ...times(N, () => 'f')] })
    expect(await importStates(file)).toEqual({ ...O, third: [Qe] })
  })

  test('the prepared state wins over the assigned one', async () => {
    const assigned = I.map((value) => Number(value > 0))
    expect(await importStates(table({ I, Q, state: assigned, prepared: state }))).toEqual(IQ)
    await expect(importStates(table({ I, Q, measured_state: assigned }))).rejects.toThrow(/no state labels/)
  })

  test('settings with names like a state are passed over', async () => {
    const file = table({
      init_time: I.map(() => 5),
      y: I.map(() => 1),
      sensor: I,
      assigned: I.map((value) => Number(value > 0)),
      state
    })
    expect(await importStates(file)).toEqual(O)
  })

  test('a state column beside other labels is asked about', async () => {
    const assigned = (values) => values.map((value) => Number(value > -1))
    const wide = table({ Ig, Qg, Ie, Qe, state: assigned(Ig) })
    await expect(importStates(wide)).rejects.toThrow(/--labels columns.*--labels column/)
    expect(await importStates(wide, { labels: 'columns' })).toEqual(IQ)
    const files = [
      table({ O: Ig, state: assigned(Ig) }, 'g.csv'),
      table({ O: Ie, state: assigned(Ie) }, 'e.csv')
    ]
    await expect(importStates(files)).rejects.toThrow(/--labels files.*--labels column/)
    expect(await importStates(files, { labels: 'files' })).toEqual(O)
    expect(
      await importStates(
        arraySource({ I_g: Ig, Q_g: Qg, I_e: Ie, Q_e: Qe, state_g: assigned(Ig), state_e: assigned(Ie) })
      )
    ).toEqual(IQ)
  })

  test('labels that are a threshold of the signal get a warning', async () => {
    const values = simulated(2000, 0, 9)
    const { warnings } = await importCalibration(
      table({ O: values, state: values.map((value) => Number(value > 0)) })
    )
    expect(warnings[0].message).toMatch(/looks like the assigned state/)
    expect((await importCalibration(table({ O: [...Ig, ...moved(Ie, 20)], state }))).warnings).toEqual([])
  })
})

describe('columns for each state', () => {
  test.each([
    'Ig Qg Ie Qe',
    'I_g Q_g I_e Q_e',
    'I0 Q0 I1 Q1',
    'ground_I ground_Q excited_I excited_Q',
    'Ig_q1 Qg_q1 Ie_q1 Qe_q1',
    'Ig_data Qg_data Ie_data Qe_data',
    'Ig2 Qg2 Ie2 Qe2',
    're0 im0 re1 im1',
    'I- Q- I+ Q+',
    'I(0) Q(0) I(1) Q(1)',
    'state0_I state0_Q state1_I state1_Q'
  ])('%s, of unequal length, in a table or as arrays', async (names) => {
    const plus = [Ie.slice(0, 50), Qe.slice(0, 50)]
    const columns = Object.fromEntries(names.split(' ').map((name, i) => [name, [Ig, Qg, ...plus][i]]))
    for (const input of [table(columns), arraySource(columns)]) {
      const { payload, omissions } = await importCalibration(input)
      expect(payload.sets.map(statesOf)).toEqual([{ minus: [Ig, Qg], plus }])
      expect(omissions.skipped).toBe(0)
    }
  })

  test.each([
    'minus plus',
    'O- O+',
    'prep_0 prep_1',
    'spin_down spin_up',
    'ground_state excited_state',
    'singlet triplet'
  ])('%s, in either order', async (names) => {
    const [minus, plus] = names.split(' ')
    expect(await importStates(table({ [plus]: Ie, [minus]: Ig }))).toEqual(O)
  })

  test('four nameless columns are asked about', async () => {
    const file = nameless(Ig, Qg, Ie, Qe)
    await expect(importStates(file)).rejects.toThrow(/--minus-columns/)
    const stateColumns = { minus: [['column1', 'column2']], plus: [['column3', 'column4']] }
    expect(await importStates(file, { stateColumns })).toEqual(IQ)
  })
})

describe('photon counts', () => {
  const bright = photons(10)

  test.each([0.03, 0.5])('a dark mean of %s does not pass for labels', async (mean) => {
    const dark = photons(mean)
    const files = [
      nameless(dark, bright),
      arraySource({ data: [dark, bright] }),
      table({ counts_dark: dark, counts_bright: bright }),
      table({ counts_0: dark, counts_1: bright }),
      table({ ground_state: dark, excited_state: bright })
    ]
    for (const file of files) expect(await importStates(file)).toEqual({ minus: [dark], plus: [bright] })
  })

  test('with labels and a row number are shots, not a histogram', async () => {
    const dark = photons(0.5)
    const columns = [times(2 * N, Number), [...dark, ...bright], state]
    expect(await importStates(nameless(...columns))).toEqual({ minus: [dark], plus: [bright] })
  })
})

describe('a file for each state', () => {
  const files = (minus, plus) => [table({ I: Ie, Q: Qe }, plus), table({ I: Ig, Q: Qg }, minus)]
  const given = { fileStates: ['minus', 'plus'] }

  test.each([
    ['ground.csv', 'excited.csv'],
    ['q3_g.csv', 'q3_e.csv'],
    ['shots_0.txt', 'shots_1.txt'],
    ['1201_ionDark.csv', '1202_ionBright.csv']
  ])('%s and %s', async (minus, plus) => {
    expect(await importStates(files(minus, plus))).toEqual(IQ)
  })

  test('named by their folders', async () => {
    const inFolder = (folder, O) => ({ ...arraySource({ O }), folder })
    expect(await importStates([inFolder('up', Ie), inFolder('down', Ig)])).toEqual(O)
  })

  test('run numbers are no states, and the option settles it', async () => {
    await expect(importStates(files('run0.csv', 'run1.csv'))).rejects.toThrow(/--minus FILE/)
    expect(await importStates(files('q0.csv', 'q1.csv').reverse(), given)).toEqual(IQ)
  })

  test('whose columns are named after their own state', async () => {
    expect(await importStates([table({ Ig, Qg }), table({ Qe, Ie })], given)).toEqual(IQ)
    expect(await importStates([arraySource({ Ig, Qg }), arraySource({ Ie, Qe })], given)).toEqual(IQ)
  })

  test('with a row number and a trailing comma', async () => {
    const numbered = (...columns) => nameless(times(N, Number), ...columns, [])
    expect(await importStates([numbered(Ig, Qg), numbered(Ie, Qe)], given)).toEqual(IQ)
  })
})

describe('arrays', () => {
  const cube = [rowsOf(Ig, Qg), rowsOf(Ie, Qe)]

  test.each([
    ['(2, shots)', { data: [Ig, Ie] }, O],
    ['(shots, 2)', { data: rowsOf(Ig, Ie) }, O],
    ['complex (shots, 2)', { data: { re: rowsOf(Ig, Ie), im: rowsOf(Qg, Qe) } }, IQ],
    ['(state, shots, IQ)', { data: cube }, IQ],
    ['I and Q of (state, shots)', { I: [Ig, Ie], Q: [Qg, Qe] }, IQ],
    ['a coordinate that lists + first', { data: [Ie, Ig], state: [1, 0] }, O],
    ['X and y', { X: rowsOf(I, Q), y: state }, IQ],
    ['labels in another folder', { 'data/iq': { re: I, im: Q }, 'meta/prepared': state }, IQ],
    ['a longer trace beside the shots', { trace: simulated(10 * N, 0, 7), Ig, Qg, Ie, Qe }, IQ]
  ])('%s', async (_, arrays, expected) => {
    expect(await importStates(arraySource(arrays))).toEqual(expected)
  })

  test('(2, shots) where half of + has decayed', async () => {
    const decayed = Ie.map((value, shot) => (Qg[shot] < 1 ? value + 4 : value - 4))
    expect(await importStates(arraySource({ data: [Ig, decayed] }))).toEqual({ minus: [Ig], plus: [decayed] })
  })

  test('correlation between I and Q tells two short axes apart', async () => {
    const mixed = (first, second) => first.map((value, shot) => value + second[shot])
    const [minus, plus] = [
      [Ig, mixed(Qg, Ig)],
      [Ie, mixed(Qe, Ie)]
    ]
    expect(await importStates(arraySource({ data: [minus, plus] }))).toEqual({ minus, plus })
    expect(await importStates(arraySource({ data: rowsOf(minus, plus) }))).toEqual({ minus, plus })
  })
})

describe('interleaved rows', () => {
  const heralds = simulated(N, -2, 8)

  test('period 2 is suggested, never assumed', async () => {
    const file = table({ O: rowsOf(Ig, Ie).flat() })
    await expect(importStates(file)).rejects.toThrow(/--period 2/)
    expect(await importStates(file, { period: 2 })).toEqual(O)
  })

  test('a first row of NaN keeps its place without a header', async () => {
    const file = nameless(['nan', ...rowsOf(Ig, Ie).flat().slice(1)])
    expect(await importStates(file, { period: 2 })).toEqual({ minus: [Ig.slice(1)], plus: [Ie] })
  })

  test('period 4, post-selected on the herald in the row before', async () => {
    const file = table({ O: rowsOf(heralds, Ig, heralds, Ie).flat() })
    await expect(importStates(file, { period: 4 })).rejects.toThrow(/--minus-value/)
    const choices = { period: 4, stateValues: { minus: ['1'], plus: ['3'] }, where: ['previous:O<-2'] }
    const kept = (values) => [values.filter((_, shot) => heralds[shot] < -2)]
    expect(await importStates(file, choices)).toEqual({ minus: kept(Ig), plus: kept(Ie) })
  })

  test('period 6 in blocks that end with spare rows', async () => {
    const rows = rowsOf(heralds, Ig, Qg, heralds, Ie, Qe).flatMap((cycle, i) =>
      i % 10 === 9 ? [...cycle, 99, 99] : cycle
    )
    const choices = { period: 6, block: 62, stateValues: { minus: ['1'], plus: ['4'] } }
    const { payload, omissions } = await importCalibration(table({ O: rows }), choices)
    expect(statesOf(payload.sets[0])).toEqual(O)
    expect(omissions).toMatchObject({ skipped: 0, filtered: 4 * N + 40 })
  })
})

describe('several qubits', () => {
  const [Ig2, Ie2, I2] = [Ig, Ie, I].map((values) => moved(values, 10))
  const long = table({
    qubit: [...times(2 * N, () => 10), ...times(2 * N, () => 2)],
    I: [...I2, ...I],
    Q: [...Q, ...Q],
    state: [...state, ...state]
  })
  const second = { minus: [Ig2, Qg], plus: [Ie2, Qe] }

  test.each([
    ['a qubit column', long, ['2', '10']],
    ['columns for each', table({ I1: I, Q1: Q, I2, Q2: Q, state }), ['I1', 'I2']],
    [
      'columns for each qubit and state',
      table({ q0_I0: Ig, q0_Q0: Qg, q0_I1: Ie, q0_Q1: Qe, q1_I0: Ig2, q1_Q0: Qg, q1_I1: Ie2, q1_Q1: Qe }),
      ['q0', 'q1']
    ],
    ['an array axis', arraySource({ Ig: [Ig, Ig2], Qg: [Qg, Qg], Ie: [Ie, Ie2], Qe: [Qe, Qe] }), ['0', '1']],
    [
      'a folder for each',
      arraySource({ 'q1/I': I, 'q1/Q': Q, 'q1/state': state, 'q2/I': I2, 'q2/Q': Q, 'q2/state': state }),
      ['q1', 'q2']
    ],
    [
      'a file for each',
      [table({ I, Q, state }, 'q1.csv'), table({ I: I2, Q, state }, 'q2.csv')],
      ['q1', 'q2']
    ]
  ])('%s', async (_, input, names) => {
    const { sets } = (await importCalibration(input)).payload
    expect(sets.map(({ qubit }) => qubit)).toEqual(names)
    expect(sets.map(statesOf)).toEqual([IQ, second])
  })

  test('a filter picks one, and lists the choices when it matches none', async () => {
    expect(await importStates(long, { where: ['qubit=10'] })).toEqual(second)
    await expect(importStates(long, { where: ['qubit=3'] })).rejects.toThrow(/holds "10", "2"/)
  })

  test("one qubit's state column does not label another", async () => {
    const file = table({ O1: I, O2: Q, state1: state, state2: labelled(1, 0) })
    await expect(importStates(file)).rejects.toThrow(/--state state[12].*--state state[12]/)
    expect(await importStates(file, { stateColumn: 'state2' })).toEqual({ minus: [Qe], plus: [Qg] })
  })
})

describe('other columns and scales', () => {
  test('times, temperatures and heralds are not the signal', async () => {
    const herald = times(2 * N, (row) => row % 2)
    const file = table({ t: times(2 * N, (row) => row / 8), temperature: Q, herald, sensor: I, state })
    expect(await importStates(file)).toEqual(O)
    const even = (values) => [values.filter((_, row) => row % 2 === 0)]
    expect(await importStates(file, { where: ['herald=0'] })).toEqual({ minus: even(Ig), plus: even(Ie) })
  })

  test.each([
    [1e-12, 0],
    [1e-6, 0],
    [1e8, 0],
    [-1, -20]
  ])('scaled by %s and shifted by %s', async (scale, shift) => {
    const scaled = (values) => values.map((value) => value * scale + shift)
    expect(await importStates(nameless(scaled(I), scaled(Q), state))).toEqual({
      minus: IQ.minus.map(scaled),
      plus: IQ.plus.map(scaled)
    })
  })
})

describe('without labels', () => {
  test('the user says which peak is +', async () => {
    await expect(importStates(table({ I, Q }))).rejects.toThrow(/only one state.*--plus-peak/)
    expect(await importStates(table({ I, Q }), { plusPeak: 'high' })).toEqual({ unlabelled: [I, Q] })
  })

  test('two nameless columns with two peaks are not taken for the two states', async () => {
    await expect(importStates(nameless(I, Q))).rejects.toThrow(/could be the two states, or I and Q/)
  })

  test('bits are reported as already thresholded', async () => {
    await expect(importStates(table({ O: I.map((value) => Number(value > 0)) }))).rejects.toThrow(
      /already thresholded/
    )
  })
})

describe('unusable rows and files', () => {
  test('rows of NaN and totals under the columns of both states are skipped', async () => {
    const text = `${textOf('shot,g,e', rowsOf(times(N, Number), Ig, Ie))}200,NaN,NaN\nSum,-400,400\n`
    const { payload, omissions } = await importCalibration(pasted(text))
    expect(payload.sets.map(statesOf)).toEqual([O])
    expect(omissions.firstSkipped).toEqual(['line 202', 'line 203'])
  })

  test('ten rows of NaN or empty cells are skipped, counted and located', async () => {
    const rows = rowsOf(I, Q, state)
    const bad = [
      'NaN,1,0',
      '1,,0',
      ',,',
      'inf,1,1',
      '#DIV/0!,1,0',
      '1,2,',
      '1,2',
      '1,2,0,4',
      'oops,1,0',
      '1,1,7'
    ]
    bad.forEach((line, i) => rows.splice(11 * i, 0, [line]))
    const { payload, omissions, warnings } = await importCalibration(
      pasted(textOf('# run 1\n\nI,Q,state', rows))
    )
    expect(payload.sets.map(statesOf)).toEqual([IQ])
    expect(omissions).toEqual({
      skipped: 10,
      filtered: 0,
      firstSkipped: times(10, (i) => `line ${4 + 11 * i}`)
    })
    expect(warnings).toEqual([
      { code: 'skipped-rows', message: expect.stringMatching(/10 rows.*line 4, line 15/) }
    ])
  })

  test.each([
    [
      'one state',
      table({ O: Ig, state: times(N, () => 0) }),
      /only one state: there are no shots of the \+ state/
    ],
    [
      '5 shots a state',
      table({ O: I.slice(N - 5, N + 5), state: state.slice(N - 5, N + 5) }),
      /Too few shots: 5/
    ],
    ['an empty file', pasted(''), /it is empty/],
    ['blank lines', pasted('\n \n'), /it is empty/],
    ['only a header', pasted('I,Q,state\n'), /header but no row/],
    ['prose', pasted('Dear colleague,\nhere are the shots.\n'), /holds no numbers/],
    ['values with units', table({ O: I.map((value) => `${value} mV`), state }), /"O" holds text/]
  ])('%s', async (_, input, message) => {
    await expect(importStates(input)).rejects.toThrow(message)
  })
})
