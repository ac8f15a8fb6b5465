export type DecimalMark = '.' | ','

/** A number, a complex number, NaN for a missing value, or null for text. */
export type Cell = number | [re: number, im: number] | null

const LONGEST_NUMBER = 200
const MISSING =
  /^(|[+-]?(nan|inf|infinity)|n\/?a|#n\/a|null|none|missing|#(value|num|div\/0)!|\(nan[+-]nanj\))$/i
const REAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?`
const PLAIN = new RegExp(`^[+-]?${REAL}$`, 'i')
/** The commonest cell, whose point cannot stand between thousands. */
const POINTED = /^[+-]?\d+\.\d{4,}$/
const COMPLEX = new RegExp(String.raw`^\(?(?:([+-]?${REAL})(?=[+-]))?\+?(-?${REAL})\*?(?:[ij]|im)\)?$`, 'i')
const GROUPED: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?[1-9]\d{0,2}([,\s'’]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.\s'’]\d{3})+(,\d*)?$/
}

/** Without padding and invisible marks, and with full-width letters and digits made plain. */
export function tidyLabel(text: string): string {
  return text
    .replace(/[\0\u200b\ufeff]/g, '')
    .replace(/[\uff01-\uff5e]/g, (character) => character.normalize('NFKC'))
    .trim()
    .replace(/^'(.*)'$/, '$1')
}

/** With a plain minus sign in front, and without the bracket of a tuple or a spreadsheet's mark for text. */
function tidy(text: string): string {
  return tidyLabel(text)
    .replace(/[−–]/g, '-')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^[([{]([^)\]}]+)$|^([^([{]+)[)\]}]$/, '$1$2')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')
}

function toNumber(text: string): number {
  const value = Number(text)
  return Number.isNaN(value) ? Number(text.replace(/d/i, 'e')) : value
}

/** Reads a cell strictly under one decimal mark. */
export function parseCell(raw: string, mark: DecimalMark): Cell {
  if (raw.length > LONGEST_NUMBER) return null
  if (mark === '.' && PLAIN.test(raw)) return toNumber(raw)
  if (mark === ',' && POINTED.test(raw)) return null
  let text = tidy(raw)
  if (MISSING.test(text)) return NaN
  if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '')
  else if (mark === ',' && text.includes('.')) return null
  if (mark === ',') text = text.replaceAll(',', '.')
  if (PLAIN.test(text)) return toNumber(text)
  const complex = COMPLEX.exec(text.replaceAll(' ', ''))
  return complex && [toNumber(complex[1] ?? '0'), toNumber(complex[2])]
}

export function isMissing(cell: Cell): boolean {
  return typeof cell === 'number' && Number.isNaN(cell)
}

/** Whether the text is a number under either decimal mark. */
export function isNumeric(text: string): boolean {
  const cell = parseCell(text, '.') ?? parseCell(text, ',')
  return cell !== null && !isMissing(cell)
}

export function isBlank(text: string): boolean {
  return isMissing(parseCell(text, '.'))
}
