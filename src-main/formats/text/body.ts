import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { isBlank, isNumeric } from './cells'
import { withoutTrailingBlanks } from './dialect'

const MOST_SETTINGS = 60

export interface Body {
  width: number
  isText: boolean[]
  looksLikeData(cells: string[]): boolean
  looksLikeNames(cells: string[]): boolean
  rows: string[][]
}

/** Learns the columns from the later lines, where titles and headers cannot be. */
export function studyBody(rows: string[][]): Body | null {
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

/** Settings above the header, such as "shots,2000", can pass for rows of data. The table starts after them. */
export function startOfData(rows: string[][], body: Body): number {
  const isData = (cells: string[]): boolean => cells.length > 0 && body.looksLikeData(cells)
  const first = rows.findIndex(isData)
  if (first < 0)
    throw new InputError('its rows do not line up in columns. Check the separator.', {
      hint: { delimiter: null }
    })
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
