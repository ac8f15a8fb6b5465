import { times } from '../../numerics/arrays'
import { realUnit } from '../../shots/units'
import { arrayAxes, arraysNamed, nameOfAxis, type ArrayAxis } from '../axes/array-axes'
import { AXIS_WORDS, INTERLEAVED, partsOfEntry } from '../axes/entries'
import { axesOf } from '../axes/of-mapping'
import { findColumn, type Column } from '../column'
import { isFileKey } from '../file-keys'
import { qubitGroups, type Mapping, type MappingChoices } from '../mapping'
import { leafOf } from '../names'
import { sizeOf, squeezed, type NamedArray, type Source } from '../source'
import type { Table } from '../table'
import { sampleColumns } from '../traces/layout'
import { TABLE_COLUMNS, TABLE_ROWS, type RoleRow } from './row'
import { signalRoles, withChoices } from './signals'

const HEAD = 6
const MOST_ROWS = 200
const PAIRED = ['qubit*iq', 'state*iq', 'readout*iq', 'shot*iq', INTERLEAVED, 'iq*qubit', 'iq*shot']
const WITH_STATES = ['sweep*state', 'qubit*state', 'shot*state', 'shot*state:3', 'state*shot', 'state:3*shot']
const KEY_ROLES = ['state', 'qubit', 'sweep', 'readout', 'sequence', 'basis', 'record']
const SIGNAL_ROLES = ['signal', 'i', 'q', 'magnitude', 'phase', 'herald', 'bin', 'counts']

function headOf({ values, labels }: Pick<NamedArray, 'values' | 'labels'>): string[] {
  return Array.from(values.subarray(0, HEAD), (value) =>
    Number.isNaN(value)
      ? ''
      : (labels?.[value] ?? String(Number.isInteger(value) ? value : Number(value.toPrecision(6))))
  )
}

function plainRow(kind: RoleRow['kind'], name: string, role: string, roles: string[]): RoleRow {
  const offered = roles.includes(role) ? roles : [role, ...roles]
  return { id: `${kind}:${name}`, kind, name, shape: [], unit: '', head: [], role, roles: offered }
}

function fileRows(sources: Source[], { labels, fileStates, qubit, by }: Mapping): RoleRow[] {
  if (sources.length === 1) return []
  const role = isFileKey(qubit ?? '') ? 'qubit' : isFileKey(by ?? '') ? 'sweep' : 'shot'
  return sources.map(({ name }, file) => {
    const state = labels === 'files' ? (fileStates[file] ?? null) : null
    return { ...plainRow('file', name, role, ['shot', 'qubit', 'sweep']), id: `file:${file}`, state }
  })
}

/** An array in use is shown as its axis or its columns, unless it has no such row or makes many. */
function arrayRows(source: Source, mapping: Mapping, hasColumns: boolean): RoleRow[] {
  if (source.lineMap) return []
  const used = arraysNamed(source, mapping.arrays)
  const roles = source.arrays.length === 1 ? ['used'] : ['used', 'unused']
  return source.arrays
    .filter((array) =>
      used.includes(array) ? !hasColumns || squeezed(array).length > 1 : sizeOf(array.shape) > 1
    )
    .sort((a, b) => Number(used.includes(b)) - Number(used.includes(a)) || sizeOf(b.shape) - sizeOf(a.shape))
    .slice(0, MOST_ROWS)
    .map((array) => ({
      ...plainRow('array', array.name, used.includes(array) ? 'used' : 'unused', roles),
      shape: array.shape,
      unit: realUnit(array.unit ?? ''),
      head: headOf(array)
    }))
}

function axisRow(axis: ArrayAxis, entry: string): RoleRow {
  const { size, along, number, dimension } = axis
  const fitting = [...AXIS_WORDS, ...(size > 2 ? [...PAIRED, ...WITH_STATES] : [])].filter(
    (each) => typeof partsOfEntry(each, size) !== 'string'
  )
  const isIndex = /^\d+$/.test(entry)
  const name = dimension ?? (along[0] ? leafOf(along[0].name) : nameOfAxis(axis))
  return {
    ...plainRow('axis', name, isIndex ? 'index' : entry, [...fitting, 'index']),
    id: `axis:${number}`,
    shape: [size],
    unit: realUnit(along[0]?.unit ?? ''),
    head: along[0] ? headOf(along[0]) : times(Math.min(HEAD, size), String),
    columns: [`axis${number}`, name, ...along.flatMap((array) => [array.name, leafOf(array.name)])],
    ...(isIndex && { index: Number(entry) })
  }
}

