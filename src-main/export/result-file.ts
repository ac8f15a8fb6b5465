import type { ExportSource, FileContent } from '../../src-core/analyses/analysis'
import { tableOfCells, type Numbers, type Table } from '../../src-core/presentation/columns'
import { analysisOf } from '../../src-core/project/kinds'
import { numberCsvChunks } from './number-csv'
import { NUMPY_WRITERS } from './numpy-tables'

/** One of the exports that an analysis declares, and what to make it from. */
export interface ResultFile {
  kind: string
  name: string
  source: Partial<ExportSource<unknown>> & { extension: string }
}

export function contentOf({ kind, name, source }: ResultFile): Promise<FileContent> {
  const { exports = {} } = analysisOf(kind)
  return exports[name].content({ result: null, calibrations: [], ...source })
}

export function isNumberTable(body: FileContent['body']): body is Table<Numbers> {
  return typeof body === 'object' && 'columns' in body
}

export async function chunksOf(
  body: FileContent['body'],
  extension: string
): Promise<Iterable<string | Uint8Array>> {
  if (typeof body === 'string') return [body]
  if (Symbol.iterator in body) return body
  if (extension === 'npy' || extension === 'npz')
    return NUMPY_WRITERS[extension](isNumberTable(body) ? body : tableOfCells(body))
  if (isNumberTable(body)) return numberCsvChunks(body)
  return [(await import('../../src-core/presentation/csv')).toCsv(body.header, body.rows)]
}
