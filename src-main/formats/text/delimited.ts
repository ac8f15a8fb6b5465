import type { Contents } from '../../../src-core/data/source'
import { InputError } from '../../../src-core/errors'
import { toFloats } from '../arrays'
import { LIMITS } from '../limits'
import { isMissing, parseCell, type DecimalMark } from './cells'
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
import { findHeader } from './header'
import { scanPlainLines } from './scan'
import { TableBuilder } from './table-builder'

const LINES_TO_STUDY = 1200
const BYTES_TO_STUDY = 2 ** 18
/** A headerless table wider than this is an array whose rows are long, such as (2, shots). */
const WIDEST_PLAIN_TABLE = 100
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
}

/** The line at `start`, with further lines if a quoted cell runs over them. */
function lineAt(bytes: Uint8Array, start: number): Line {
  let first: Line | undefined
  let quotes = 0
  for (let at = start, spans = 1; at < bytes.length && spans <= MOST_LINES_IN_A_CELL; at++) {
    if (bytes[at] === 34) quotes++
    if (bytes[at] !== 10 && bytes[at] !== 13) continue
    const text = decodeText(bytes.subarray(start, at))
    if (bytes[at] === 13 && bytes[at + 1] === 10) at++
    const line = { text: spans > 1 ? text.replace(/[\r\n]+/g, ' ') : text, end: at + 1, spans: spans++ }
    if (quotes % 2 === 0 || (!first && !/(^|[,;\t|])\s*"[^"]*(""[^"]*)*$/.test(text))) return line
    first ??= line
  }
  return first as Line
}

function* linesOf(bytes: Uint8Array): Generator<Line> {
  for (let line: Line, at = 0; at < bytes.length; at = line.end) yield (line = lineAt(bytes, at))
}

function addIrregularLine(table: TableBuilder, text: string, line: number, delimiter: Delimiter): void {
  // DOS and some loggers end a file with control characters.
  const cells = splitLine(text.replaceAll('\x1a', '').replace(/\s#.*$/, ''), delimiter)
  const filled = withoutTrailingBlanks(cells).length
  if (COMMENT.test(text) || (filled === 0 && !text.includes('""') && cells.length <= 1)) return
  // With too many cells, or too few between spaces, there is no telling which belongs where.
  const isMisaligned = filled > table.values.length || (delimiter === ' ' && filled < table.values.length)
  if (!isMisaligned) cells.slice(0, filled).forEach((cell, column) => table.setText(column, cell))
  table.endRow(line, isMisaligned ? 0 : filled, filled === 0)
}

function readMatrix(lines: string[], delimiter: Delimiter, mark: DecimalMark): Contents['arrays'] {
  const rows = lines
    .filter((line) => line.trim() !== '' && !COMMENT.test(line))
    .map((line) => withoutTrailingBlanks(splitLine(line, delimiter)))
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0)
  const cells = rows.flatMap((row) => Array.from({ length: width }, (_, i) => parseCell(row[i] ?? '', mark)))
  const part = (index: number): Float64Array =>
    toFloats(
      cells.map((cell) =>
        Array.isArray(cell) ? cell[index] : cell === null || isMissing(cell) ? NaN : index ? 0 : cell
      )
    )
  return [
    {
      name: 'data',
      shape: [rows.length, width],
      values: part(0),
      imaginary: cells.some(Array.isArray) ? part(1) : undefined
    }
  ]
}

/** Streams delimited text into columns. `size` is the length of all chunks together. */
export function readDelimited(chunks: Iterable<Uint8Array>, size: number, options: TextOptions): Contents {
  const blocks = wholeLines(asciiCompatible(chunks))
  const first = blocks.next().value as Uint8Array | undefined
  if (!first) throw new InputError('it is empty.')
  const opening: Line[] = []
  for (const line of linesOf(first))
    if (opening.push(line) >= LINES_TO_STUDY || (line.end > BYTES_TO_STUDY && opening.length > 8)) break
  const texts = opening.map(({ text }) => text)
  const delimiter = guessDelimiter(texts, options)
  const header = findHeader(texts, delimiter)
  const mark = options.decimal ?? guessDecimalMark(header.sample, delimiter)
  const format = `Text, separated by ${DELIMITER_NAMES[delimiter]}${mark === ',' ? ', with decimal commas' : ''}`
  const start = opening[header.start - 1]?.end ?? 0

  if (!header.isNamed && header.columns.length > WIDEST_PLAIN_TABLE) {
    if (size > LIMITS.jsonBytes / 4)
      throw new InputError(
        'it is too large for a table with such long rows. Save one shot a line, or save it as .npy.'
      )
    const lines = [first.subarray(start), ...blocks].flatMap((block) =>
      [...linesOf(block)].map(({ text }) => text)
    )
    return { format, arrays: readMatrix(lines, delimiter, mark) }
  }
  if (header.columns.length > LIMITS.namedColumns)
    throw new InputError(
      `it has ${header.columns.length} columns, and the limit is ${LIMITS.namedColumns}. Save one shot a line.`
    )

  const bytesALine = (opening[opening.length - 1].end - start) / (opening.length - header.start)
  const table = new TableBuilder(header.columns, mark, Math.ceil((1.1 * size) / bytesALine) + 16)
  const cursor = { line: 1 + opening.slice(0, header.start).reduce((total, { spans }) => total + spans, 0) }
  const readBlock = (bytes: Uint8Array, from: number): void => {
    for (let at = from; (at = scanPlainLines(bytes, at, cursor, table, delimiter)) < bytes.length;) {
      const { text, end, spans } = lineAt(bytes, at)
      addIrregularLine(table, text, cursor.line, delimiter)
      cursor.line += spans
      at = end
    }
  }
  readBlock(first, start)
  for (const block of blocks) readBlock(block, 0)
  return { format, ...table.finish() }
}
