import { describe, expect, test } from 'vitest'
import { parsePositions, positionsText } from '../../../src-core/importing/positions'
import { preview } from '../../../src-core/importing/preview'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { arraySource, importAs, importCalibration, pasted, sourcesOf, textOf } from '../../support/import'

const random = new Random(1)
const noisy = (level) => Number((level + 0.1 * random.normal()).toFixed(4))
const levelOf = ({ x }) => Math.round(x.reduce((a, b) => a + b) / x.length) + 0
const csv = (header, rows, name) => pasted(textOf(header.split(','), rows), name)
const offered = async (purpose, input) =>
  preview(await sourcesOf(input), { purpose, choices: {}, expectation: null }).readings.map(
    ({ choices }) => choices
  )

describe('calibration points', () => {
  const LEVELS = [3, 5, 7, 4, 0, 10]
  const byPoint = (keys) => keys.flatMap((key, point) => times(50, () => [key, noisy(LEVELS[point])]))
  const byShot = (keys) => times(50, () => keys.map((key, point) => [key, noisy(LEVELS[point])])).flat()

  test.each([
    ['with values of their own, below the others', [1, 2, 3, 4, -2, -1]],
    ['that repeat values of the sweep', [1, 2, 3, 4, 1, 2]],
    ['that both repeat its last value', [1, 2, 3, 4, 4, 4]],
    ['with no value', [1, 2, 3, 4, '', '']]
  ])('%s go by their place in the file', async (_, keys) => {
    for (const rows of [byPoint(keys), byShot(keys)]) {
      const { payload } = await importAs('estimation', csv('delay,O', rows), {
        calibrationPoints: [[4], [-1]]
      })
      expect(payload.groups.map(({ key, sample }) => [key, levelOf(sample)])).toEqual([
        [1, 3],
        [2, 5],
        [3, 7],
        [4, 4]
      ])
      expect(Object.values(payload.sets[0].samples).map(levelOf)).toEqual([0, 10])
    }
  })

  test('are offered where the last points span the others, and only there', async () => {
    const keys = [1, 2, 3, 4, 5, 6]
    expect(await offered('estimation', csv('delay,O', byPoint(keys)))).toContainEqual(
      expect.objectContaining({ by: 'delay', calibrationPoints: [[4], [5]] })
    )
    const decay = keys.flatMap((key) => times(50, () => [key, noisy(10 / key)]))
    expect(
      (await offered('estimation', csv('delay,O', decay))).filter((each) => each.calibrationPoints)
    ).toEqual([])
  })

  test.each([
    [
      'each taken twice',
      [3, 5, 7, 4, 0, 0, 10, 10],
      [
        [4, 5],
        [6, 7]
      ]
    ],
    [
      'after a sweep that ends in 0',
      [8, 4, 2, 0, 0, 0, 10, 10],
      [
        [4, 5],
        [6, 7]
      ]
    ],
    ['after a sweep that ends in 1', [2, 4, 8, 10, 0, 10], [[4], [5]]],
    [
      'of three levels',
      [3, 5, 7, 0, 0, 10, 10, 16, 16],
      [
        [3, 4],
        [5, 6],
        [7, 8]
      ]
    ]
  ])('%s are offered with the right positions', async (_, levels, calibrationPoints) => {
    const rows = levels.flatMap((level, point) => times(50, () => [point, noisy(level)]))
    const found = (await offered('estimation', csv('delay,O', rows))).filter((each) => each.calibrationPoints)
    expect(found).toEqual([expect.objectContaining({ calibrationPoints })])
  })

  test('of all joint states give each qubit its states beside both of the other', async () => {
    const levels = [
      [5, 5],
      [0, 0],
      [1, 10],
      [10, 0],
      [11, 10]
    ]
    const input = csv(
      'delay,O1,O2',
      levels.flatMap((pair, point) => times(50, () => [point, ...pair.map(noisy)]))
    )
    const calibrationPoints = [[1], [2], [3], [4]]
    const { payload } = await importAs('estimation', input, { joint: true, calibrationPoints })
    const alongShots = ({ samples, sequence }) =>
      [0, 50, 100, 150].map(
        (shot) => Math.round(samples[sequence[shot] & 1 ? 'plus' : 'minus'].x[sequence[shot] >> 1]) + 0
      )
    expect(payload.sets.map(alongShots)).toEqual([
      [0, 1, 10, 11],
      [0, 10, 0, 10]
    ])
    expect(payload.sets.map(({ samples }) => levelOf(samples.plus) > 9)).toEqual([true, true])
    expect(payload.groups).toHaveLength(1)
    await expect(importAs('estimation', input, { calibrationPoints })).rejects.toThrow(
      /joint estimate of 2 qubits/
    )
  })

  test('of all joint states are offered for a joint estimate, also in channels named I and Q', async () => {
    const levels = [
      [2, 7],
      [5, 5],
      [9, 1],
      [0, 0],
      [10, 0],
      [0, 10],
      [10, 10]
    ]
    const rows = levels.flatMap((pair, point) => times(50, () => [point, ...pair.map(noisy)]))
    expect(await offered('estimation', csv('delay,I,Q', rows))).toContainEqual(
      expect.objectContaining({
        joint: true,
        signal: [['I'], ['Q']],
        calibrationPoints: [[3], [5], [4], [6]]
      })
    )
  })

  test('that share a value are refused if a lost row hides where each begins', async () => {
    const keys = [1, 2, 3, 4, 4, 4]
    for (const rows of [byPoint(keys), byShot(keys)]) {
      const reading = importAs('estimation', csv('delay,O', rows.toSpliced(70, 1)), {
        by: 'delay',
        calibrationPoints: [[-2], [-1]]
      })
      await expect(reading).rejects.toThrow(/too uneven/)
    }
  })

  test('are counted for each qubit, where each has values of its own', async () => {
    const rows = [1, 2].flatMap((qubit) =>
      byPoint(times(6, (i) => 10 * qubit + i)).map((row) => [qubit, ...row])
    )
    const { payload } = await importAs('estimation', csv('qubit,delay,O', rows), {
      by: 'delay',
      calibrationPoints: [[-2], [-1]]
    })
    expect(payload.qubits.map(({ groups }) => groups[0].key)).toEqual([10, 20])
    expect(payload.sets.map(({ samples }) => levelOf(samples.plus))).toEqual([10, 10])
  })

  test('that do not exist, or are named twice, are refused', async () => {
    const read = (calibrationPoints) =>
      importAs('estimation', csv('delay,O', byPoint([1, 2, 3, 4, 5, 6])), { calibrationPoints })
    await expect(read([[5], [6]])).rejects.toThrow(/no point at position 6: the data has 6 points/)
    await expect(read([[5], [-1]])).rejects.toThrow(/named twice/)
  })

  test.each(['9,10,11', '-2,-1', '36-42,57-63', '0+5,1+6'])('%s is read and written alike', (text) => {
    expect(positionsText(parsePositions(text))).toBe(text)
  })
})

