import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { splitUnit } from '../arrays'
import { isBlank, isNumeric, tidyLabel } from './cells'
import { COMMENT, splitLine, withoutTrailingBlanks, type Delimiter } from './dialect'

export interface Header {
  /** The index of the first line of data. */
  start: number
  columns: { name: string; unit: string; isText: boolean }[]
  isNamed: boolean
  /** The cells of the line that names the columns. */
  headings: string[]
  /** Rows of data from the start of the file. */
  sample: string[][]
}

const UNIT =
  /^(|units?|[([].*[)\]]|[pnuµμmkMG]?(V|A|s|Hz|S|W)|volts?|rad(ian)?s?|deg(ree)?s?|a\.?u\.?|arb.*|counts?|photons?|adc|dBm?|none|-|1|#)$/i

const MOST_SETTINGS = 60

interface Body {
  width: number
  isText: boolean[]
  looksLikeData(cells: string[]): boolean
  looksLikeNames(cells: string[]): boolean
  rows: string[][]
}

/** Learns the columns from the later lines, where titles and headers cannot be. */
function studyBody(rows: string[][]): Body | null {
  const withNumbers = rows.filter((cells) => cells.some(isNumeric))
  const later = withNumbers.slice(Math.min(60, withNumbers.length >> 1))
  if (later.length === 0) return null
  const widths = later.map((cells) => withoutTrailingBlanks(cells).length).sort((a, b) => a - b)
  const width = widths[Math.floor(widths.length * 0.9)]
  const judged = later.filter((_, i) => i % Math.ceil((later.length * width) / 6000) === 0)
  const texts = times(width, (column) =>
    judged.map((cells) => cells[column] ?? '').filter((cell) => !isBlank(cell))
  )
  const isText = texts.map((cells) => cells.filter(isNumeric).length < cells.length / 2)
  const numeric = times(width, (column) => column).filter((column) => !isText[column])
  const looksLikeData = (cells: string[]): boolean => {
    const filled = withoutTrailingBlanks(cells).length
    // A setting above the table, such as "shots,1000", has a longer word than the labels below it.
    const isSetting =
      isText[0] && new Set(texts[0]).size <= 4 && cells[0].length > 7 && !texts[0].includes(cells[0])
    const isWhole = filled <= width && (filled >= widths[0] || (cells.length >= width && filled > 1))
    return (
      isWhole &&
      !isSetting &&
      numeric.some((column) => isNumeric(cells[column] ?? '')) &&
      numeric.every((column) => isBlank(cells[column] ?? '') || isNumeric(cells[column]))
    )
  }
  const looksLikeNames = (cells: string[]): boolean => {
    const names = withoutTrailingBlanks(cells).filter((cell, column) => column > 0 || cell !== '')
    return (
      withoutTrailingBlanks(cells).length === width &&
      new Set(names).size === names.length &&
      names.every((name) => !isBlank(name) && !isNumeric(name)) &&
      !texts.some((labels, column) => isText[column] && labels.includes(cells[column]))
    )
  }
  return { width, isText, looksLikeData, looksLikeNames, rows: judged }
}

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

/** Settings above the header, such as "shots,2000", can pass for rows of data. The table starts after them. */
function startOfData(rows: string[][], body: Body): number {
  const isData = (cells: string[]): boolean => cells.length > 0 && body.looksLikeData(cells)
  const first = rows.findIndex(isData)
  if (first < 0)
    throw new InputError('its rows do not line up in columns. Check the separator (--delimiter).')
  const names = rows.findLastIndex(
    (cells, i) => i > first && i < first + MOST_SETTINGS && body.looksLikeNames(cells)
  )
  const [before, after] = [rows.slice(0, names), rows.slice(names)].map((part) => part.filter(isData))
  const hasFractions = (table: string[][]): boolean => table.some((cells) => /[.,]/.test(cells[0]))
  const isLikeTheRest = (cells: string[]): boolean =>
    body.isText[0]
      ? body.rows.some(([label]) => label === cells[0])
      : rows.slice(0, first).some(body.looksLikeNames) ||
        (body.width === 1 && (hasFractions([cells]) || !hasFractions(after)))
  const areSettings = names >= 0 && after.length > 4 * before.length && !before.some(isLikeTheRest)
  return areSettings ? rows.indexOf(after[0]) : first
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
  const candidates =
    inWords.length > 0
      ? inWords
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
  // Unreadable rows right under the header are data, and are counted as skipped.
  if (last) start = Math.max(last.index, unitsAt) + 1

  const headings =
    heading?.cells ?? namesOneShort(lines.slice(0, start), delimiter, body) ?? times(body.width, () => '')
  const names = heading ? withUpperRow(headings, cellsAt(heading.index - 1)) : headings
  return {
    start,
    columns: uniqueNames(names, units).map((column, i) => ({
      ...column,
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
