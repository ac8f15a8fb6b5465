import { existsSync } from 'node:fs'
import { ANALYSES } from '../../src-core/analyses'
import type { Export, ExportSource, Rows } from '../../src-core/analyses/analysis'
import type { Outcome, Part } from '../../src-core/analyses/parts'
import type { Calibration } from '../../src-core/calibration/calibration'
import { UsageError } from '../../src-core/errors'
import type { Dataset } from '../../src-core/importing/summary'
import { CALIBRATION, ofKind, type Item } from '../../src-core/items'
import type { Job } from '../../src-core/jobs/job'
import { times } from '../../src-core/numerics/arrays'
import type { Numbers, Table } from '../../src-core/presentation/columns'
import { titleOf } from '../../src-core/shots/calibration-data'
import type { Warning } from '../../src-core/values'
import { requireNotKept } from '../export/kept-files'
import { requireUnprotected } from '../export/write-file'
import { exportResult } from '../jobs/export-steps'
import { noEffect, type Options } from './analysis-options'
import { pathOfExport } from './export-choices'
import { flagOf } from './flags'
import { pathsOfQubits } from './qubit-paths'
import type { Printed } from './run-command'
import { tell } from './terminal'

const MOST_ROWS_IN_JSON = 1e6

type Asked = Export & { kind: string; name: string; path: string }

interface Planned {
  file: Pick<Asked, 'kind' | 'name' | 'path'>
  source: Partial<ExportSource<unknown>>
  /** Whose file it is, where its name does not tell. */
  owner?: string | null
}

const calibrationsOf = ({ items }: Part): Calibration[] =>
  ofKind<Calibration>(items, CALIBRATION).map(({ value }) => value)

function isOneFile({ isOfChip, joinsQubits }: Asked, parts: Part[]): boolean {
  return Boolean(isOfChip || (joinsQubits && !parts[0].point))
}

function isChip(parts: Part[]): boolean {
  return parts.length > 1 && !parts[0].point && new Set(parts.map(({ qubit }) => qubit)).size === parts.length
}

function plan(asked: Asked, parts: Part[], given: Calibration[]): Planned[] {
  const { kind, name, path, unless } = asked
  if (isOneFile(asked, parts))
    return [{ file: { kind, name, path }, source: { calibrations: parts.flatMap(calibrationsOf) } }]
  const paths = pathsOfQubits(path, parts)
  const files = parts.flatMap((part, i) =>
    ofKind(part.items, kind).map(({ value: result }): Planned => {
      const reason = unless?.(result)
      if (reason) throw noEffect(flagOf(name), reason)
      const own = calibrationsOf(part)
      return {
        file: { kind, name, path: paths[i].path },
        source: { result, calibrations: own.length > 0 ? own : given },
        owner: paths[i].isNumbered ? titleOf(part) : null
      }
    })
  )
  if (files.length === 0) throw noEffect(flagOf(name), `there is no ${ANALYSES[kind].title.toLowerCase()}`)
  if (!asked.isAlsoOfChip || !isChip(parts)) return files
  const calibrations = parts.flatMap((part) =>
    calibrationsOf(part).map((each) => ({ ...each, qubit: part.qubit ?? undefined }))
  )
  return [...files, { file: { kind, name, path }, source: { calibrations } }]
}

/** An earlier run's file of a qubit that failed now would pass for one of this run. */
function staleFiles(asked: Asked, parts: Part[]): Warning[] {
  if (isOneFile(asked, parts)) return []
  return pathsOfQubits(asked.path, parts).flatMap(({ path }, i) =>
    parts[i].problem && existsSync(path)
      ? {
          code: 'unusable-qubit',
          message: `${titleOf(parts[i])}: ${path} is from an earlier run, and was not replaced.`
        }
      : []
  )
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

  /** Writes nothing unless every file that was asked for can be made. Returns warnings of files that are out of date. */
  async write(job: Job, { parts }: Outcome, given: Item<Calibration>[]): Promise<Warning[]> {
    const asked = this.files.filter((file): file is Asked => Boolean(file.path) && !file.isOfRows)
    const calibrations = given.map(({ value }) => value)
    const planned = asked.flatMap((file) => plan(file, parts, calibrations))
    for (const { file } of planned) {
      requireNotKept(file.path)
      requireUnprotected(file.path)
    }
    for (const { file, source } of planned)
      if (ANALYSES[file.kind].exports?.[file.name].joinsQubits) {
        const { contentOf } = await import('../export/result-file')
        await contentOf({ ...file, source: { ...source, extension: '' } })
      }
    for (const { file, source, owner } of planned) {
      const remark = await exportResult(job, file, source)
      tell(`Wrote ${file.path}${owner ? ` for ${owner}` : ''}.${remark ? ` ${remark}` : ''}`)
    }
    return asked.flatMap((file) => staleFiles(file, parts))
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
