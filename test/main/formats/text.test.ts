import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { fingerprint, readSource } from '../../../src-main/formats/read-source'
import { readDelimited } from '../../../src-main/formats/text/delimited'
import { scratchFolder } from '../../support/cli'
import {
  importCalibration,
  importStates,
  pasted,
  rowsOf,
  simulated,
  statesOf,
  textOf
} from '../../support/import'

const at = scratchFolder()
const [Ig, Qg, Ie, Qe] = [-2, 1, 2, 5].map((mean, seed) => simulated(60, mean, seed))
const SHOTS = { minus: [Ig, Qg], plus: [Ie, Qe] }
const ROWS = rowsOf(
  [...Ig, ...Ie],
  [...Qg, ...Qe],
  times(120, (row) => (row < 60 ? 0 : 1))
)

const centres = times(40, (bin) => bin / 4 - 4.875)
const [minusCounts, plusCounts] = [-2, 2].map((mean) =>
  centres.map((x) => Math.round(2000 * Math.exp(-((x - mean) ** 2) / 2)))
)
const widths = centres.map(() => 0.25)

const CLEAN = [
  ['shots', textOf('I,Q,state', ROWS), SHOTS],
  [
    'histogram',
    textOf('bin,dark,bright', rowsOf(centres, minusCounts, plusCounts)),
    { minus: [centres, widths, minusCounts], plus: [centres, widths, plusCounts] }
  ]
]

const eachLine = (change) => (text) => text.replace(/^.+$/gm, change)
const eachCell = (change) => (text) => text.replace(/[^,\n]+/g, change)
const eachNumber = (change) => (text) => text.replace(/-?[\d.]+/g, (cell) => change(Number(cell)))
const underHeader = (line) => (text) => text.replace('\n', `\n${line}\n`)
const separatedBy = (separator) => (text) => text.replaceAll(',', separator)
const decimalCommas = (separator) => (text) => separatedBy(separator)(text).replaceAll('.', ',')
const utf16 = (text) => Buffer.from(text, 'utf16le')

