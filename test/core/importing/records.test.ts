import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { arraySource, importAs, pasted, rowsOf, simulated, table, textOf } from '../../support/import'

const N = 100
const [I1, I2, I3, Q1, Q2, Q3] = times(6, (seed) => simulated(N, 0, seed))
const [x, y] = [rowsOf(I1, I2, I3), rowsOf(Q1, Q2, Q3)]
const logical = times(N, (record) => Number(record % 3 === 0))
const numbers = times(N, Number)
const thrice = (values) => values.flatMap((value) => [value, value, value])
const qubit = times(3 * N, (row) => row % 3)

async function recordsOf(input, signalNames = ['O'], choices = {}, calibrations = 1) {
  const { width, x, y, labels } = (await importAs('records', input, choices, { signalNames, calibrations }))
    .payload.records
  const rows = (values) =>
    values && times(values.length / width, (i) => [...values.subarray(i * width, (i + 1) * width)])
  return { x: rows(x), y: rows(y), labels: labels && [...labels] }
}

describe('one value a shot', () => {
  test.each([
    ['wide', table({ O1: I1, O2: I2, O3: I3 })],
    ['wide, out of order and with a record number', table({ shot: numbers, O10: I3, O1: I1, O2: I2 })],
    ['wide, counted from 0', table({ O0: I1, O1: I2, O2: I3 })],
    ['nameless', pasted(textOf(null, x))],
    ['long', table({ shot: thrice(numbers), qubit, O: x.flat() })],
    ['long, without record numbers', table({ qubit, O: x.flat() })],
    [
      'long, sorted by qubit',
      table({
        qubit: qubit.toSorted(),
        record: [...numbers, ...numbers, ...numbers],
        O: [...I1, ...I2, ...I3]
      })
    ],
    ['long, by repetition and readout', table({ repetition: thrice(numbers), readout: qubit, O: x.flat() })],
    [
      'long, with record numbers that start again',
      table({ shot: thrice(numbers).map((n) => n % 50), O: x.flat() })
    ],
    ['one heading three times', pasted(textOf('O,O,O', x))],
    ["pandas' names for them", table({ O: I1, 'O.1': I2, 'O.2': I3 })],
    ['long, by round', table({ sequence: thrice(numbers), round: qubit, O: x.flat() })],
    ['a file for each qubit', [I1, I2, I3].map((O, i) => table({ O }, `q${i}.csv`))],
    [
      'a file for each qubit, named in a column',
      [I1, I2, I3].map((O, i) => table({ shot: numbers, qubit: O.map(() => i), O }))
    ],
    ['an array of (records, qubits)', arraySource({ data: x })],
    ['an array of (qubits, records)', arraySource({ data: [I1, I2, I3] })]
  ])('%s', async (_, input) => {
    expect(await recordsOf(input)).toEqual({ x, y: null, labels: null })
  })

  test('interleaved', async () => {
    expect((await recordsOf(table({ O: x.flat() }), ['O'], { period: 3 })).x).toEqual(x)
  })

  test('files that could be qubits or further records are asked about', async () => {
    const files = [I1, I2, I3].map((O, i) => table({ O }, `ch${i}.csv`))
    await expect(recordsOf(files)).rejects.toThrow(/--qubit file.*--qubit none/)
    await expect(recordsOf([I1, I2].map((O) => table({ O, logical })))).rejects.toThrow(/--qubit file/)
    expect((await recordsOf(files, ['O'], { qubit: 'file' })).x).toEqual(x)
    expect((await recordsOf(files, ['O'], {}, 3)).x).toEqual(x)
    expect((await recordsOf(files, ['O'], { qubit: null })).x).toEqual(rowsOf([...I1, ...I2, ...I3]))
  })
})

