import { describe, expect, test } from 'vitest'
import { doubtsAmong } from '../../../src-core/doubts'
import { offersOf } from '../../../src-core/importing/offers'
import { weighReadings } from '../../../src-core/importing/readings'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { arraySource, importCalibration, simulated, sourcesOf, statesOf, table } from '../../support/import'

const SHOTS = 600
/** By qubit and state. */
const shots = times(3, (qubit) =>
  times(2, (state) => simulated(SHOTS, 5 * qubit + 6 * state, 10 * qubit + state))
)
const inState = (state, qubits = 2) => shots.slice(0, qubits).map((own) => own[state])
const asQubits = (count) => shots.slice(0, count).map(([minus, plus]) => ({ minus: [minus], plus: [plus] }))
/** Every 20th shot, from the first given, lands where − does. */
const decayed = (values, first) => values.map((value, shot) => (shot % 20 === first ? value - 6 : value))
const textOf = (warnings) => warnings.map(({ message }) => message).join('\n')

/** What the taken reading says, if there is one, and the shots of the first few that are offered. */
async function opened(input, most = 3) {
  const sources = await sourcesOf(input)
  const readings = weighReadings(sources, {
    purpose: 'calibration',
    choices: {},
    expectation: null
  })
  const warnings = readings.taken ? (await importCalibration(input)).warnings : []
  const offers = await Promise.all(
    offersOf(readings, sources)
      .slice(0, most)
      .map(async ({ choices }) => (await importCalibration(input, choices)).payload.sets.map(statesOf))
  )
  const descriptions = offersOf(readings, sources).map(({ description }) => description)
  return { descriptions, notes: textOf(warnings), doubts: textOf(doubtsAmong(warnings)), offers }
}

describe('a nameless axis of length 2', () => {
  test('is I and Q by a convention in doubt, with two qubits on offer', async () => {
    const file = arraySource({ ground: inState(0), excited: inState(1) })
    const { doubts, offers } = await opened(file)
    expect(doubts).toMatch(/convention says that axis 0 holds I and Q.*--qubit axis0; --column-axis 0/)
    expect(offers[1]).toEqual(asQubits(2))
    expect((await importCalibration(file, { qubit: 'axis0' })).payload.sets.map(statesOf)).toEqual(
      asQubits(2)
    )
    expect((await importCalibration(file, { columnAxis: 0 })).warnings).toEqual([])
  })

  test('needs only a note where one entry shows no contrast, and so is no qubit', async () => {
    const excited = [shots[0][1], simulated(SHOTS, 5, 99)]
    const { notes, doubts } = await opened(arraySource({ ground: inState(0), excited }))
    expect(notes).toMatch(/convention says that axis 0 holds I and Q/)
    expect(doubts).toBe('')
  })

  test('may hold the states of two qubits, though it comes last', async () => {
    const data = shots.slice(0, 2).map(([minus, plus]) => minus.map((value, shot) => [value, plus[shot]]))
    const { doubts, offers } = await opened(arraySource({ data }), 4)
    expect(doubts).toMatch(/convention says that axis 2 holds I and Q/)
    expect(offers).toContainEqual(asQubits(2))
  })

  test('keeps its rivals on offer where both entries decay together, each under its own heading', async () => {
    const excited = inState(1).map((values) => decayed(values, 0))
    const data = [inState(0), excited].map(([I, Q]) => I.map((value, shot) => [value, Q[shot]]))
    const { doubts, offers, descriptions } = await opened(arraySource({ data }))
    expect(doubts).toBe('')
    expect(offers).toContainEqual(times(2, (i) => ({ minus: [shots[i][0]], plus: [excited[i]] })))
    expect(new Set(descriptions.map((text) => text.split('. ')[0])).size).toBe(4)
  })

  test('needs no note where both entries decay together', async () => {
    const excited = inState(1).map((values) => decayed(values, 0))
    expect((await opened(arraySource({ ground: inState(0), excited }))).notes).toBe('')
  })

  test.each([
    ['decay each on its own', inState(0), inState(1).map(decayed)],
    [
      'differ far in their noise',
      ...times(2, (state) => [shots[0][state], shots[1][state].map((value) => 20 * value)])
    ]
  ])('is doubted where its entries %s', async (_, ground, excited) => {
    const file = arraySource({ ground, excited })
    const said = await importCalibration(file).then(({ warnings }) => textOf(doubtsAmong(warnings)), String)
    expect(said).toMatch(/do not share their noise or their decays/)
    expect((await opened(file)).offers).toContainEqual(
      times(2, (i) => ({ minus: [ground[i]], plus: [excited[i]] }))
    )
  })

  test('of complex arrays is the state by a convention in doubt, with the arrays as states on offer', async () => {
    const [first, second] = times(2, (state) => ({ re: inState(state), im: inState(state).toReversed() }))
    const { doubts, offers } = await opened(arraySource({ first, second }))
    expect(doubts).toMatch(/convention says that axis 0 holds the state/)
    expect(offers[1]).toEqual(
      times(2, (i) => ({ minus: [first.re[i], first.im[i]], plus: [second.re[i], second.im[i]] }))
    )
  })

  test('is doubted as the state where it comes last and a like array is left out', async () => {
    const lastly = (state) =>
      times(4, () => times(SHOTS, (shot) => inState(state).map((values) => values[shot])))
    const file = arraySource({ 'idle/iq': lastly(0), 'flip/iq': lastly(1) })
    const { warnings } = await importCalibration(file, { stateColumn: 'axis2', by: 'axis0' })
    expect(textOf(doubtsAmong(warnings))).toMatch(/"flip\/iq" is left out/)
  })

  test('is doubted as the state where it comes first and like arrays are left out', async () => {
    const [idle, flip] = times(2, (state) => inState(state))
    const file = arraySource({
      'idle/I': idle,
      'idle/Q': idle.map((own) => own.toReversed()),
      'flip/I': flip,
      'flip/Q': flip.map((own) => own.toReversed())
    })
    const { warnings } = await importCalibration(file, { stateColumn: 'axis0' })
    expect(textOf(doubtsAmong(warnings))).toMatch(/Axis 0 .* is left out/)
  })
})

