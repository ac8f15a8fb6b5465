import type { NamedArray } from '../../../src-core/importing/source'
import { sharedFloats } from '../../../src-core/numerics/arrays'
import { requireValues } from '../limits'
import { parseCell, tidyLabel, type DecimalMark } from './cells'
import { COMMENT, splitLine, withoutTrailingBlanks, type Delimiter } from './dialect'

function arrayOf(name: string, rows: string[][], mark: DecimalMark): NamedArray {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0)
  requireValues(rows.length * width)
  const values = sharedFloats(rows.length * width).fill(NaN)
  let imaginary: Float64Array | undefined
  rows.forEach((row, index) =>
    row.forEach((text, column) => {
      const cell = parseCell(text, mark) ?? NaN
      values[index * width + column] = Array.isArray(cell) ? cell[0] : cell
      if (Array.isArray(cell)) (imaginary ??= sharedFloats(values.length))[index * width + column] = cell[1]
    })
  )
  return { name, shape: rows.length > 1 ? [rows.length, width] : [width], values, imaginary }
}

/** Lines that each hold many shots: one array, or one for each line if the lines start with their names. */
export function readLongRows(lines: string[], delimiter: Delimiter, mark: DecimalMark): NamedArray[] {
  const rows = lines
    .filter((line) => !COMMENT.test(line))
    .map((line) => withoutTrailingBlanks(splitLine(line, delimiter)))
    .filter((row) => row.length > 0)
  const names = rows.map(([first]) => tidyLabel(first))
  return new Set(names).size === rows.length && names.every((name) => parseCell(name, mark) === null)
    ? rows.map((row, i) => arrayOf(names[i], [row.slice(1)], mark))
    : [arrayOf('data', rows, mark)]
}
