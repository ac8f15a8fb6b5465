import { InputError } from '../../../src-core/errors'
import type { Contents } from '../../../src-core/importing/source'
import { LIMITS } from '../limits'
import { isNumeric, tidyLabel, type DecimalMark } from './cells'
import {
  COMMENT,
  guessDecimalMark,
  guessDelimiter,
  splitLine,
  withoutTrailingBlanks,
  type Delimiter,
  type TextOptions
} from './dialect'
import { asciiCompatible, decodeText, wholeLines } from './encoding'
import { findHeader, type Header } from './header'
import { readLongRows } from './long-rows'
import { withSpellingsApart } from './padding'
import { scanPlainLines } from './scan'
import { TableBuilder } from './table-builder'

const LINES_TO_STUDY = 1200
const BYTES_TO_STUDY = 2 ** 18
/** A headerless table wider than this is an array whose rows are long, such as (2, shots). */
const WIDEST_PLAIN_TABLE = 100
/** So is one of very few rows that is wider than this. */
const WIDEST_SHORT_TABLE = 20
const SHORT_TABLE_ROWS = 6
const TRAILING_COMMENT = /\s#(?!N\/A|VALUE|NUM|DIV|REF|NAME\?).*$/
/** The start of a row that a spreadsheet adds under the data. */
const SUMMARY = /^\s*(totals?|sum|mean|average|avg|median|std\w*|min|max)\b/i
const MOST_LINES_IN_A_CELL = 20
const DELIMITER_NAMES: Record<Delimiter, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  ',': 'commas',
  '|': 'bars',
  ' ': 'spaces'
}

interface Line {
  text: string
  /** Where the next line starts, and how many of the file's lines this one took. */
  end: number
  spans: number
  /** The bytes end inside one of its quoted cells. */
  isCut?: boolean
}