test.each([
  ['wide', table({ I1, Q1, I2, Q2, I3, Q3 })],
  ['long', table({ shot: thrice(numbers), qubit, I: x.flat(), Q: y.flat() })],
  ['arrays I and Q', arraySource({ I: x, Q: y })],
  ['a complex array', arraySource({ data: { re: x, im: y } })],
  ['an array of (records, qubits, IQ)', arraySource({ data: x.map((row, i) => rowsOf(row, y[i])) })],
  [
    'an array of (qubits, records, IQ)',
    arraySource({ data: [rowsOf(I1, Q1), rowsOf(I2, Q2), rowsOf(I3, Q3)] })
  ]
])('I and Q: %s', async (_, input) => {
  expect(await recordsOf(input, ['I', 'Q'])).toEqual({ x, y, labels: null })
})

describe('one qubit gives a record for each row, in order', () => {
  test.each([[[0.5]], [[0, 1, 1, 0]], [times(13, (i) => i / 2 - 3)], [[2, 2, 2, 2, 2, 2, 2, 2, 2]], [I1]])(
    'O, case %#',
    async (O) => {
      expect((await recordsOf(table({ O }))).x).toEqual(rowsOf(O))
    }
  )

  test.each([
    ['I', 'Q'],
    ['x', 'y']
  ])('%s,%s with a constant second column', async (first, second) => {
    const records = await recordsOf(table({ [first]: [0.5, 1.5], [second]: [0.25, 0.25] }), ['I', 'Q'])
    expect(records).toEqual({ x: [[0.5], [1.5]], y: [[0.25], [0.25]], labels: null })
  })

  test.each([
    ['run', (row) => Math.floor(row / N)],
    ['rep', Number],
    ['id', Number]
  ])('beside a column "%s"', async (name, valueAt) => {
    const O = [...I1, ...I2]
    expect((await recordsOf(table({ [name]: times(2 * N, valueAt), O }))).x).toEqual(rowsOf(O))
  })

  test("from the calibration's own columns", async () => {
    const records = await recordsOf(table({ I: I1, Q: Q1, I_rot: I2, Q_rot: Q2 }), ['I_rot', 'Q_rot'])
    expect(records).toEqual({ x: rowsOf(I2), y: rowsOf(Q2), labels: null })
  })
})

describe('missing outcomes keep their place', () => {
  test.each([
    [
      'nan,nan\n1.5,\n3,4\n5,6\n',
      [
        [NaN, NaN],
        [1.5, NaN],
        [3, 4],
        [5, 6]
      ]
    ],
    [
      'O1,O2,O3\n,0,1\n2,3,4\n',
      [
        [NaN, 0, 1],
        [2, 3, 4]
      ]
    ],
    ['O\n""\n1\nNaN\noops\n2\n""\n', [[NaN], [1], [NaN], [NaN], [2], [NaN]]],
    [
      'O1,O2\n1,\n,\n,2\n3,inf\n',
      [
        [1, NaN],
        [NaN, NaN],
        [NaN, 2],
        [3, NaN]
      ]
    ],
    [
      'O1,O2,O3\n1,,2\n3,,4\n',
      [
        [1, NaN, 2],
        [3, NaN, 4]
      ]
    ],
    [
      'O1,O2,O3\n1,2,\n3,4,\n',
      [
        [1, 2, NaN],
        [3, 4, NaN]
      ]
    ],
    [
      'shot,qubit,O\n7,a,1\n7,b,2\n3,b,4\n5,a,5\n',
      [
        [1, 2],
        [NaN, 4],
        [5, NaN]
      ]
    ]
  ])('%j', async (text, expected) => {
    expect((await recordsOf(pasted(text))).x).toEqual(expected)
  })
})

