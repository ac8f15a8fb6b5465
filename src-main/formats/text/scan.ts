import { fromDigits, LARGEST_EXPONENT } from './decimal'
import type { Delimiter } from './dialect'
import type { TableBuilder } from './table-builder'

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, OPEN, CLOSE] = [9, 10, 13, 32, 34, 40, 41]
const [HASH, PERCENT, SLASH, PLUS, MINUS, ZERO] = [35, 37, 47, 43, 45, 48]
const [LETTER_E, LETTER_I, LETTER_J] = [101, 105, 106]
const EXACT_DIGITS = 15
/** A function that is called many times is compiled better than one long loop. */
const LINES_A_CALL = 256

/** The number that four digits spell, given as the bytes of one little-endian word. */
function fourDigits(digits: number): number {
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff
  return Math.imul(pairs, 0x640001) >>> 16
}

/**
 * Stores the plain number at `at` in `values[row]`, and returns where it ends; −1 if there is none.
 * `words` shows the same memory as `bytes`.
 */
function scanNumber(
  bytes: Uint8Array,
  words: DataView,
  at: number,
  mark: number,
  values: Float64Array,
  row: number
): number {
  let byte = bytes[at]
  const sign = 1 - 2 * Number(byte === MINUS)
  at += Number(byte === MINUS) | Number(byte === PLUS)
  const start = at
  let head = 0
  let tail = 0
  let tailLength = 0
  let exponent = 0
  for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10 && at < start + EXACT_DIGITS; byte = bytes[++at])
    head = head * 10 + (byte - ZERO)
  for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at], tailLength++) tail = tail * 10 + (byte - ZERO)
  const wholeDigits = at - start
  if (byte === mark) {
    const fraction = ++at
    const headEnd = start + EXACT_DIGITS + 1
    for (const last = Math.min(headEnd, bytes.length) - 4; at <= last; at += 4) {
      const digits = words.getInt32(at, true) ^ 0x30303030
      const others = ((digits + 0x76767676) | digits) & 0x80808080
      if (others === 0) {
        head = head * 10_000 + fourDigits(digits)
        continue
      }
      // The last few digits go at once, since a loop over them would end where the processor cannot foresee.
      const count = (31 - Math.clz32(others & -others)) >> 3
      head =
        head * (((count & 1) * 9 + 1) * ((count >> 1) * 99 + 1)) +
        fourDigits((digits << 8) << (24 - 8 * count))
      at += count
      break
    }
    for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10 && at < headEnd; byte = bytes[++at])
      head = head * 10 + (byte - ZERO)
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at], tailLength++) tail = tail * 10 + (byte - ZERO)
    exponent = fraction - at
  }
  if (wholeDigits - exponent === 0 || tailLength > EXACT_DIGITS) return -1
  if ((byte | 32) === LETTER_E) {
    byte = bytes[++at]
    const direction = byte === MINUS ? -1 : 1
    if (byte === MINUS || byte === PLUS) byte = bytes[++at]
    const powerStart = at
    let power = 0
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = power * 10 + (byte - ZERO)
    exponent += direction * power
    if (at === powerStart || Math.abs(exponent) > LARGEST_EXPONENT) return -1
  }
  values[row] = sign * fromDigits(head, tail, tailLength, exponent)
  return at
}

/** Notes the width of a number such as 01. */
function notePadding(bytes: Uint8Array, at: number, table: TableBuilder, column: number, row: number): void {
  let end = at + 1
  while ((bytes[end] - ZERO) >>> 0 < 10) end++
  if (end > at + 1 && end - at <= EXACT_DIGITS) table.setWidth(column, row, end - at)
}

/** As `scanNumber`, for a complex number such as 1+2i or (1-2j). */
function scanComplex(
  bytes: Uint8Array,
  words: DataView,
  at: number,
  mark: number,
  table: TableBuilder,
  column: number
): number {
  const isBracketed = bytes[at] === OPEN
  at = scanNumber(bytes, words, isBracketed ? at + 1 : at, mark, table.values[column], table.rows)
  const imaginary = table.imaginary[column]
  if (!imaginary || at < 0 || (bytes[at] !== PLUS && bytes[at] !== MINUS)) return -1
  at = scanNumber(bytes, words, at, mark, imaginary, table.rows)
  if (at < 0 || (bytes[at] !== LETTER_I && bytes[at] !== LETTER_J)) return -1
  return !isBracketed ? at + 1 : bytes[at + 1] === CLOSE ? at + 2 : -1
}