/** The line at `start`, with further lines if a quoted cell runs over them. */
function lineAt(bytes: Uint8Array, start: number): Line {
  let first: Line | undefined
  let quotes = 0
  let spans = 1
  for (let at = start; at < bytes.length && spans <= MOST_LINES_IN_A_CELL; at++) {
    if (bytes[at] === 34) quotes++
    if (bytes[at] !== 10 && bytes[at] !== 13) continue
    const text = decodeText(bytes.subarray(start, at))
    if (bytes[at] === 13 && bytes[at + 1] === 10) at++
    const line = { text: spans > 1 ? text.replace(/[\r\n]+/g, ' ') : text, end: at + 1, spans: spans++ }
    if (quotes % 2 === 0 || (!first && !/(^|[,;\t|])\s*"[^"]*(""[^"]*)*$/.test(text))) return line
    first ??= line
  }
  return { ...(first as Line), isCut: spans <= MOST_LINES_IN_A_CELL }
}

function* linesOf(bytes: Uint8Array): Generator<Line> {
  for (let line: Line, at = 0; at < bytes.length; at = line.end) yield (line = lineAt(bytes, at))
}

/** Files joined end to end repeat their header, which is no row of data. */
function repeatsHeader(cells: string[], { headings }: Header, line: number): boolean {
  const own = withoutTrailingBlanks(cells).map(tidyLabel)
  if (own.length !== headings.length || own.every(isNumeric) || !own.every((cell) => headings.includes(cell)))
    return false
  if (own.every((cell, i) => cell === headings[i])) return true
  if (new Set(own).size < own.length) return false
  throw new InputError(
    `line ${line} starts a second table whose columns are in another order. Save each table as a file of its own.`
  )
}

function addIrregularLine(
  table: TableBuilder,
  header: Header,
  text: string,
  line: number,
  delimiter: Delimiter
): void {
  // DOS and some loggers end a file with control characters.
  const cells = splitLine(
    text.replaceAll('\x1a', '').replaceAll('\0', '').replace(TRAILING_COMMENT, ''),
    delimiter
  )
  const filled = withoutTrailingBlanks(cells).length
  // pandas writes "" for the missing value of a lone column.
  const isLoneBlank = cells.length === 1 && text.includes('""')
  if (COMMENT.test(text) || (filled === 0 && !isLoneBlank && cells.length <= 1)) return
  if (filled > 0 && repeatsHeader(cells, header, line)) return
  // With too many cells, or too few between spaces, there is no telling which belongs where.
  const isMisaligned = filled > table.values.length || (delimiter === ' ' && filled < table.values.length)
  const isVoid = isMisaligned || (!table.isText[0] && SUMMARY.test(cells[0] ?? ''))
  if (!isVoid) cells.slice(0, filled).forEach((cell, column) => table.setText(column, cell))
  table.endRow(line, isVoid ? 0 : filled, filled === 0 && !isLoneBlank)
}

/** The first two blocks, since a last line without a line end is a block of its own. */
export function openingOf(blocks: Iterator<Uint8Array>): Uint8Array {
  const parts: Uint8Array[] = []
  for (let next; parts.length < 2 && !(next = blocks.next()).done;) parts.push(next.value.slice())
  const joined = Buffer.concat(parts)
  return new Uint8Array(joined.buffer, joined.byteOffset, joined.length)
}

/** A line of a million shots is judged by its first cells, which are still more than any table may have. */
function startsOf(lines: string[], delimiter: Delimiter): string[] {
  return lines.map((line) =>
    line.length < BYTES_TO_STUDY
      ? line
      : splitLine(line.slice(0, BYTES_TO_STUDY), delimiter)
          .slice(0, LIMITS.namedColumns + 1)
          .join(delimiter)
  )
}

/** What the first lines show of a table. */
export interface TextPlan {
  format: string
  header: Header
  delimiter: Delimiter
  mark: DecimalMark
  /** The byte and the line at which the data begin. */
  start: number
  firstLine: number
  /** A generous guess. */
  rowsAByte: number
  hasLongRows: boolean
}

export function planOf(first: Uint8Array, options: TextOptions): TextPlan {
  if (first.length === 0) throw new InputError('it is empty.')
  const opening: Line[] = []
  for (const line of linesOf(first))
    if (opening.push(line) >= LINES_TO_STUDY || (line.end > BYTES_TO_STUDY && opening.length > 8)) break
  const texts = opening.map(({ text }) => text)
  const delimiter = guessDelimiter(texts, options)
  const header = findHeader(startsOf(texts, delimiter), delimiter)
  const mark = options.decimal ?? guessDecimalMark(header.sample, delimiter)
  const start = opening[header.start - 1]?.end ?? 0
  const isShort = texts.filter((text) => text.trim() !== '' && !COMMENT.test(text)).length <= SHORT_TABLE_ROWS
  const hasLongRows =
    !header.isNamed && header.columns.length > (isShort ? WIDEST_SHORT_TABLE : WIDEST_PLAIN_TABLE)
  if (!hasLongRows && header.columns.length > LIMITS.namedColumns)
    throw new InputError(
      `it has more than ${LIMITS.namedColumns} columns, which is the limit. Save one shot a line.`
    )
  return {
    format: `Text, separated by ${DELIMITER_NAMES[delimiter]}${mark === ',' ? ', with decimal commas' : ''}`,
    ...{ header, delimiter, mark, start, hasLongRows },
    firstLine: 1 + opening.slice(0, header.start).reduce((total, { spans }) => total + spans, 0),
    rowsAByte: (1.1 * (opening.length - header.start)) / (opening[opening.length - 1].end - start)
  }
}

export function rowsIn(bytes: number, { rowsAByte }: TextPlan): number {
  return Math.ceil(bytes * rowsAByte) + 16
}

/** Adds blocks of whole lines to the table, and says which line comes next. A quoted cell may run from one block into another. */
export function addLines(
  table: TableBuilder,
  blocks: Iterable<Uint8Array>,
  firstLine: number,
  { header, delimiter }: TextPlan
): { nextLine: number; endsInQuotes: boolean } {
  const cursor = { line: firstLine }
  /** Returns what must wait for the next block. */
  const add = (bytes: Uint8Array, isLast: boolean): Uint8Array => {
    for (let at = 0; (at = scanPlainLines(bytes, at, cursor, table, delimiter)) < bytes.length;) {
      const { text, end, spans, isCut } = lineAt(bytes, at)
      if (isCut && !isLast) return bytes.slice(at)
      addIrregularLine(table, header, text, cursor.line, delimiter)
      cursor.line += spans
      at = end
    }
    return new Uint8Array(0)
  }
  let rest: Uint8Array = new Uint8Array(0)
  for (const block of blocks)
    rest = add(rest.length > 0 ? new Uint8Array(Buffer.concat([rest, block])) : block, false)
  add(rest, true)
  return { nextLine: cursor.line, endsInQuotes: rest.length > 0 }
}

function* startingWith<T>(first: T, rest: Iterable<T>): Generator<T> {
  yield first
  yield* rest
}

function readBlocks(blocks: Generator<Uint8Array>, size: number, options: TextOptions): Contents {
  const first = openingOf(blocks)
  const plan = planOf(first, options)
  const { format, header, delimiter, mark, start } = plan
  if (plan.hasLongRows) {
    if (size > LIMITS.jsonBytes / 4)
      throw new InputError(
        'it is too large for a table with such long rows. Save one shot a line, or save it as .npy.'
      )
    const lines = Array.from(linesOf(first.subarray(start)), ({ text }) => text)
    for (const block of blocks) for (const { text } of linesOf(block)) lines.push(text)
    return { format, arrays: readLongRows(lines, delimiter, mark) }
  }
  const table = new TableBuilder(header.columns, mark, rowsIn(size, plan))
  addLines(table, startingWith(first.subarray(start), blocks), plan.firstLine, plan)
  const { arrays, lineMap } = table.finish()
  return { format, arrays: arrays.map((array, i) => withSpellingsApart(array, table.widths[i])), lineMap }
}

/** Streams delimited text into columns. `size` is the length of all chunks together. */
export function readDelimited(chunks: Iterable<Uint8Array>, size: number, options: TextOptions): Contents {
  const blocks = wholeLines(asciiCompatible(chunks))
  try {
    return readBlocks(blocks, size, options)
  } finally {
    // This closes a file that is refused before its end.
    blocks.return(undefined)
  }
}