/** Only a table with numbered columns can hold traces, along either of its axes. */
function tableAxisRows(source: Source, { timeAxis, interleaved }: Mapping): RoleRow[] {
  const [samples] = sampleColumns(source).values()
  if (!samples) return []
  const row = (axis: number, id: string, name: string, plain: string, size: number): RoleRow => {
    const role = timeAxis !== axis ? plain : interleaved ? INTERLEAVED : 'time'
    return { ...plainRow('axis', name, role, [plain, 'time', INTERLEAVED]), id, shape: [size] }
  }
  return [
    row(0, TABLE_ROWS, 'Rows', 'shot', samples[0].values.length),
    row(1, TABLE_COLUMNS, 'Numbered columns', 'columns', samples.length)
  ]
}

function columnRows({ columns, rows }: Table, mapping: Mapping, axes: ArrayAxis[]): RoleRow[] {
  const { stateColumn, qubit, by, secondBy, readout, sequence, basis = [], record, labels } = mapping
  const keys = [
    [labels === 'column' && stateColumn],
    [qubit],
    [by, secondBy],
    [readout],
    [sequence],
    basis,
    [record]
  ]
  const places = new Map<Column | undefined, Pick<RoleRow, 'role' | 'state'>>([
    ...keys.flatMap((names, i) =>
      names.map((name) => [name ? findColumn(columns, name) : undefined, { role: KEY_ROLES[i] }] as const)
    ),
    ...signalRoles(mapping).map(([name, place]) => [findColumn(columns, name), place] as const)
  ])
  const labelling = axes.flatMap((axis) => axis.labelling.map(({ name }) => leafOf(name)))
  return columns
    .filter(({ axis, name }) => axis === undefined || labelling.includes(leafOf(name)))
    .slice(0, MOST_ROWS)
    .map((column) => {
      const { role, state } = places.get(column) ?? { role: 'unused' }
      const roles = ['unused', ...(column.labels ? [] : SIGNAL_ROLES), ...KEY_ROLES]
      return {
        ...plainRow('column', column.name, role, roles),
        shape: [column.derived ? rows : column.values.length],
        unit: realUnit(column.unit),
        head: headOf(column),
        ...(state !== undefined && { state })
      }
    })
}

function signalsRows(mapping: Mapping): RoleRow[] {
  const groups = qubitGroups(mapping)
  if (groups.length < 2) return []
  const row = plainRow('signals', 'The signals', mapping.groupsAre ?? 'qubit', ['qubit', 'readout', 'sweep'])
  return [{ ...row, shape: [groups.length], head: groups.slice(0, HEAD).map((group) => group.join(' and ')) }]
}

/** A row for each file, array, axis and column. Where the mapping is incomplete, the choices show what the user set. */
export function roleRows(
  sources: Source[],
  tables: Table[],
  guessed: Mapping,
  choices: MappingChoices
): RoleRow[] {
  const mapping = withChoices(guessed, choices)
  const [source] = sources
  const axes = arrayAxes(source, mapping.arrays)
  const entries =
    choices.axes?.length === axes.length
      ? choices.axes
      : axesOf(tables[0]?.source.unsplit ? tables[0].source : source, mapping)
  const hasAxes = axes.length > 1 || (axes.length > 0 && choices.axes !== undefined)
  return [
    ...fileRows(sources, mapping),
    ...(source.lineMap ? tableAxisRows(source, mapping) : []),
    ...(hasAxes ? axes.map((axis, i) => axisRow(axis, entries[i])) : []),
    ...(tables[0] ? columnRows(tables[0], mapping, axes) : []),
    ...signalsRows(mapping),
    ...arrayRows(source, mapping, tables.length > 0)
  ]
}