describe('axes of length 2 and 3', () => {
  test('are doubted as I and Q and three states, wherever I and Q lie', async () => {
    const { doubts, offers } = await opened(arraySource({ data: [inState(0, 3), inState(1, 3)] }))
    expect(doubts).toMatch(/three qubits in two states/)
    expect(offers).toContainEqual(asQubits(3))
    const data = shots.map(([I, Q]) => I.map((value, shot) => [value, Q[shot]]))
    const customary = await opened(arraySource({ data }))
    expect(customary.doubts).toMatch(/convention says that axis 2 holds I and Q/)
    expect(customary.offers).toContainEqual(asQubits(3))
  })

  test('are doubted where the states are correlated, and I and Q are not', async () => {
    const channel = (seed) =>
      times(4, (qubit) => {
        const [minus, plus] = times(2, (state) =>
          simulated(SHOTS, qubit + seed + 6 * state, seed + 2 * qubit + state)
        )
        return [minus, decayed(plus, 0)]
      })
    const said = await importCalibration(arraySource({ data: [channel(10), channel(20)] })).then(
      ({ warnings }) => textOf(doubtsAmong(warnings)),
      String
    )
    expect(said).toMatch(/the states are correlated/)
  })
})

test('a column that is named and stepped like a setting is a sweep, though it shows no effect', async () => {
  const [ground, excited] = shots[0]
  const file = table({ ro_amp: times(SHOTS, (row) => 0.1 * (1 + (row % 4))), ground, excited })
  const { doubts, offers } = await opened(file)
  expect([doubts, offers[0].length]).toEqual(['', 4])
})

test('the faint counts of a dark state are no labels, beside an analog column either', async () => {
  const random = new Random(1)
  const [dark, bright] = [0.7, 9].map((mean) => times(SHOTS, () => random.poisson(mean)))
  const file = table({ fridge_mK: simulated(SHOTS, 12, 1), '0_photons': dark, '1_photons': bright })
  expect((await opened(file)).offers[0]).toEqual([{ minus: [dark], plus: [bright] }])
})

