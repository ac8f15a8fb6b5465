import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { readSource } from '../../../src-main/formats/read-source'
import { readDelimited } from '../../../src-main/formats/text/delimited'
import { divide, join, readSection } from '../../../src-main/formats/text/sections'
import { scratchFolder } from '../../support/cli'

const at = scratchFolder()

function inSections(path, count) {
  const division = divide(path, statSync(path).size, {}, count)
  const parts = division && times(count, (index) => readSection(division, index))
  return parts?.every(Boolean) ? join(division, parts) : null
}

const plain = ({ format, arrays, lineMap }) => ({
  format,
  lineMap,
  arrays: arrays.map(({ values, imaginary, ...rest }) => ({
    ...rest,
    values: values.join(),
    imaginary: imaginary?.join()
  }))
})

/** A table whose later rows may be shorter than the first, and bring new labels, gaps and complex numbers. */
function randomTable(random) {
  const pick = (...choices) => choices[random.below(choices.length)]
  const [separator, end, rows] = [pick(',', ';', '\t', ' '), pick('\n', '\r\n'), 1500 + random.below(1500)]
  const [hasWords, turnsComplex, shrinks, isUntidy] = times(4, () => random.uniform() < 0.4)
  const lines = times(rows, (row) => {
    const isLate = row > 1300
    if (isLate && isUntidy && random.uniform() < 0.02)
      return pick('', '# a note', `x${separator}1${separator}0`, separator.repeat(2))
    const number = () => random.normal().toFixed(isLate && shrinks ? 1 : 1 + random.below(17))
    const label = hasWords ? pick('g', 'e', isLate ? `level${Math.floor(row / 300)}` : 'e') : random.below(2)
    return [isLate && turnsComplex && row % 500 < 9 ? '1+2j' : number(), number(), label].join(separator)
  })
  const head = [...pick([], ['# taken on Monday']), ['I', 'Q', 'state'].join(separator)]
  return pick('', '\uFEFF') + [...head, ...lines].join(end) + pick('', end, end + separator.repeat(2) + end)
}

test.each(times(25, Number))('sections join to what one pass reads, seed %i', async (seed) => {
  const random = new Random(seed)
  const path = at('table.csv', randomTable(random))
  expect(plain(inSections(path, 2 + random.below(7)))).toEqual(plain(await readSource({ path })))
})

test('UTF-16 and lines that end in a bare return are left to one pass', () => {
  const lines = ['O,state', ...times(200, (row) => `${row / 7},${row % 2}`)]
  expect(inSections(at('old-mac.csv', lines.join('\r')), 2)).toBeNull()
  expect(inSections(at('wide.csv', Buffer.from(`\uFEFF${lines.join('\n')}`, 'utf16le')), 2)).toBeNull()
})

test('a quoted cell of several lines stays whole wherever a block or a section ends', () => {
  const text = `O,note,state\n${times(300, (row) => `${row / 8},"first\nsecond\nthird",${row % 2}\n`).join('')}`
  const bytes = Buffer.from(text)
  const whole = readDelimited([bytes], bytes.length, {})
  expect([...whole.arrays[0].values]).toEqual(times(300, (row) => row / 8))
  const chunks = [bytes.subarray(0, 3000), bytes.subarray(3000, 6000)]
  for (let from = 6000; from < bytes.length; from += 7) chunks.push(bytes.subarray(from, from + 7))
  expect(plain(readDelimited(chunks, bytes.length, {}))).toEqual(plain(whole))
  const divided = times(7, (i) => inSections(at('notes.csv', text), 2 + i))
  expect(divided).toContain(null)
  for (const joined of divided.filter(Boolean)) expect(plain(joined)).toEqual(plain(whole))
})
