import { UsageError } from '../../src-core/errors'
import { squeezed, type Source } from '../../src-core/importing/source'
import type { DatasetSummary } from '../../src-core/importing/summary'
import type { Warning } from '../../src-core/values'
import { mappingOptions, type DataOptions } from './data-options'
import { flagOf } from './flags'

type Reason = (summary: DatasetSummary, sources: Source[]) => string | false

const isSweep: Reason = ({ view }) => view === 'estimation' && 'an estimate uses no state labels'
const unlessLabels =
  (source: string, lack: string): Reason =>
  (summary, sources) =>
    isSweep(summary, sources) || (summary.mapping.labels !== source && lack)
const noColumn = unlessLabels('column', 'the states are not read from a column')
const noColumns = unlessLabels('columns', 'the states do not have columns of their own')
const noFiles = unlessLabels('files', 'the states are not read from the files')
const noBins: Reason = ({ mapping }) => mapping.content !== 'histogram' && 'the data is no histogram'
const noText: Reason = (_, sources) =>
  !sources.some(({ format }) => format.startsWith('Text')) && 'no file is text'

/** Why an option would change nothing in how this data is read. */
const REASONS: Partial<Record<keyof DataOptions, Reason>> = {
  state: noColumn,
  minusValue: noColumn,
  plusValue: noColumn,
  thirdValue: noColumn,
  minusColumns: noColumns,
  plusColumns: noColumns,
  thirdColumns: noColumns,
  minus: noFiles,
  plus: noFiles,
  third: noFiles,
  labels: isSweep,
  signal: ({ mapping }) =>
    mapping.labels === 'columns' && mapping.content === 'shots' && 'each state has its own columns',
  plusPeak: ({ view, mapping }) =>
    (view !== 'calibration' || mapping.labels !== 'none') &&
    'it is only for calibration shots without labels',
  record: ({ view, mapping }) => view !== 'records' && !mapping.joint && 'only records to decode have one',
  by: ({ view }) => view === 'records' && 'records are not grouped',
  content: ({ view }) => view === 'records' && 'records are always shots',
  bins: noBins,
  shots: noBins,
  array: (_, sources) =>
    sources.every(({ arrays }) => arrays.length === 1) && 'the file holds only one array',
  columnAxis: (_, sources) =>
    sources.every(({ arrays }) => arrays.every((array) => squeezed(array).length === 1)) &&
    'no array has several axes',
  delimiter: noText,
  decimal: noText
}

const NEWER_REASONS: typeof REASONS = {
  qubitValues: (summary, sources) =>
    (summary.view !== 'calibration' && 'it is only for calibrations') || noColumn(summary, sources),
  runs: ({ mapping }) =>
    ![mapping.stateColumn, mapping.qubit, mapping.by, mapping.record, ...mapping.where].some((use) =>
      /^run\b/.test(use ?? '')
    ) && 'nothing uses the column "run"'
}

export function idleWarning(flags: string, reason: string): Warning {
  return { code: 'idle-option', message: `${flags} has no effect: ${reason}.` }
}

/** Scripts may already pass the first release's options where they do nothing, so those are only warned about. */
export function idleOptionWarnings(
  options: DataOptions,
  summary: DatasetSummary,
  sources: Source[]
): Warning[] {
  const idleAmong = (reasons: typeof REASONS): Warning[] =>
    Object.entries(reasons).flatMap(([option, reasonOf]) => {
      const reason = options[option as keyof DataOptions] !== undefined && reasonOf(summary, sources)
      return reason ? [idleWarning(flagOf(option), reason)] : []
    })
  const [refused] = idleAmong(NEWER_REASONS)
  if (refused) throw new UsageError(`${refused.message} Leave it out.`)
  return idleAmong(REASONS)
}

/** For a command that reads no data. */
export function idleWithoutData(options: DataOptions): Warning[] {
  const given = mappingOptions().filter((option) => option.attributeName() in options)
  return given.map(({ long }) => idleWarning(long ?? '', 'no data is read'))
}