describe('labels', () => {
  test.each([
    ['wide', table({ O1: I1, O2: I2, O3: I3, logical })],
    ['as bit strings', table({ O1: I1, O2: I2, O3: I3, prepared: logical.map((bit) => `${bit}`.repeat(3)) })],
    ['nameless', pasted(textOf(null, rowsOf(I1, I2, I3, logical)))],
    ['long', table({ shot: thrice(numbers), qubit, O: x.flat(), state: thrice(logical) })],
    ['an array', arraySource({ data: x, labels: logical })]
  ])('%s', async (_, input) => {
    expect(await recordsOf(input)).toEqual({ x, y: null, labels: logical })
  })

  test('a mapping stored from records of one state also reads those of the other', async () => {
    const stored = { stateValues: { minus: ['g'], plus: [], third: [] } }
    const labelsOf = async (state) => (await recordsOf(table({ O: [1.5, 2.5], state }), ['O'], stored)).labels
    expect(await labelsOf(['g', 'g'])).toEqual([0, 0])
    expect(await labelsOf(['g', 'e'])).toEqual([0, 1])
    expect(await labelsOf(['g', 'oops'])).toEqual([0, -1])
  })

  test('a missing label does not void its record', async () => {
    const records = await recordsOf(table({ O: [1.5, 2.5, 3.5], state: ['e', '', 'g'] }))
    expect(records).toEqual({ x: [[1.5], [2.5], [3.5]], y: null, labels: [1, -1, 0] })
  })

  test('interleaved, with a herald before each pair of readouts', async () => {
    const file = table({ O: rowsOf(I3, I1, I2, Q3, Q1, Q2).flat() })
    const records = await recordsOf(file, ['O'], {
      period: 6,
      stateValues: { minus: ['1', '2'], plus: ['4', '5'] }
    })
    expect(records.x).toEqual(
      numbers.flatMap((i) => [
        [I1[i], I2[i]],
        [Q1[i], Q2[i]]
      ])
    )
    expect(records.labels).toEqual(times(2 * N, (record) => record % 2))
  })
})

test.each([
  ['a column of text', pasted('O1,O2\n1,low\n3,high\n'), /"O2" holds text/],
  ['a column without its partner', table({ I1, Q1, I2 }), /"I2" has no partner/],
  [
    'files of unequal length',
    [table({ O: I1 }, 'q1.csv'), table({ O: I2.slice(1) }, 'q2.csv')],
    /Expected 100 rows/
  ],
  [
    'files with different labels',
    [table({ O: I1, logical }, 'q1.csv'), table({ O: I2, logical: logical.map(() => 1) }, 'q2.csv')],
    /different state labels/
  ],
  [
    'a qubit twice in a record',
    table({ shot: [0, 0, 0, 1], qubit: [0, 1, 1, 0], O: [1.5, 2.5, 3.5, 4.5] }),
    /line 4 repeats a qubit/
  ],
  [
    'a lost row and no record numbers',
    table({ qubit: qubit.slice(1), O: x.flat().slice(1) }),
    /different numbers of rows/
  ]
])('%s is refused', async (_, input, message) => {
  await expect(recordsOf(input)).rejects.toThrow(message)
})

test.each([
  ['repeated headings', ['I', 'Q'], pasted(textOf('I,Q,I,Q,I,Q', rowsOf(I1, Q1, I2, Q2, I3, Q3)))],
  ['an array for each', ['chA', 'chB'], arraySource({ chB: y, chA: x })],
  [
    'numbered columns',
    ['chA', 'chB'],
    table({ chA_1: I1, chA_2: I2, chA_3: I3, chB_1: Q1, chB_2: Q2, chB_3: Q3 })
  ]
])("I and Q are paired by the calibration's names in %s", async (_, names, input) => {
  expect(await recordsOf(input, names)).toEqual({ x, y, labels: null })
})

test.each([
  ['shot', (row) => row % 20, /--record shot/],
  ['step', (row) => Math.floor(row / 20), /--qubit step/]
])("a sweep's %s column is not taken for records without asking", async (name, valueAt, remedy) => {
  const file = table({ [name]: numbers.map(valueAt), O: I1 })
  await expect(recordsOf(file)).rejects.toThrow(remedy)
  expect((await recordsOf(file, ['O'], { record: null, qubit: null })).x).toEqual(rowsOf(I1))
})