const WAYS_TO_SAVE = {
  'as it is': (text) => text,
  semicolons: separatedBy(';'),
  tabs: separatedBy('\t'),
  bars: separatedBy('|'),
  'runs of spaces': eachLine((line) => `  ${line.replaceAll(',', '    ')}`),
  'spaces after commas': separatedBy(', '),
  'semicolons and decimal commas': decimalCommas(';'),
  'tabs and decimal commas': decimalCommas('\t'),
  'spaces and decimal commas': decimalCommas(' '),
  'quoted decimal commas': eachCell((cell) => `"${cell.replace('.', ',')}"`),
  'every cell quoted': eachCell('"$&"'),
  'a sep= line': (text) => `sep=;\n${separatedBy(';')(text)}`,
  'trailing separators': eachLine('$&,'),
  'empty columns on both sides': eachLine(',$&,,'),
  'blank rows': eachLine('$&\n'),
  'rows of separators at the end': (text) => `${text},,\n,,,\n`,
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'doubled Windows line ends': (text) => text.replaceAll('\n', '\r\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'an end-of-file character': (text) => `${text}\x1a`,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${separatedBy('\t')(text)}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Windows-1252': (text) => Buffer.from(`Mesures r\xe9alis\xe9es \x96 20 \xb5s\n${text}`, 'latin1'),
  capitals: (text) => text.toUpperCase(),
  'a title': (text) => `Readout of qubit 3, 2024-05-01\n\n${text}`,
  'a title padded with separators': (text) => `Run 7,,\n,,\n${text}`,
  'settings above': (text) => `gain,20,dB\nshots,120,each\n1,2,3\n${text}`,
  '# comments': (text) => `# gain = 20\n# 1,2,3\n${text}# end\n`,
  '% comments': (text) => `% gain = 20\n${text}`,
  'the header behind #': (text) => `# ${separatedBy(' ')(text)}`,
  'a row of units': underHeader('mV,mV,'),
  'units and comments, as Origin writes them': underHeader('mV,mV,\nfirst run,first run,by pulse'),
  'an unnamed index, as pandas writes it': (text) =>
    text
      .split('\n')
      .map((line, i) => line && `${i ? i - 1 : ''},${line}`)
      .join('\n'),
  'row names without a heading, as R writes them': (text) =>
    text
      .split('\n')
      .map((line, i) => (line && i ? `"${i}",${line}` : line))
      .join('\n'),
  'the header repeated': (text) => text.replace(/^(.*\n)(.*\n){30}/, '$&$1'),
  'scientific notation, as np.savetxt writes it': eachNumber((value) => value.toExponential(18)),
  'Fortran exponents': eachNumber((value) => value.toExponential(6).replace('e', 'D')),
  'plus signs': eachNumber((value) => (value > 0 ? `+${value}` : value)),
  'typographic minus signs': (text) => text.replaceAll('-', '−'),
  'negatives in brackets': eachNumber((value) => (value < 0 ? `(${-value})` : value)),
  'thousands separators': eachNumber(
    (value) => `"${value.toLocaleString('en', { maximumFractionDigits: 4 })}"`
  ),
  'full-width digits': (text) => text.replaceAll('1', '１'),
  'a code fence': (text) => `\`\`\`csv\n${text}\`\`\`\n`
}

describe.each(CLEAN)('a CSV of %s gives the same values', (_, text, expected) => {
  test.each(Object.entries(WAYS_TO_SAVE))('saved with %s', async (_, save) => {
    const { payload, omissions } = await importCalibration(at('saved.csv', save(text)))
    expect(payload.sets.map(statesOf)).toEqual([expected])
    expect(omissions.skipped).toBe(0)
  })
})

describe('headers', () => {
  const complex = (format) => Ig.map((_, i) => [format(Ig[i], Qg[i]), format(Ie[i], Qe[i])])
  const signed = (value) => (value < 0 ? `${value}` : `+${value}`)
  const wide = rowsOf(Ig, Qg, Ie, Qe)

  test.each([
    ['none', textOf(null, ROWS)],
    ['a title as wide as the table', textOf('Qubit number 3', ROWS, ' ')],
    [
      'printed tuples',
      textOf(
        null,
        ROWS.map((row) => [`(${row.join(', ')})`])
      )
    ],
    ['single quotes', textOf("'I','Q','state'", ROWS)],
    ['opaque names', textOf('x_1,x_2,y', ROWS)],
    ["pandas' column numbers", textOf('0,1,2', ROWS)],
    [
      'a row number and a trailing comma',
      textOf(
        null,
        ROWS.map((row, i) => [i + 1, ...row, ''])
      )
    ],
    ['names with spaces between spaces', textOf('I (mV)  Q (mV)  prepared state', ROWS, '  ')],
    ['np.savetxt with two header lines', textOf('# Run 5\n# I (V), Q (V), state', ROWS, ' ')],
    ['two levels', textOf('ground,,excited,\nI,Q,I,Q', wide)],
    ['a line break in a name', textOf('"I\n(mV)","Q\n(mV)",state', ROWS)],
    [
      'a text column of times',
      textOf(
        'time,I,Q,state',
        ROWS.map((row, i) => [`2024-05-01 10:00:00.${i}`, ...row])
      )
    ],
    [
      'NumPy complex numbers',
      textOf(
        '# g e',
        complex((re, im) => ` (${re.toExponential(18)}${signed(im)}j)`),
        ' '
      )
    ],
    [
      'MATLAB complex numbers',
      textOf(
        null,
        complex((re, im) => `${re}${signed(im)}i`)
      )
    ],
    [
      'Julia complex numbers',
      textOf(
        null,
        complex((re, im) => `${re} ${im < 0 ? '-' : '+'} ${Math.abs(im)}im`),
        '\t'
      )
    ],
    [
      'one line for each column',
      textOf(null, [
        ['Ig', ...Ig],
        ['Qg', ...Qg],
        ['Ie', ...Ie],
        ['Qe', ...Qe]
      ])
    ]
  ])('%s', async (_, text) => {
    expect(await importStates(pasted(text))).toEqual(SHOTS)
  })

  test('a (2, shots) array has one line for each state', async () => {
    expect(await importStates(pasted(textOf(null, [Ig, Ie], ' ')))).toEqual({ minus: [Ig], plus: [Ie] })
  })

  test.each(['I (µV),Q (µV),state', 'I [µV],Q [µV],state', 'I,Q,state\nµV,µV,'])(
    '%j gives the unit',
    async (header) => {
      const file = at('units.csv', Buffer.from(textOf(header, ROWS), 'latin1'))
      expect((await importCalibration(file)).signal).toEqual({ names: ['I', 'Q'], unit: 'µV' })
    }
  )
})

describe('numbers', () => {
  const column = async (cells, options = {}) => [
    ...(await readSource(pasted(textOf('O', rowsOf(cells))), options)).arrays[0].values
  ]

  test('every spelling of a double reads as exactly that double', async () => {
    const scaled = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -70, max: 70 }))
    const values = fc.sample(scaled, { seed: 1, numRuns: 1000 }).map(([value, power]) => value * 10 ** power)
    const noisy = simulated(4000, 0, 1).map((value, i) => (value / 7) * 10 ** ((i % 25) - 14))
    const cells = [...values, ...noisy].flatMap((value) => [
      String(value),
      value.toExponential(18),
      value.toPrecision(9),
      value.toFixed(20)
    ])
    expect(await column(cells)).toEqual(cells.map(Number))
  })

  test('a lone column with decimal commas is one column', async () => {
    expect(await column(['1,5', '-0,25', '12,125'])).toEqual([1.5, -0.25, 12.125])
  })

  test('"1,234" is asked about, and the option settles it', async () => {
    const cells = ['"1,234"', '"2,500"', '"7,125"']
    await expect(column(cells)).rejects.toMatchObject({
      message: expect.not.stringContaining('--'),
      hint: { decimal: null }
    })
    expect(await column(cells, { decimal: ',' })).toEqual([1.234, 2.5, 7.125])
    expect(await column(cells, { decimal: '.' })).toEqual([1234, 2500, 7125])
  })

  test('unquoted decimal commas between commas are refused', async () => {
    await expect(readSource(pasted(CLEAN[0][1].replaceAll('.', ',')))).rejects.toThrow(/Decimal commas/)
  })

  test('a second table with its columns in another order is refused', async () => {
    await expect(readSource(pasted(textOf('I,Q,state', ROWS) + textOf('Q,I,state', ROWS)))).rejects.toThrow(
      /line 122 starts a second table/
    )
  })
})

