import type { Contents } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { LIMITS, requireSize } from './limits'
import { readDelimited } from './text/delimited'
import type { ZipEntry } from './zip'

// The cell values of an Office Open XML workbook. They are read here because read-excel-file takes
// quadratic time in the number of rows, and fills in every empty cell up to the last one.

const LAST_ROW = 2 ** 20
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }

function unescaped(text: string): string {
  return text.replace(/&(?:#(x?[\da-f]+)|(\w+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? whole)
  )
}

/** The attributes and content of each element called `name`, in any namespace. Such elements do not nest. */
function* elementsIn(xml: string, name: string): Generator<[attributes: string, content: string]> {
  const opening = new RegExp(`<((?:\\w{1,20}:)?${name})(\\s[^<>]*|/)?>`, 'g')
  for (let tag; (tag = opening.exec(xml));) {
    const [, fullName, attributes = ''] = tag
    const start = opening.lastIndex
    const end = attributes.endsWith('/') ? start : xml.indexOf(`</${fullName}>`, start)
    if (end < 0) throw new SyntaxError(`An element ${name} is not closed.`)
    opening.lastIndex = end
    yield [attributes, xml.slice(start, end)]
  }
}

function attributeOf(attributes: string, name: string): string {
  return unescaped(new RegExp(`[\\s:]${name}=(["'])(.*?)\\1`).exec(attributes)?.[2] ?? '')
}

/** A string's runs of text, quoted for a tab-separated line. */
function cellText(xml: string, element = 't'): string {
  const text = unescaped(Array.from(elementsIn(xml, element), ([, run]) => run).join(''))
  return text.includes('"') ? `"${text.replace(/\s/g, ' ').replaceAll('"', '""')}"` : text.replace(/\s/g, ' ')
}

function valueOf(attributes: string, content: string, strings: string[]): string {
  const type = /\st=["'](\w+)/.exec(attributes)?.[1]
  if (type === 'inlineStr') return cellText(content)
  if (type === 'str') return cellText(content, 'v')
  const value = /[<:]v>([^<]*)</.exec(content)?.[1] ?? ''
  return type === 's' && value !== '' ? strings[Number(value)] : value
}

/** Counted from 0. */
function columnOf(letters: string): number {
  return [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1
}

/** Gives each row the value of any cell above that is merged down into it, as pandas writes an index. */
function mergeFiller(xml: string): (cells: string[], row: number) => void {
  const starts = new Map<number, { column: number; lastRow: number }[]>()
  for (const [attributes] of elementsIn(xml, 'mergeCell')) {
    const [, letters, from, to] = /^([A-Z]{1,3})(\d+):\1(\d+)$/.exec(attributeOf(attributes, 'ref')) ?? []
    if (!letters) continue
    if (!starts.has(Number(from))) starts.set(Number(from), [])
    starts.get(Number(from))?.push({ column: columnOf(letters), lastRow: Number(to) })
  }
  const open = new Map<number, { lastRow: number; value: string }>()
  return (cells, row) => {
    for (const [column, { lastRow, value }] of open) {
      if (row <= lastRow) cells[column] = value
      else open.delete(column)
    }
    for (const { column, lastRow } of starts.get(row) ?? [])
      open.set(column, { lastRow, value: cells[column] })
  }
}

/** The sheet as tab-separated lines, one for each row. */
function sheetText(xml: string, strings: string[]): Buffer {
  const lines: string[] = []
  const fillMerged = mergeFiller(xml)
  let size = 0
  for (const [rowAttributes, row] of elementsIn(xml, 'row')) {
    const number = Number(/\sr=["'](\d+)/.exec(rowAttributes)?.[1] ?? 0)
    if (number > LAST_ROW) throw new RangeError('A row lies outside the sheet.')
    while (lines.length < number - 1) lines.push('\t')
    const cells: string[] = []
    for (const [attributes, content] of elementsIn(row, 'c')) {
      const letters = /\sr=["']([A-Z]{1,3})\d/.exec(attributes)?.[1]
      cells[letters ? columnOf(letters) : cells.length] = valueOf(attributes, content, strings)
    }
    fillMerged(cells, lines.length + 1)
    const line = cells.join('\t') || '\t'
    requireSize('its unpacked content', (size += line.length), LIMITS.spreadsheetBytes)
    lines.push(line)
  }
  return Buffer.from(lines.join('\n'))
}

function sheetsOf(entries: ZipEntry[]): { sheet: string; text: Buffer }[] {
  const unpacked = entries.reduce((total, { size }) => total + size, 0)
  requireSize('its unpacked content', unpacked, LIMITS.spreadsheetBytes)
  const xmlOf = (path: string): string =>
    new TextDecoder().decode(entries.find(({ name }) => name === path)?.content())
  const parts = Array.from(
    elementsIn(xmlOf('xl/_rels/workbook.xml.rels'), 'Relationship'),
    ([attributes]) => ({
      id: attributeOf(attributes, 'Id'),
      type: attributeOf(attributes, 'Type'),
      path: attributeOf(attributes, 'Target').replace(/^(\/xl\/)?/, 'xl/')
    })
  )
  const shared = parts.find(({ type }) => type.endsWith('/sharedStrings'))?.path ?? ''
  const strings = Array.from(elementsIn(xmlOf(shared), 'si'), ([, item]) => cellText(item))
  return Array.from(elementsIn(xmlOf('xl/workbook.xml'), 'sheet'), ([attributes]) => {
    const path = parts.find(({ id }) => id === attributeOf(attributes, 'id'))?.path ?? ''
    if (!entries.some(({ name }) => name === path)) throw new RangeError('A sheet is missing.')
    return { sheet: attributeOf(attributes, 'name'), text: sheetText(xmlOf(path), strings) }
  })
}

/** Each sheet goes through the text reader, so that titles, units and headers are found the same way. */
export function readXlsx(entries: ZipEntry[]): Contents {
  let firstProblem: unknown
  const tables = sheetsOf(entries).flatMap(({ sheet, text }) => {
    try {
      return [{ sheet, contents: readDelimited([text], text.length, { delimiter: '\t' }) }]
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      firstProblem ??= error
      return []
    }
  })
  if (tables.length === 0) throw firstProblem ?? new InputError('it has no sheet.')
  const format = 'Excel workbook'
  if (tables.length === 1) return { ...tables[0].contents, format }
  return {
    format,
    arrays: tables.flatMap(({ sheet, contents }) =>
      contents.arrays.map((array) => ({ ...array, name: `${sheet}/${array.name}` }))
    )
  }
}
