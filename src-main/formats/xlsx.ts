import Papa from 'papaparse'
import readExcelFile from 'read-excel-file/universal'
import type { Contents } from '../../src-core/data/source'
import { InputError } from '../../src-core/errors'
import { LIMITS } from './limits'
import { readDelimited } from './text/delimited'
import { listZip, unzipChecked } from './zip'

/** Each sheet goes through the text reader, so that titles, units and headers are found the same way. */
export async function readXlsx(bytes: Uint8Array): Promise<Contents> {
  listZip(bytes, LIMITS.spreadsheetBytes)
  unzipChecked(bytes, () => true)
  const sheets = await readExcelFile(Uint8Array.from(bytes).buffer)
  let firstProblem: unknown
  const tables = sheets.flatMap(({ sheet, data }) => {
    const text = Buffer.from(Papa.unparse(data as unknown[][], { delimiter: '\t', newline: '\n' }))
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
