import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { readSource } from '../../../src-main/formats/read-source'
import { scratchFolder } from '../../support/cli'

const at = scratchFolder()

function readSheet(rows, strings = '') {
  const parts = {
    'xl/workbook.xml':
      '<workbook><sheets><sheet name="A &amp; B" sheetId="1" r:id="rId2"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="rId1" Type="a/sharedStrings" Target="sharedStrings.xml"/><Relationship Target="/xl/worksheets/a.xml" Id="rId2" Type="a/worksheet"/></Relationships>',
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/worksheets/a.xml': `<worksheet><cols><col min="1"/></cols><sheetData>${rows}</sheetData></worksheet>`
  }
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])
  return readSource({ path: at('book.xlsx', zipSync(Object.fromEntries(entries), { level: 1 })) })
}

test('every kind of cell', async () => {
  const { arrays } = await readSheet(
    `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>state</t></is></c></row>
     <row r="2"><c r="A2" s="3"><v>1.5E-3</v></c><c r="B2" t="s"><v>1</v></c></row>
     <x:row><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c><x:c t="str"><x:f>A1</x:f><x:v>"e"</x:v></x:c></x:row>
     <row r="4"><c r="A4" t="e"><v>#DIV/0!</v></c><c r="B4" s="1"/></row>
     <row r="6"><c r="A6" t="b"><v>1</v></c><c r="B6" t="s"><v>1</v></c></row>`,
    '<si><r><t>I</t></r><r><rPr/><t xml:space="preserve"> (&#181;V)</t></r></si><si><t>|g&gt;</t></si>'
  )
  expect(arrays.map(({ name, unit, values, labels }) => [name, unit, [...values], labels])).toEqual([
    ['I', 'µV', [0.0015, 2, NaN, NaN, 1], undefined],
    ['state', '', [0, 1, NaN, NaN, 0], ['|g>', '"e"']]
  ])
})

test('a stray cell in the last column does not make a table of that width', async () => {
  const rows = times(100, (i) => `<row><c><v>${i}</v></c></row>`).join('')
  const { arrays } = await readSheet(`${rows}<row r="20000"><c r="XFD20000"><v>1</v></c></row>`)
  expect(arrays.map(({ values }) => [...values.filter(Number.isFinite)])).toEqual([times(100, Number)])
})
