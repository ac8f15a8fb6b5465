import Papa from 'papaparse'
import { InputError } from '../../../src-core/errors'
import { minBy } from '../../../src-core/numerics/arrays'
import { isBlank, isNumeric, parseCell, type DecimalMark } from './cells'

/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '] as const
export type Delimiter = (typeof DELIMITERS)[number]

export interface TextOptions {
  delimiter?: Delimiter
  decimal?: DecimalMark
}

export const COMMENT = /^\s*"?(#(?!N\/A|VALUE|NUM|DIV|REF|NAME\?)|%|\/\/|```)/

/** A lone complex number with decimal commas, whose middle part would pass for one between two columns. */
const COMPLEX_WITH_COMMAS = /^\s*\(?[+-]?\d+,\d+(e[+-]?\d+)?[+-]\d+,\d+(e[+-]?\d+)?[ij]\)?\s*$/i

export function splitLine(line: string, delimiter: Delimiter): string[] {
  // MATLAB and Julia print a complex number with spaces in it.
  if (delimiter === ' ') {
    const cells = line.match(/"[^"]*"|[^ \t]+( [+-] [\d.e+-]+(im|[ij])\b)?/g) ?? []
    return cells.map((cell) => cell.replace(/^"|"$/g, ''))
  }
  if (!line.includes('"')) return line.split(delimiter)
  const unpadded = line.replaceAll(`${delimiter} "`, `${delimiter}"`)
  return Papa.parse<string[]>(unpadded, { delimiter, newline: '\n' }).data[0] ?? []
}

export function withoutTrailingBlanks(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== '') + 1)
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return minBy([...counts], ([value, count]) => -count - value * 1e-9)[0]
}

/** The fraction of the characters that end up in numbers, with a bonus for rows of equal width. */
function fitOf(lines: string[], delimiter: Delimiter): number {
  const rows = lines.map((line) => splitLine(line, delimiter))
  const width = commonest(rows.map((row) => row.length))
  const cells = rows.flat()
  const length = (texts: string[]): number => texts.reduce((total, text) => total + text.trim().length, 0)
  const isBare = delimiter === ' ' && cells.some((cell) => /^[,;]|[,;]$|[a-z][,;]/i.test(cell))
  const numeric = length(cells.filter(isNumeric)) / length(cells) || 0
  return (
    numeric +
    (0.1 * rows.filter((row) => row.length === width).length) / rows.length -
    (isBare ? 0.5 : 0) +
    (width > 1 ? 0.05 : 0)
  )
}

/** Lines such as "12,5" are two columns or one number with a decimal comma. */
function commaSeparates(lines: string[], heading: string | undefined): boolean {
  if (heading !== undefined && heading.includes(',')) return true
  const parts = lines.map((line) => line.trim().split(','))
  const cannotBeWhole = ([whole, fraction = '']: string[]): boolean => whole === '-0' || /^0\d/.test(fraction)
  if (
    parts.some(cannotBeWhole) ||
    (heading !== undefined && !COMMENT.test(heading) && !/\s/.test(heading.trim()))
  )
    return false
  // One whole number in ten ends in a zero, and no decimal that is written in its shortest form.
  const lastDigits = new Set(parts.map(([, fraction = '']) => fraction.slice(-1)))
  const areLong = parts.every(([, fraction = '']) => fraction.length >= 3)
  if (parts.length >= 200 && areLong && lastDigits.size === 9 && !lastDigits.has('0')) return false
  const isFew = (index: number): boolean => new Set(parts.map((part) => part[index])).size <= 3
  // Decimals come in one length, or without their last zeros.
  const lengths = new Set(parts.map(([, fraction = '']) => fraction.length))
  if (
    (lengths.size > 1 && !lengths.has(0) && parts.some((part) => /\d0$/.test(part[1]))) ||
    isFew(0) ||
    isFew(1) ||
    parts.every((part, i) => i === 0 || Number(part[0]) > Number(parts[i - 1][0])) ||
    parts.every((part) => part[1]?.length < 3)
  )
    return true
  throw new InputError(
    `a line such as "${lines[0].trim()}" could be two columns or one number with a decimal comma. Give the decimal mark.`,
    { hint: { decimal: null } }
  )
}

export function guessDelimiter(lines: string[], options: TextOptions): Delimiter {
  const declared = DELIMITERS.find(
    (delimiter) => lines[0]?.replaceAll('"', '').toLowerCase() === `sep=${delimiter}`
  )
  if (options.delimiter ?? declared) return (options.delimiter ?? declared) as Delimiter
  const filled = lines.filter((line) => line.trim() !== '')
  const body = filled.filter((line) => !COMMENT.test(line))
  const sample = body
    .slice(Math.floor(body.length / 2))
    .slice(0, 200)
    .map((line) => line.slice(0, 5000))
  if (sample.length === 0) return ','
  if (sample.filter((line) => COMPLEX_WITH_COMMAS.test(line)).length > sample.length / 2) return ';'
  const isPair = (line: string): boolean => /^\s*[+-]?\d+(,\d+([eE][+-]?\d+)?)?\s*$/.test(line)
  if (sample.every(isPair) && sample.some((line) => line.includes(','))) {
    const first = filled.findIndex(isPair)
    const separates = options.decimal
      ? options.decimal === '.'
      : commaSeparates(body.filter(isPair).slice(0, 500), filled[first - 1])
    return separates ? ',' : ';'
  }
  const present = DELIMITERS.filter((delimiter) =>
    sample.some((line) => line.trim().includes(delimiter) || (delimiter === '\t' && line.includes(delimiter)))
  )
  // Splitting "1,5;2,5" at its commas also gives numbers, but a tab or a semicolon is never part of one.
  const handicap = (delimiter: Delimiter): number => DELIMITERS.indexOf(delimiter) * 0.02
  return present.length === 0
    ? ','
    : minBy(present, (delimiter) => handicap(delimiter) - fitOf(sample, delimiter))
}

/** The mark under which more cells are numbers. Where "1,234" could be either, the user is asked. */
export function guessDecimalMark(rows: string[][], delimiter: Delimiter): DecimalMark {
  const cells = rows
    .flat()
    .slice(0, 20_000)
    .filter((cell) => /[.,]/.test(cell) && !isBlank(cell))
  const only = (mark: DecimalMark, other: DecimalMark): number =>
    cells.filter((cell) => parseCell(cell, mark) !== null && parseCell(cell, other) === null).length
  const [point, comma] = [only('.', ','), only(',', '.')]
  if (point + comma > 0) return comma > point ? ',' : '.'
  const unclear = cells.find((cell) => isNumeric(cell) && (cell.includes(',') || delimiter === ';'))
  if (unclear === undefined) return '.'
  throw new InputError(
    `the value "${unclear.trim()}" could have a decimal mark or a thousands separator. Give the decimal mark.`,
    { hint: { decimal: null } }
  )
}
