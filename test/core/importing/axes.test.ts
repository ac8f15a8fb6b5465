import { describe, expect, test } from 'vitest'
import { preview } from '../../../src-core/importing/preview'
import { viewed } from '../../../src-core/importing/stored'
import { sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { argumentsOfOffer } from '../../../src-main/cli/flags'
import { importAs } from '../../support/import'
import { labelled, simulatedArray, sourceOf } from '../../support/named-arrays'

const mean = ({ x }) => sum(x) / x.length
const axesOf = ({ axes }) => Object.fromEntries(axes.map(({ role, name, size }) => [`${role} ${name}`, size]))
const doubtsOf = ({ warnings }) => warnings.filter(({ code }) => code === 'doubtful-mapping')
const look = (source, choices = {}, expectation = null) => preview([source], { choices, expectation })
const rolesOf = ({ roles }) => roles.filter(({ kind }) => kind === 'axis').map(({ role }) => role)

describe('a file that names its axes', () => {
  test.each(times(6, Number))('is read by the names, in any order of the axes (%i)', async (seed) => {
    const random = new Random(seed)
    const sizes = Object.entries({ IQ: 2, state: 2, qubit: 2, amplitude: 3, n_runs: 300 })
    const order = sizes.map((each) => [random.normal(), each]).sort(([a], [b]) => a - b)
    const data = simulatedArray('data', Object.fromEntries(order.map(([, each]) => each)), (at) =>
      at.IQ ? -50 : 100 * at.qubit + 4 * at.state * (1 + at.amplitude)
    )
    const source = sourceOf(data, labelled('qubit', ['q3', 'q7']), labelled('amplitude', [0.1, 0.2, 0.3]))
    const read = await importAs(undefined, source)
    expect(doubtsOf(read)).toEqual([])
    expect(read.payload.sets).toHaveLength(6)
    const { samples } = read.payload.sets.at(-1)
    expect([mean(samples.minus), mean(samples.plus), mean({ x: samples.plus.y })].map(Math.round)).toEqual([
      100, 112, -50
    ])
    expect(axesOf(read)).toMatchObject({ 'qubit qubit': 2, 'sweep amplitude': 3 })
  })

  test('keeps qubits, delays and sequences apart', async () => {
    const data = simulatedArray('I', { sequence: 4, qubit: 2, idle_time: 5, repetition: 30 }, () => 0)
    const source = sourceOf(
      data,
      labelled('qubit', ['q1', 'q2']),
      labelled('idle_time', [16, 20, 24, 28, 32])
    )
    const read = await importAs(undefined, source)
    expect(axesOf(read)).toMatchObject({ 'sequence sequence': 4, 'qubit qubit': 2, 'sweep idle_time': 5 })
    expect(read.payload.qubits[1].groups.map(({ sample }) => sample.x.length)).toEqual(times(20, () => 30))
  })

  const twoSettings = sourceOf(
    simulatedArray('I', { amplitude: 3, duration: 2, state: 2, shot: 200 }, (at) => 5 * at.state),
    labelled('amplitude', [0.1, 0.2, 0.3]),
    labelled('duration', [400, 800])
  )

  test.each([
    [{}, ['amplitude', 'duration']],
    [{ by: 'duration' }, ['duration', 'amplitude']],
    [{ by: 'axis1' }, ['axis1', 'amplitude']],
    [{ arrays: ['I'] }, ['amplitude', 'duration']],
    [{ where: ['duration=800'] }, ['amplitude', undefined]]
  ])('has both of its sweeps beside the choices %j', async (choices, sweeps) => {
    const { mapping } = await importAs('calibration', twoSettings, choices)
    expect([mapping.by, mapping.secondBy]).toEqual(sweeps)
  })

  test('takes a π pulse that is off and on for the states', async () => {
    const data = simulatedArray(
      'I',
      { frequency: 3, 'Pi pulse - On': 2, shot: 200 },
      (at) => 5 * at['Pi pulse - On']
    )
    const read = await importAs(undefined, sourceOf(data))
    expect(axesOf(read)).toMatchObject({ 'sweep frequency': 3, 'state Pi pulse - On': 2 })
  })

  test('may have fewer shots than points', async () => {
    const data = simulatedArray('data', { quadrature: 2, n: 20, t_evolve: 50 }, () => 0)
    const read = await importAs(
      undefined,
      sourceOf(
        data,
        labelled(
          't_evolve',
          times(50, (i) => 0.02 * i)
        )
      )
    )
    expect(read.payload.groups.map(({ sample }) => sample.y.length)).toEqual(times(50, () => 20))
  })

  test('makes records of the readouts, with an array for each state and a file for each qubit', async () => {
    const sources = [1, 2].map((qubit) => ({
      ...sourceOf(
        ...['ground', 'excited'].map((name, state) =>
          simulatedArray(name, { round: 3, shot: 50 }, (at) => 1000 * state + 100 * at.round + 10 * qubit)
        )
      ),
      name: `run_q${qubit}.nc`
    }))
    const { width, x, labels } = (await importAs('records', sources, { qubit: 'file' })).payload.records
    const tens = (record) =>
      [...x.subarray(record * width, (record + 1) * width)].map((value) => Math.round(value / 10))
    expect([labels.length, labels[0], labels[99]]).toEqual([100, 0, 1])
    expect([tens(0), tens(99)]).toEqual([
      [1, 2, 11, 12, 21, 22],
      [101, 102, 111, 112, 121, 122]
    ])
  })

  test('takes the states from a list along the shots', async () => {
    const data = simulatedArray('data', { shot: 400, IQ: 2 }, (at) => 6 * (at.shot % 2))
    const states = {
      ...labelled(
        'state',
        times(400, (shot) => shot % 2)
      ),
      dimensions: ['shot']
    }
    const { payload } = await importAs('calibration', sourceOf(data, states))
    expect(Math.round(mean(payload.sets[0].samples.plus))).toBe(6)
  })

  test("never gives one qubit's settings to another", () => {
    const arrays = ['q06', 'q07'].flatMap((qubit, i) => [
      simulatedArray(
        `y${qubit}`,
        { [`qubit_states${qubit}`]: 2, [`amps${qubit}`]: 3, loops: 200 },
        (at) => 5 * Object.values(at)[0]
      ),
      labelled(`amps${qubit}`, [1 + i, 3 + i, 5 + i])
    ])
    const { problem, readings } = look(sourceOf(...arrays))
    expect(problem.message).toMatch(/"ampsq06" and "ampsq07" hold different settings/)
    const { summary } = look(
      sourceOf(...arrays),
      readings.find(({ choices }) => choices.arrays?.[0] === 'yq07').choices
    )
    expect(summary.axes.find(({ role }) => role === 'sweep').keys).toEqual([2, 4, 6])
  })

  describe('with an axis that is plainly called time', () => {
    const even = times(12, (i) => 4 * i)
    const timed = (sizes, values) =>
      sourceOf(
        simulatedArray('signal', sizes, (at) => at.state ?? 0),
        labelled('time', values)
      )
    test.each([
      ['a trace within the shots of prepared states', { state: 2, shot: 200, time: 12 }, even, 'time'],
      ['a sweep around the shots', { time: 12, shot: 200 }, even, 'sweep'],
      ['a sweep if it is uneven', { shot: 200, time: 12 }, even.map((time) => time ** 2), 'sweep']
    ])('it is %s', (_, sizes, values, role) => {
      expect(look(timed(sizes, values)).choices.axes[Object.keys(sizes).indexOf('time')]).toBe(role)
    })

    test('the calibration decides what the file leaves open', () => {
      const source = timed({ shot: 200, time: 12 }, even)
      expect(look(source).choices.axes).toBeUndefined()
      expect(rolesOf(look(source, {}, { signalNames: ['signal'], calibrations: 1 }))).toEqual([
        'shot',
        'sweep'
      ])
    })
  })
})

describe('the roles of the axes, as the user gives them', () => {
  const nameless = (sizes, meanAt) => ({
    ...simulatedArray('data', sizes, meanAt),
    dimensions: undefined,
    coordinates: undefined
  })

  test('split an axis into qubits, I and Q, also for a stored data set', async () => {
    const source = sourceOf(nameless({ both: 6, state: 2, shot: 200 }, (at) => 20 * at.both + 5 * at.state))
    const read = await importAs(undefined, source, { axes: ['qubit*iq', 'state', 'shot'] })
    const means = read.payload.sets.map(({ samples: { plus } }) =>
      [mean(plus), mean({ x: plus.y })].map(Math.round)
    )
    expect(means).toEqual([
      [5, 25],
      [45, 65],
      [85, 105]
    ])
    expect(viewed({ sources: [source], expectation: null }, read, 'calibration').payload).toEqual(
      read.payload
    )
  })

  test('split a sweep of three states, and keep its settings', async () => {
    const data = nameless({ both: 12, shot: 200 }, (at) => 6 * (at.both % 3))
    const gains = {
      name: 'gains',
      shape: [12],
      values: Float64Array.from(times(12, (i) => 10 + Math.floor(i / 3)))
    }
    const read = await importAs(undefined, sourceOf(data, gains), { axes: ['sweep*state:3', 'shot'] })
    expect(read.axes.find(({ role }) => role === 'sweep')).toMatchObject({
      name: 'gains',
      keys: [10, 11, 12, 13]
    })
    expect(Math.round(mean(read.payload.sets[3].samples.third))).toBe(12)
  })

  const source = sourceOf(
    nameless({ run: 3, one: 1, state: 2, shot: 200 }, (at) => 20 * at.run + 5 * at.state)
  )

  test.each([['2,state,shot'], ['2,0,state,shot']])('pick one index with %s', async (axes) => {
    const { payload } = await importAs(undefined, source, { axes: axes.split(',') })
    expect(payload.sets.map(({ samples }) => Math.round(mean(samples.plus)))).toEqual([45])
  })

  test.each([
    ['state,shot', {}, 'which makes 3 and not 2'],
    ['iq,state,shot', {}, 'axis0 cannot be iq: that needs a length of 2'],
    ['qubit*iq,state,shot', {}, 'needs a multiple of 2'],
    ['3,state,shot', {}, 'indices run from 0 to 2'],
    ['qubit,state,sweep*shot', {}, 'leaves two lengths open'],
    ['state,state,shot', {}, 'At most one axis can be state'],
    ['qubit,state,sweep', {}, 'No axis holds the shots'],
    ['qubit,state,shot', { by: 'axis0' }, 'another setting says otherwise']
  ])('refuse %s, and list the axes', (axes, others, cause) => {
    const { problem, roles } = look(source, { axes: axes.split(','), ...others })
    expect(problem.message).toContain(cause)
    expect(problem.message).toContain('The axes are axis0 (3), axis1 (2), axis2 (200).')
    expect(roles.filter(({ kind }) => kind === 'axis')).toHaveLength(3)
  })

  test('are offered where they are the shortest', () => {
    const { readings } = look(source, { stateColumn: 'axis1', by: 'axis0', columnAxis: null })
    expect(argumentsOfOffer(readings[0], [], {})).toEqual(['--axes', 'sweep,state,shot'])
  })
})
