import { ANALYSES } from '../../src-core/analyses'
import type { Export, Rows } from '../../src-core/analyses/analysis'
import type { Outcome } from '../../src-core/analyses/parts'
import type { Calibration } from '../../src-core/calibration/calibration'
import { UsageError } from '../../src-core/errors'
import type { Dataset } from '../../src-core/importing/summary'
import { CALIBRATION, ofKind, type Item } from '../../src-core/items'
import type { Job } from '../../src-core/jobs/job'
import { times } from '../../src-core/numerics/arrays'
import type { Numbers, Table } from '../../src-core/presentation/columns'
import { fileNameFrom } from '../export/write-file'
import { exportResult } from '../jobs/export-steps'
import { noEffect, type Options } from './analysis-options'
import { pathOfExport } from './export-choices'
import { flagOf } from './flags'
import type { Printed } from './run-command'
import { tell } from './terminal'

const MOST_ROWS_IN_JSON = 1e6

/** With several qubits, each file has its qubit's name before the extension. */
function pathOfQubit(path: string, qubit: string | null, qubits: number): string {
  return qubits === 1
    ? path
    : path.replace(/(\.\w+)?$/, (extension) => `-${fileNameFrom(qubit ?? '')}${extension}`)
}

function rowsAsJson({ rows, columns }: Table<Numbers>): object[] {
  if (rows > MOST_ROWS_IN_JSON)
    throw new UsageError('There are too many records to list as JSON. Write them to a file with -o.')
  const values = columns.map((column) => column.values(0, rows))
  return times(rows, (row) =>
    Object.fromEntries(
      columns.map(({ name, missing }, i) => [name, values[i][row] === missing ? null : values[i][row]])
    )
  )
}

/** The files that a command's analyses can write, and the paths that it was given for them. */
export class Outputs {
  private readonly files: (Export & { kind: string; name: string; path?: string })[]
  private rows?: Rows

  constructor(
    kinds: string[],
    private readonly options: Options
  ) {
    this.files = kinds.flatMap((kind) =>
      Object.entries(ANALYSES[kind].exports ?? {}).map(([name, file]) => ({
        ...file,
        kind,
        name,
        path: pathOfExport(name, file, options)
      }))
    )
  }

  get paths(): (string | undefined)[] {
    return this.files.map(({ path }) => path)
  }

  /** Refuses a chip's file for a sweep, before its points are fitted. */
  requireSuited(data: Dataset | null): void {
    const file = this.files.find(({ path, isOfChip }) => path && isOfChip)
    if (file && data && 'sets' in data.payload && data.payload.sets?.[0].point)
      throw noEffect(flagOf(file.name), 'the data is a sweep of a setting, and no chip')
  }

  rowWriter(job: Job): (rows: Rows) => Promise<void> {
    return async (rows) => {
      this.rows = rows
      for (const { kind, name, path, isOfRows } of this.files)
        if (path && isOfRows) await exportResult(job, { kind, name, path }, { rows })
    }
  }

  /** Writes nothing unless every file that was asked for can be made. */
  async write(job: Job, { parts }: Outcome, given: Item<Calibration>[]): Promise<void> {
    const planned = this.files.flatMap(({ kind, name, path, isOfRows, isOfChip, joinsQubits, unless }) => {
      if (!path || isOfRows) return []
      if (isOfChip || (joinsQubits && !parts[0].point)) {
        const calibrations = parts.flatMap(({ items }) => ofKind<Calibration>(items, CALIBRATION))
        return [
          { file: { kind, name, path }, source: { calibrations: calibrations.map(({ value }) => value) } }
        ]
      }
      const files = parts.flatMap(({ qubit, items }) =>
        ofKind(items, kind).map(({ value: result }) => {
          const reason = unless?.(result)
          if (reason) throw noEffect(flagOf(name), reason)
          const own = ofKind<Calibration>(items, CALIBRATION)
          const calibrations = (own.length > 0 ? own : given).map(({ value }) => value)
          return {
            file: { kind, name, path: pathOfQubit(path, qubit, parts.length) },
            source: { result, calibrations }
          }
        })
      )
      if (files.length === 0)
        throw noEffect(flagOf(name), `there is no ${ANALYSES[kind].title.toLowerCase()}`)
      return files
    })
    for (const { file, source } of planned)
      if (ANALYSES[file.kind].exports?.[file.name].joinsQubits) {
        const { contentOf } = await import('../export/result-file')
        await contentOf({ ...file, source: { ...source, extension: '' } })
      }
    for (const { file, source } of planned) {
      const remark = await exportResult(job, file, source)
      tell(`Wrote ${file.path}.${remark ? ` ${remark}` : ''}`)
    }
  }

  /** Rows that went to no file are printed. */
  async withUnwrittenRows(printed: Printed): Promise<Printed> {
    const file = this.files.find(({ printedAs, path }) => printedAs && !path)
    if (!file?.printedAs) return printed
    const { chunksOf, contentOf } = await import('../export/result-file')
    const { body } = await contentOf({ ...file, source: { rows: this.rows, extension: 'csv' } })
    return this.options.json
      ? { ...printed, json: { ...printed.json, [file.printedAs]: rowsAsJson(body as Table<Numbers>) } }
      : {
          ...printed,
          text: async () => (await printed.text()).split('\n')[0],
          data: await chunksOf(body, 'csv')
        }
  }
}