test.each(['n_runs', 'n'])(
  'faint counts numbered by %s are no histogram, though one run looks smooth',
  async (name) => {
    const random = new Random(2)
    const counts = (mean) => times(7, () => times(150, () => random.poisson(mean)))
    const [dark, bright] = [counts(0.3), counts(9)]
    dark[0] = times(150, (shot) => Number(shot > 60 && shot < 90))
    const file = arraySource({
      counts_dark: dark,
      counts_bright: bright,
      gain: times(7, (i) => i / 8),
      [name]: times(150, Number)
    })
    const { offers } = await opened(file)
    expect(offers).toContainEqual(times(7, (i) => ({ minus: [dark[i]], plus: [bright[i]] })))
  }
)

test('two arrays that are read as I and Q beside a nameless state axis are offered as the states', async () => {
  const inRuns = (state) =>
    inState(state).map((values) => times(4, (run) => values.slice(150 * run, 150 * (run + 1))))
  const { notes, offers } = await opened(arraySource({ first: inRuns(0), second: inRuns(1) }))
  expect(notes).toMatch(/Axis 0 is read as the state\./)
  expect(offers[1]).toHaveLength(8)
  expect(offers[1]).toContainEqual({ minus: [inRuns(0)[1][0]], plus: [inRuns(1)[1][0]] })
})

test('a question on labels in another code page names the remedy', async () => {
  const asked = (words) => {
    const state = times(2 * SHOTS, (row) => words[Number(row >= SHOTS)])
    return importCalibration(table({ O: shots[0].flat(), state })).catch(String)
  }
  expect(await asked(['»ùì¬', '¼¤·¢ì¬'])).toMatch(/save the file as UTF-8/)
  expect(await asked(['éteint', 'allumé'])).toMatch(/"éteint", "allumé"(?!.*UTF-8)/)
})

test('counts beside a constant column are not taken for histograms, since that has no tails', async () => {
  const random = new Random(3)
  const counts = times(300, (row) => (row < 150 ? 0 : random.poisson(12)))
  const file = table({ index: times(300, Number), n_avg: times(300, () => 20), roi_sum: counts })
  const said = await importCalibration(file).then(({ warnings }) => textOf(doubtsAmong(warnings)), String)
  expect(said).toMatch(/"n_avg" is read as a histogram over "index", but has neither a peak nor tails/)
})

test('two arrays of traces without labels are doubted as two qubits, and offered as the states', async () => {
  const random = new Random(4)
  const [idle, flip] = shots[0].map((own) => own.map((level) => times(16, () => level + random.normal())))
  const file = arraySource({
    I_idle: idle,
    I_flip: flip,
    Q_idle: idle.toReversed(),
    Q_flip: flip.toReversed(),
    time: times(16, (i) => 4 * i)
  })
  const { doubts, descriptions } = await opened(file)
  expect(doubts).toMatch(/convention says that .* are two qubits without labels/)
  expect(descriptions.slice(1, 3).join()).toMatch(/− is in "I_idle" and "Q_idle", and \+ in "I_flip"/)
})

test('a magnitude and a phase are not taken for the two states without a doubt', async () => {
  const file = table({ abs: simulated(SHOTS, 20, 1), angle: simulated(SHOTS, 60, 2) })
  const said = await importCalibration(file).then(({ warnings }) => textOf(doubtsAmong(warnings)), String)
  expect(said).toMatch(/named like a magnitude and a phase/)
})

test('a shuffled index is no quadrature', async () => {
  const state = times(2 * SHOTS, (row) => Number(row >= SHOTS))
  const file = table({
    acq_index: state.map((_, row) => (row * 7919) % 1201),
    level: shots[0].flat().map((value) => 100 * value),
    state
  })
  expect((await importCalibration(file)).mapping.signal).toEqual([['level']])
})