/** The same for a label, which ends at `separator`. What could start a comment is left alone. */
function scanLabel(
  bytes: Uint8Array,
  at: number,
  separator: number,
  table: TableBuilder,
  column: number
): number {
  const start = at
  let hash = 0
  for (let byte = bytes[at]; byte >= SPACE && byte !== separator && byte !== QUOTE; byte = bytes[++at]) {
    if (byte === HASH) return -1
    hash = (Math.imul(hash, 31) + byte) & 0x3fffffff
  }
  if (at === start || bytes[start] === PERCENT || bytes[start] === SLASH) return -1
  table.setLabel(column, bytes, start, at, hash)
  return at
}

/** Reads the lines that hold only bare numbers, a separator between each two, and returns where the first other one starts. */
function scanBareNumbers(
  bytes: Uint8Array,
  words: DataView,
  at: number,
  mark: number,
  separator: number,
  cursor: { line: number },
  table: TableBuilder
): number {
  const { values, rows: first } = table
  const last = values.length - 1
  const end = Math.min(values[0].length, first + LINES_A_CALL)
  let row = first
  lines: for (; row < end && at < bytes.length; row++) {
    let next = at - 1
    for (let column = 0; column <= last; column++) {
      const digit = bytes[++next] - ZERO
      const after = digit >>> 0 < 10 ? bytes[next + 1] : 0
      if (after === separator || after === LINE_FEED) {
        values[column][row] = digit
        next++
      } else {
        if (digit === 0 && after >= ZERO) notePadding(bytes, next, table, column, row)
        next = scanNumber(bytes, words, next, mark, values[column], row)
      }
      if (next < 0 || (column < last && bytes[next] !== separator)) break lines
    }
    if (bytes[next] === RETURN) next++
    if (bytes[next] !== LINE_FEED) break
    at = next + 1
  }
  table.endRows(cursor.line, row - first)
  cursor.line += row - first
  return at
}

/**
 * Reads lines of plain numbers and labels straight from the bytes, several times faster than
 * splitting strings. It stops at the first line that is anything else and returns where that starts,
 * so PapaParse and the cell parser keep the last word on every irregular line.
 * `bytes` must end with a line end. `cursor.line` is kept up to date.
 */
export function scanPlainLines(
  bytes: Uint8Array,
  from: number,
  cursor: { line: number },
  table: TableBuilder,
  delimiter: Delimiter
): number {
  const separator = delimiter.charCodeAt(0)
  const isSpaced = delimiter === ' '
  const mark = table.mark.charCodeAt(0) === separator ? -1 : table.mark.charCodeAt(0)
  const width = table.values.length
  const { isText, imaginary } = table
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let at = from
  let mayBeBare = !isText.includes(true) && !imaginary.some(Boolean)
  while (at < bytes.length) {
    const lineStart = at
    if (mayBeBare) {
      at = scanBareNumbers(bytes, words, at, mark, separator, cursor, table)
      mayBeBare = at > lineStart
      continue
    }
    const { values, rows } = table
    let byte = bytes[at]
    for (let column = 0; column < width; column++) {
      while (byte === SPACE || (isSpaced && byte === TAB)) byte = bytes[++at]
      const isQuoted = byte === QUOTE
      if (isQuoted) at++
      if (!isSpaced && byte === separator) values[column][rows] = NaN
      else if (isText[column]) at = scanLabel(bytes, at, isQuoted ? QUOTE : separator, table, column)
      else if (imaginary[column]) at = scanComplex(bytes, words, at, mark, table, column)
      else {
        if (bytes[at] === ZERO && bytes[at + 1] >= ZERO) notePadding(bytes, at, table, column, rows)
        at = scanNumber(bytes, words, at, mark, values[column], rows)
      }
      if (at < 0 || (isQuoted && bytes[at++] !== QUOTE)) return lineStart
      const cellEnd = at
      byte = bytes[at]
      while (byte === SPACE || (isSpaced && byte === TAB)) byte = bytes[++at]
      if (!isSpaced && byte === separator) byte = bytes[++at]
      else if (column < width - 1 && (!isSpaced || at === cellEnd)) return lineStart
    }
    // A line of bare separators is as long as the table is wide.
    const isBare = at - lineStart === width && bytes[lineStart] === separator
    if ((byte !== LINE_FEED && byte !== RETURN) || isBare) return lineStart
    at += byte === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1
    table.endRow(cursor.line++, width)
  }
  return at
}
