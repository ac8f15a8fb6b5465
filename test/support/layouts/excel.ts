// A workbook of one sheet, with its text in a shared table, as Excel and pandas save it.
import { writeFileSync } from 'node:fs'
import { zipSync } from 'fflate'
import { times } from '../../../src-core/numerics/arrays'
import type { Writer } from './writers'

const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))

const escaped = (text: string) => text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`)

function relations(targets: Record<string, string>) {
  const each = Object.entries(targets).map(
    ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`
}

export const excel: Writer = (path, columns) => {
  const texts = new Map<string, number>()
  const cell = (value: string | number, place: string) => {
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`
    if (!texts.has(value)) texts.set(value, texts.size)
    return `<c r="${place}" t="s"><v>${texts.get(value)}</v></c>`
  }
  const rows = times(columns[0].values.length + 1, (row) => {
    const cells = columns.map(({ name, unit, values }, i) =>
      cell(row > 0 ? values[row - 1] : unit ? `${name} (${unit})` : name, `${lettersOf(i)}${row + 1}`)
    )
    return `<row r="${row + 1}">${cells.join('')}</row>`
  })
  const kinds = { workbook: 'sheet.main', 'worksheets/sheet1': 'worksheet', sharedStrings: 'sharedStrings' }
  const overrides = Object.entries(kinds).map(
    ([part, kind]) =>
      `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`
  )
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${overrides.join('')}</Types>`,
    '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations({
      worksheet: 'worksheets/sheet1.xml',
      sharedStrings: 'sharedStrings.xml'
    }),
    'xl/worksheets/sheet1.xml': `<worksheet ${MAIN}><sheetData>${rows.join('')}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${[...texts.keys()].map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`
  }
  const files = Object.entries(parts).map(([name, xml]) => [
    name,
    Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>${xml}`)
  ])
  writeFileSync(path, zipSync(Object.fromEntries(files), { level: 0 }))
}