describe('joint shots', () => {
  const SHOTS = times(60, (shot) => times(3, (qubit) => noisy(100 * qubit + 10 * ((shot * (qubit + 2)) % 7))))
  const expectation = { signalNames: ['O'], calibrations: 3 }
  const read = async (input) => {
    const { payload } = await importAs('estimation', input, { joint: true }, expectation)
    const columns = payload.qubits.map(({ groups }) => groups[0].sample.x)
    return times(columns[0].length, (shot) => columns.map((x) => x[shot]))
  }
  const long = SHOTS.flatMap((values, shot) => values.map((value, qubit) => [shot, qubit, value]))

  test.each([
    ['columns', csv('O1,O2,O3', SHOTS)],
    ['an array', arraySource({ data: SHOTS })],
    [
      'an array with the qubits first',
      arraySource({ data: times(3, (qubit) => SHOTS.map((shot) => shot[qubit])) })
    ],
    [
      'a file for each qubit',
      times(3, (qubit) =>
        csv(
          'O',
          SHOTS.map((shot) => [shot[qubit]]),
          `${'abc'[qubit]}.csv`
        )
      )
    ],
    ['a row for each outcome', csv('shot,qubit,O', long)]
  ])('line up from %s', async (_, input) => {
    expect(await read(input)).toEqual(SHOTS)
  })

  test('in any order are paired by the numbers that they share, or else refused', async () => {
    const backwards = (rows) => [
      ...rows.filter((row) => row.at(-2) !== 1),
      ...rows.filter((row) => row.at(-2) === 1).reverse()
    ]
    const inRuns = long.map(([shot, ...rest]) => [Math.floor(shot / 20), shot % 20, ...rest])
    expect(await read(csv('trigger,qubit,O', backwards(long)))).toEqual(SHOTS)
    expect(await read(csv('run,shot,qubit,O', backwards(inRuns)))).toEqual(SHOTS)
    await expect(
      read(
        csv(
          'shot,qubit,O',
          backwards(inRuns).map((row) => row.slice(1))
        )
      )
    ).rejects.toThrow(/does not single out/)
  })

  test('that lack an outcome are left out for all qubits', async () => {
    const rest = SHOTS.toSpliced(7, 1)
    expect(await read(csv('O1,O2,O3', SHOTS.with(7, SHOTS[7].with(1, ''))))).toEqual(rest)
    expect(await read(csv('shot,qubit,O', long.toSpliced(22, 1)))).toEqual(rest)
  })
})

