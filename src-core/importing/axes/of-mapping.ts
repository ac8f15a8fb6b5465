import { findColumn } from '../column'
import type { Mapping, MappingChoices } from '../mapping'
import { leafOf } from '../names'
import type { Source } from '../source'
import { parseCondition } from '../where'
import { arrayAxes, entriesFor, nameOfAxis, type ArrayAxis } from './array-axes'
import { INTERLEAVED, type AxisWord } from './entries'

/** Whether a column's name stands for this axis: as its number, its name, or an array along it. */
export function standsFor(axis: ArrayAxis, name: string | null | undefined): boolean {
  if (!name) return false
  const own = [`axis${axis.number}`, nameOfAxis(axis), ...axis.along.map((array) => array.name)]
  const aliases = axis.along.flatMap((array) => [leafOf(array.name), ...(array.aliases ?? [])])
  const columns = own.map((each) => ({ name: each, unit: '', aliases, values: new Float64Array() }))
  return findColumn(columns, name) !== undefined
}

/** The index to which a condition holds this axis. */
export function indexIn(condition: string, axis: ArrayAxis): number | undefined {
  const { column, operator, value } = parseCondition(condition)
  const isIndex = column === `axis${axis.number}` || (column === axis.dimension && axis.along.length === 0)
  return isIndex && operator.startsWith('=') && /^\d+$/.test(value) ? Number(value) : undefined
}

/** The role that the fields of a mapping give to an axis, if they name it. */
export function chosenRole(axis: ArrayAxis, choices: MappingChoices): AxisWord | undefined {
  if (choices.timeAxis === axis.number) return 'time'
  if (choices.columnAxis === axis.number) return 'columns'
  const named: [AxisWord, (string | null | undefined)[]][] = [
    ['state', [choices.stateColumn]],
    ['sweep', [choices.by, choices.secondBy]],
    ['qubit', [choices.qubit]],
    ['readout', [choices.readout]],
    ['sequence', [choices.sequence]],
    ['basis', choices.basis ?? []],
    ['shot', [choices.record]]
  ]
  return named.find(([, names]) => names.some((name) => standsFor(axis, name)))?.[0]
}

function roleOfColumnAxis({ size }: ArrayAxis, mapping: Mapping): AxisWord {
  const groups = mapping.labels === 'columns' ? Object.values(mapping.stateColumns).flat() : mapping.signal
  const stem = (name: string): string => name.replace(/\[[^[]*\]$/, '')
  const arePairs = groups.every((group) => group.length === 2 && stem(group[0]) === stem(group[1]))
  return size === 2 && groups.length > 0 && arePairs && mapping.content === 'shots' ? 'iq' : 'columns'
}

/** The entries of `axes` that say what a mapping makes of each axis. None for a table. */
export function axesOf(source: Source, mapping: Mapping): string[] {
  if (source.unsplit && mapping.axes) return entriesFor(source.unsplit, mapping.arrays, mapping.axes)
  return arrayAxes(source, mapping.arrays).map((axis) => {
    const role = chosenRole(axis, mapping)
    if (role === 'columns') return roleOfColumnAxis(axis, mapping)
    if (role === 'time' && mapping.interleaved) return INTERLEAVED
    const index = mapping.where.map((each) => indexIn(each, axis)).find((each) => each !== undefined)
    return role ?? index?.toString() ?? (mapping.content === 'histogram' ? 'bin' : 'shot')
  })
}
