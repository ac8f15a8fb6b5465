import { InputError } from '../../errors'
import { realUnit } from '../../shots/units'
import { findColumn, tallyValues, textOf, type Column } from '../column'
import type { ColumnGroup } from '../mapping'
import { dependsOn, groupingOf, splitBy } from '../dependence'
import { spread } from '../shape'
import { settingInName } from '../file-keys'
import type { Table } from '../table'
import { pointsInOrder } from './point-order'
import { keyedBy, signalColumns, type Keyed, type RoleRows } from './rows'

/** The axis's own numbers, if the coordinate gives one value to several of its entries and those differ. */
function axisBehind({ table }: RoleRows, swept: Column, group: ColumnGroup): Column | undefined {
  const axis = swept.isCoordinate ? findColumn(table.columns, `axis${swept.axis}`) : undefined
  if (!axis) return undefined
  const [entries, values] = [axis, swept].map((column) => spread(column.values))
  const cells = groupingOf(values)
  const finer = splitBy(cells, entries)
  const differs = (signal: Column): boolean => dependsOn(spread(signal.values), cells, finer, 0)
  return new Set(entries).size > new Set(values).size && signalColumns(table, group).some(differs)
    ? axis
    : undefined
}

/** The points of a sweep. Entries of an axis that share a value and differ, as calibration points do, stay apart. */
export function pointsOf(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
  const swept = findColumn(files[0].table.columns, by)
  const axis = swept && axisBehind(files[0], swept, group)
  if (!swept || !axis) return keyedBy(files, by, most)
  const entries = keyedBy(files, axis.name, most)
  const valueAt = (entry: string | number): string | number => {
    const value = swept.values[axis.values.indexOf(Number(entry))]
    return swept.labels ? textOf(swept, value) : value
  }
  return { ...entries, keys: entries.keys.map(valueAt) }
}

/** The same for an experiment on one qubit, whose table may also repeat a value: that one then has many more rows. */
export function pointsOfExperiment(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
  const byValue = pointsOf(files, by, group, most)
  const [{ table, roles }] = files
  const swept = findColumn(table.columns, by)
  if (!swept || swept.derived || swept.isCoordinate) return byValue
  const sizes = [...(tallyValues(swept.values, most)?.values() ?? [])].sort((a, b) => a - b)
  if (!(sizes[sizes.length - 1] >= 1.5 * sizes[0])) return byValue
  try {
    const inOrder = pointsInOrder(files, by, group, most)
    if (inOrder.keys.length <= byValue.keys.length) return byValue
    const [cells, finer] = [byValue, inOrder].map(({ indexIn }) => {
      const pointAt = indexIn(0)
      return groupingOf(
        Float64Array.from(roles, (role, row) => (role < 0 || pointAt(row) < 0 ? NaN : pointAt(row)))
      )
    })
    const differs = signalColumns(table, group).some(({ values }) => dependsOn(values, cells, finer, 0))
    return differs && !inOrder.keys.includes('') ? inOrder : byValue
  } catch (error) {
    if (error instanceof InputError) return byValue
    throw error
  }
}

/** What is swept, in its own name and unit. */
export function settingOf({ columns, source }: Table, by: string): { name: string; unit: string } {
  const column = findColumn(columns, by)
  return (!column && settingInName(source, by)) || { name: by, unit: realUnit(column?.unit ?? '') }
}