test.each(['shot', 'rep'])('a %s column that starts again for each state makes no records', async (name) => {
  const state = numbers.map((row) => Number(row >= N / 2))
  const file = table({ state, [name]: numbers.map((row) => row % (N / 2)), O: I1 })
  expect(await recordsOf(file)).toEqual({ x: rowsOf(I1), y: null, labels: state })
})

describe('long records', () => {
  const rowsBy = (count, width) => times(count, (record) => simulated(width, record % 2, record))

  test.each([300, 2500])('of %d readouts are told from a few readouts of that many records', async (long) => {
    const [wide, narrow] = [rowsBy(12, long), rowsBy(long, 12)]
    for (const [data, rows] of [
      [wide, wide],
      [rowsOf(...narrow), narrow]
    ]) {
      const { x } = await recordsOf(arraySource({ data }))
      expect(x.length).toBe(rows.length)
      expect(x[1]).toEqual(rows[1])
    }
  })

  test('are read from a long table', async () => {
    const rows = rowsBy(2, 30_000)
    const [record, readout] = [0, 1].map((axis) => rows.flatMap((row, i) => row.map((_, n) => [i, n][axis])))
    expect((await recordsOf(table({ record, readout, O: rows.flat() }))).x).toEqual(rows)
  })
})

describe('records in long form', () => {
  const byQubit = {
    qubit: qubit.toSorted(),
    shot: [...numbers, ...numbers, ...numbers],
    O: [...I1, ...I2, ...I3]
  }
  const rowsAt = (columns, rows) =>
    table(
      Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, rows.map((row) => all[row])]))
    )
  const all = times(3 * N, Number)

  test('keep their order when the first qubit lacks a row', async () => {
    const read = await recordsOf(rowsAt(byQubit, all.toSpliced(5, 1)))
    expect(read.x).toEqual(x.with(5, [NaN, I2[5], I3[5]]))
  })

  test('follow their numbers when the rows are shuffled, with their labels', async () => {
    const labelled = { ...byQubit, state: [...logical, ...logical, ...logical] }
    const shuffled = all.map((row) => (row * 77) % (3 * N))
    expect(await recordsOf(rowsAt(labelled, shuffled), ['O'], { record: 'shot' })).toEqual({
      x,
      y: null,
      labels: logical
    })
  })

  test('follow the rows when all qubits agree on them', async () => {
    const falling = { ...byQubit, shot: byQubit.shot.map((shot) => N - shot) }
    expect((await recordsOf(rowsAt(falling, all), ['O'], { record: 'shot' })).x).toEqual(x)
  })

  test('are not paired by order once a filter has taken different shots of each qubit', async () => {
    const without = (...rows) =>
      table({ qubit: byQubit.qubit, O: byQubit.O, valid: all.map((row) => Number(!rows.includes(row))) })
    const choices = { where: ['valid=1'], signal: [['O']] }
    await expect(recordsOf(without(5, N + 50, 2 * N + 5), ['O'], choices)).rejects.toThrow(
      /keeps different shots/
    )
    await expect(
      importAs(
        'estimation',
        without(5, N + 50, 2 * N + 5),
        { ...choices, joint: true },
        { signalNames: ['O'], calibrations: 1 }
      )
    ).rejects.toThrow(/keeps different shots/)
    expect((await recordsOf(without(5, N + 5, 2 * N + 5), ['O'], choices)).x).toEqual(x.toSpliced(5, 1))
  })
})

test("files of rounds in a shell's order are doubted", async () => {
  const files = times(12, (round) => table({ O: simulated(N, 0, round) }, `round${round + 1}.csv`))
  const warningsOf = async (inputs) =>
    (await importAs('records', inputs, { qubit: 'file' }, { signalNames: ['O'], calibrations: 1 })).warnings
      .map(({ message }) => message)
      .join()
  expect(await warningsOf(files.toSorted((a, b) => (a.name < b.name ? -1 : 1)))).toMatch(
    /alphabetical.*round12.*round2/
  )
  for (const order of [files, files.toReversed()])
    expect(await warningsOf(order)).not.toContain('alphabetical')
})