describe('reading in chunks', () => {
  test('the values and line numbers do not depend on where the chunks end', () => {
    const rows = times(3000, (row) => (row % 701 === 700 ? [] : [row / 8, ['dark', 'bright'][row % 2]]))
    const bytes = Buffer.from(textOf('O,state', rows).replaceAll('\n', '\r\n'))
    const whole = readDelimited([bytes], bytes.length, {})
    expect([...whole.arrays[0].values]).toEqual(rows.flatMap((row) => row.slice(0, 1)))
    for (const size of [1000, 1001, 4099]) {
      const chunks = times(Math.ceil(bytes.length / size), (i) => bytes.subarray(i * size, (i + 1) * size))
      expect(readDelimited(chunks, bytes.length, {})).toEqual(whole)
    }
  })

  test('a table grows when its later lines are shorter than its first', async () => {
    const cells = times(20_000, (row) => (row < 1500 ? `${row}.000000000000000` : row))
    const { arrays } = await readSource(pasted(textOf('O', rowsOf(cells))))
    expect([...arrays[0].values]).toEqual(times(20_000, Number))
  })

  test('a file and the same text pasted have one fingerprint', () => {
    const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'
    expect(fingerprint({ path: at('abc.txt', 'abc') })).toEqual({ bytes: 3, sha256 })
    expect(fingerprint(pasted('abc'))).toEqual({ bytes: 3, sha256 })
  })
})
