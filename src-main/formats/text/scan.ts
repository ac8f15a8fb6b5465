import type { Delimiter } from './dialect'
import type { TableBuilder } from './table-builder'

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))
const [TAB, LINE_FEED, RETURN, SPACE, PLUS, MINUS, ZERO] = [9, 10, 13, 32, 43, 45, 48]

/**
 * Reads lines of plain numbers and short labels straight from the bytes, several times faster than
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
  const { isText } = table
  let at = from
  while (at < bytes.length) {
    const lineStart = at
    const { values, rows } = table
    let byte = bytes[at]
    for (let column = 0; column < width; column++) {
      while (byte === SPACE || (isSpaced && byte === TAB)) byte = bytes[++at]
      if (isText[column]) {
        let label = ''
        for (; byte > 39 && byte < 127 && byte !== separator && byte !== 47; byte = bytes[++at])
          label += String.fromCharCode(byte)
        if (label === '') return lineStart
        table.setText(column, label)
      } else {
        const isNegative = byte === MINUS
        if (isNegative || byte === PLUS) byte = bytes[++at]
        const firstDigit = at
        let digits = 0
        let exponent = 0
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO)
        let count = at - firstDigit
        if (byte === mark) {
          const fractionStart = ++at
          // Zeros at the end are left out, so that 1.000000000000000000e+00 is exactly 1.
          let running = digits
          for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
            running = running * 10 + (byte - ZERO)
            if (byte === ZERO) continue
            digits = running
            exponent = fractionStart - at - 1
          }
          count += at - fractionStart
        }
        if (count === 0 || count > 40) return lineStart
        if ((byte | 32) === 101) {
          byte = bytes[++at]
          const sign = byte === MINUS ? -1 : 1
          if (byte === MINUS || byte === PLUS) byte = bytes[++at]
          const powerStart = at
          let power = 0
          for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = power * 10 + (byte - ZERO)
          if (at === powerStart || power > 200) return lineStart
          exponent += sign * power
        }
        // Up to 15 digits this is exactly rounded; longer numbers may differ from that in the last bits.
        const size =
          exponent <= 0 && exponent >= -22 ? digits / POWERS_OF_TEN[-exponent] : digits * 10 ** exponent
        values[column][rows] = isNegative ? -size : size
      }
      const cellEnd = at
      while (byte === SPACE || (isSpaced && byte === TAB)) byte = bytes[++at]
      if (!isSpaced && byte === separator) byte = bytes[++at]
      else if (column < width - 1 && (!isSpaced || at === cellEnd)) return lineStart
    }
    if (byte !== LINE_FEED && byte !== RETURN) return lineStart
    at += byte === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1
    table.endRow(cursor.line++, width)
  }
  return at
}
