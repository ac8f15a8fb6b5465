import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { splitUnit } from '../arrays'
import { startOfData, studyBody, type Body } from './body'
import { isBlank, isNumeric, tidyLabel } from './cells'
import { namesInComments } from './comment-names'
import { COMMENT, splitLine, withoutTrailingBlanks, type Delimiter } from './dialect'

export interface Header {
  /** The index of the first line of data. */
  start: number
  columns: { name: string; unit: string; isText: boolean; aliases?: string[] }[]
  isNamed: boolean
  /** The cells of the line that names the columns. */
  headings: string[]
  /** Rows of data from the start of the file. */
  sample: string[][]
}

const UNIT =
  /^(|units?|[([].*[)\]]|[pnuµμmkMG]?(V|A|s|Hz|S|W)|volts?|rad(ian)?s?|deg(ree)?s?|a\.?u\.?|arb.*|counts?|photons?|adc|dBm?|none|-|1|#)$/i

/** pandas names nameless columns 0, 1, 2, …, which would pass for a row of data. */
function isCountingHeader(cells: string[], body: Body): boolean {
  const names = withoutTrailingBlanks(cells).slice(cells[0] === '' ? 1 : 0)
  const hasFractions = body.rows.every((row) => row.some((cell) => /[.,j]/.test(cell)))
  return (
    names.every((cell, i) => cell.trim() === String(i)) &&
    (cells[0] === '' || (hasFractions && names.length > 1))
  )
}

/** The line's cells, if it splits into `width` of them. A header behind # need not use the data's separator. */
function headingsIn(line: string, delimiter: Delimiter, width: number): string[] | null {
  const text = /^#[,;\t]/.test(line) ? line : line.replace(/^\s*(#+|%+|\/\/)\s*(columns?:\s*)?/i, '')
  const readings = [
    splitLine(text, delimiter),
    ...(delimiter === ' ' || COMMENT.test(line)
      ? [
          text.split(/[,;\t]/),
          text.trim().split(/\s{2,}/),
          text.match(/[^\s([]+(\s*[([][^)\]]*[)\]])?/g) ?? []
        ]
      : [])
  ].map((cells) =>
    withoutTrailingBlanks(cells.map((cell) => tidyLabel(delimiter === ' ' ? cell.replace(/,$/, '') : cell)))
  )
  // Columns of unequal length can leave the data narrower than its header.
  return (
    readings.find((cells) => cells.length === width) ??
    (!COMMENT.test(line) && delimiter !== ' ' && readings[0].length > width ? readings[0] : null)
  )
}

function uniqueNames(headings: string[], units: string[]): { name: string; unit: string }[] {
  const split = headings.map(splitUnit)
  const uses = new Map<string, number>()
  for (const { name } of split) uses.set(name, (uses.get(name) ?? 0) + 1)
  const seen = new Map<string, number>()
  return split.map(({ name, unit }, i) => {
    const isShared = (uses.get(name) ?? 0) > 1
    const heading =
      (isShared ? headings[i] : name) || (i === 0 && headings.some(Boolean) ? 'index' : `column${i + 1}`)
    const repeat = (seen.get(heading) ?? 0) + 1
    seen.set(heading, repeat)
    const own = repeat > 1 ? `${heading} (${repeat})` : heading
    return { name: own, unit: unit || (units[i] ?? '').replace(/^[([]|[)\]]$|^(units?|-|none)$/gi, '') }
  })
}

function isUnits(cells: string[]): boolean {
  return cells.every((cell) => UNIT.test(cell.trim()))
}

/** Under a row such as "ground,,excited,", the names "I,Q,I,Q" become "ground I" and so on. */
function withUpperRow(names: string[], upper: string[]): string[] {
  const filled = names.filter(Boolean)
  if (new Set(filled).size === filled.length) return names
  let group = ''
  const joined = names.map(
    (name, i) => name && [...new Set([(group = upper[i] || group), name])].join(' ').trim()
  )
  return new Set(joined.filter(Boolean)).size === filled.length ? joined : names
}

export function findHeader(lines: string[], delimiter: Delimiter): Header {
  const rows = lines.map((line) => (COMMENT.test(line) ? [] : splitLine(line, delimiter)))
  const body = studyBody(rows)
  if (!body) {
    const [first, second] = lines.filter((line) => line.trim() !== '' && !COMMENT.test(line))
    if (second === undefined)
      throw new InputError(
        first === undefined ? 'it is empty: there is no row of data.' : 'it has a header but no row of data.'
      )
    throw new InputError(
      `it holds no numbers: its lines are text such as "${second.slice(0, 60)}". Export the readout values as plain numbers.`
    )
  }
  let start = startOfData(rows, body)
  const isCounting = isCountingHeader(rows[start], body) && !body.looksLikeNames(rows[start - 1] ?? [])
  if (isCounting && start < rows.length - 1) start++
  // Without a header, first rows of missing values still count, or interleaved states would swap.
  const lacksValues = (cells: string[]): boolean =>
    cells.length >= body.width &&
    cells.some(Boolean) &&
    cells.every((cell) => isBlank(cell) || isNumeric(cell))
  while (!isCounting && start > 0 && lacksValues(rows[start - 1]) && !rows[start - 1].every(isNumeric))
    start--

  const above = times(start, (index) => ({
    index,
    cells: headingsIn(lines[index], delimiter, body.width)
  })).flatMap(({ index, cells }) => (cells && !cells.every(isBlank) ? [{ index, cells }] : []))
  // Columns of counts are often named after their states alone, as in "O,0,1".
  const isName = (cell: string, column: number): boolean => !isNumeric(cell) || cell === String(column - 1)
  const inWords = above.filter(
    ({ index, cells }) =>
      !cells.some(isNumeric) || (index === start - 1 && cells.length > 2 && cells.every(isName))
  )
  // Any comment fits a single column, so there a line of its own comes first.
  const ownLines = inWords.filter(({ index }) => body.width > 1 || !COMMENT.test(lines[index]))
  const candidates =
    inWords.length > 0
      ? ownLines.length > 0
        ? ownLines
        : inWords
      : above.filter(({ index }) => !COMMENT.test(lines[index]) && (delimiter !== ' ' || isCounting))
  const cellsAt = (index: number): string[] =>
    splitLine((lines[index] ?? '').replace(/^\s*[#%]\s*/, ''), delimiter).map(tidyLabel)
  const unitsBelow = (index: number): number => {
    const at = lines.findIndex((line, i) => i > index && line.trim() !== '')
    return at >= 0 &&
      at < start &&
      isUnits(cellsAt(at)) &&
      cellsAt(at).some((cell) => !isBlank(cell) && !isNumeric(cell))
      ? at
      : -1
  }
  // Origin writes names, units and comments, in that order.
  const last = candidates.at(-1)
  const heading =
    candidates.findLast(
      ({ index, cells }) =>
        !isUnits(cells) && unitsBelow(index) >= (last?.index ?? 0) - 1 && unitsBelow(index) >= 0
    ) ?? (last && isUnits(last.cells) ? (candidates.at(-2) ?? last) : last)
  const unitsAt = heading ? unitsBelow(heading.index) : -1
  const units = unitsAt >= 0 ? cellsAt(unitsAt) : []
  const hasOwnRow = heading && !COMMENT.test(lines[heading.index])
  const described = hasOwnRow ? null : namesInComments(lines.slice(0, start), body.width)
  // Unreadable rows right under the header are data, and are counted as skipped.
  if (last) start = Math.max(last.index, unitsAt) + 1

  const headings =
    described?.names ??
    heading?.cells ??
    namesOneShort(lines.slice(0, start), delimiter, body) ??
    times(body.width, () => '')
  const names = heading && !described ? withUpperRow(headings, cellsAt(heading.index - 1)) : headings
  return {
    start,
    columns: uniqueNames(names, described?.units ?? units).map((column, i) => ({
      ...column,
      // Saved mappings may know these columns by their places.
      aliases: described ? [...(described.aliases?.slice(i, i + 1) ?? []), `column${i + 1}`] : undefined,
      isText: body.isText[i] ?? false
    })),
    isNamed: headings.some(Boolean),
    headings,
    sample: body.rows
  }
}

/** R leaves its column of row numbers out of the header. Any other misfit between header and data is refused. */
function namesOneShort(above: string[], delimiter: Delimiter, body: Body): string[] | null {
  const line = above.findLast((each) => each.trim() !== '')
  const cells =
    line === undefined || COMMENT.test(line) ? [] : withoutTrailingBlanks(splitLine(line, delimiter))
  if (cells.length < 2 || cells.some(isNumeric)) return null
  const counts = body.rows.every((row, i) => i === 0 || Number(row[0]) > Number(body.rows[i - 1][0]))
  if (cells.length === body.width - 1 && counts) return ['', ...cells.map((cell) => cell.trim())]
  if (delimiter !== ',' || body.rows.some((row) => row.some((cell) => cell.includes('.')))) return null
  throw new InputError(
    `its header has ${cells.length} columns but its rows have ${body.width}. Decimal commas need quotes or another separator; save it with semicolons or decimal points.`
  )
}