describe('calibrations', () => {
  const shots = (gap) => times(200, (i) => [noisy(gap * (i % 2)), i % 2])

  test('with a file for each setting are one sweep, in the name and unit of the files', async () => {
    const files = [7.1, 7.05, 7.15].map((ghz, i) => csv('O,state', shots(1 + i), `ssro_${ghz}GHz.csv`))
    const { payload } = await importCalibration(files)
    expect(payload.sets.map(({ point }) => point)).toEqual(
      [7.05, 7.1, 7.15].map((key) => ({ qubit: null, key, name: 'frequency', unit: 'GHz' }))
    )
    expect(levelOf(payload.sets[0].samples.plus)).toBe(2)
  })

  test.each([
    [
      ['power-20dBm', 'power-30dBm'],
      [-30, -20]
    ],
    [
      ['detuning-1', 'detuning1', 'detuning2'],
      [-1, 1, 2]
    ],
    [
      ['amp-1', 'amp-2'],
      [1, 2]
    ]
  ])('in the files %j are at %j', async (names, keys) => {
    const { payload } = await importCalibration(
      names.map((name, i) => csv('O,state', shots(1 + i), `${name}.csv`))
    )
    expect(payload.sets.map(({ point }) => point.key)).toEqual(keys)
  })

  test('with joint labels pair their shots by number', async () => {
    const rows = [0, 1].map((qubit) =>
      times(200, (shot) => [shot, qubit, noisy((shot >> qubit) & 1), (shot >> qubit) & 1])
    )
    const { sets } = (
      await importCalibration(csv('shot,qubit,O,state', [...rows[0], ...rows[1].slice(1).reverse()]))
    ).payload
    const valueAt = ({ samples, sequence }, shot) =>
      samples[sequence[shot] & 1 ? 'plus' : 'minus'].x[sequence[shot] >> 1]
    expect(sets[1].sequence[0]).toBe(-1)
    for (const shot of [1, 2, 199])
      expect(sets.map((set) => valueAt(set, shot))).toEqual(rows.map((own) => own[shot][2]))
  })

  test('with an earlier readout are offered heralded, and keep each herald with its shot', async () => {
    const rows = shots(1).map(([value, state]) => [noisy(0), noisy(0), value, noisy(0), state])
    const input = csv('I_pre,Q_pre,I,Q,state', rows)
    const herald = [['I_pre', 'Q_pre']]
    expect(await offered('calibration', input)).toContainEqual(expect.objectContaining({ herald }))
    const { plus } = (await importCalibration(input, { herald })).payload.sets[0].samples
    expect([...plus.herald.y]).toEqual(rows.filter((row) => row[4]).map((row) => row[1]))
    await expect(importCalibration(input, { herald: [['I_pre']] })).rejects.toThrow(/as many columns/)
  })
})

test("an experiment's columns that are named after qubits are no points of one qubit without a doubt", async () => {
  const input = csv(
    'q1,q2',
    times(100, () => [noisy(0), noisy(1)])
  )
  const { warnings } = await importAs('estimation', input, {}, { signalNames: ['O'], calibrations: 1 })
  expect(warnings).toContainEqual({
    code: 'doubtful-mapping',
    message: expect.stringContaining('several qubits')
  })
})

describe('points that take turns along the rows', () => {
  const shotsOf = (shares, cycles, source) =>
    times(cycles, () =>
      shares.map((share) => [4 * Number(source.uniform() < share) + source.normal()])
    ).flat()
  const doubtsOn = async (rows) =>
    (await importAs('estimation', csv('O', rows))).warnings.filter(({ code }) => code === 'doubtful-mapping')

  test.each(times(12, Number))(
    'are doubted when pooled, and offered with their own points (%i)',
    async (seed) => {
      const source = new Random(seed, 9)
      const [swept, turn] = [8 + source.below(40), 0.2 + source.uniform()]
      const shares = [...times(swept, (i) => 0.5 - 0.45 * Math.cos(turn * i)), 0, 1]
      const rows = shotsOf(shares, 400 + source.below(1500), source)
      expect((await doubtsOn(rows))[0].message).toContain(`--period ${swept + 2}; --by position`)
      expect(await offered('estimation', csv('O', rows))).toContainEqual(
        expect.objectContaining({
          period: swept + 2,
          by: 'position',
          calibrationPoints: [[swept], [swept + 1]]
        })
      )
    }
  )

  test.each([[[0.3]], [[0, 1]], [[1, 1, 1, 0, 0, 0, 0]]])('are not seen in shares of %j', async (shares) => {
    const rows = shotsOf(shares, Math.round(20_000 / shares.length), new Random(2))
    expect((await doubtsOn(rows)).filter(({ message }) => message.includes('take turns'))).toEqual([])
  })
})
