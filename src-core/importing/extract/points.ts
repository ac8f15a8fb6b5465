import { InputError } from '../../errors'
import { realUnit } from '../../shots/units'
import { findColumn, tallyValues, type Column } from '../column'
import { dependsOn, groupingOf, splitBy } from '../dependence'
import { settingInName } from '../file-keys'
import type { ColumnGroup, Mapping } from '../mapping'
import { spread } from '../shape'
import type { Table } from '../table'
import { MOST_GROUPS } from './cells'
import { entriesOfAxis, pointsInOrder } from './point-order'
import { FILTERED, keyedBy, ONE_KEY, signalColumns, type Keyed, type RoleRows } from './rows'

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
  return swept && axis ? entriesOfAxis(files, axis, swept, most) : keyedBy(files, by, most)
}

/** The same for an experiment on one qubit, whose table may also repeat a value: that one then has many more rows. */
function pointsOfExperiment(files: RoleRows[], by: string, group: ColumnGroup, most: number): Keyed {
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

/** Each qubit's points in the order taken. They are shared where qubits are read together, and else follow one another. */
function pointsOfEach(
  files: RoleRows[],
  qubits: Keyed,
  by: string,
  group: ColumnGroup,
  areShared: boolean
): Keyed {
  const each = qubits.keys.map((_, qubit) => {
    const own = files.map(({ table, roles }, file) => {
      const qubitAt = qubits.indexIn(file)
      return { table, roles: roles.map((role, row) => (qubitAt(row) === qubit ? role : FILTERED)) }
    })
    return pointsInOrder(own, by, group, MOST_GROUPS)
  })
  if (areShared && each.some(({ keys }) => keys.join() !== each[0].keys.join()))
    throw new InputError(
      `The qubits do not have the same points of "${by}" in the same order, so their shots cannot be joined. Check that column.`,
      { hint: { by: null } }
    )
  let count = 0
  const starts = each.map(({ keys }) => (areShared ? 0 : (count += keys.length) - keys.length))
  return {
    keys: areShared ? each[0].keys : each.flatMap(({ keys }) => keys),
    indexIn(file) {
      const [qubitAt, pointsAt] = [qubits.indexIn(file), each.map((own) => own.indexIn(file))]
      return (row) => {
        const point = pointsAt[qubitAt(row)]?.(row) ?? -1
        return point < 0 ? -1 : starts[qubitAt(row)] + point
      }
    }
  }
}

/** The points of an experiment. With calibration points among them, they are in the order taken. */
export function pointsOfQubits(
  files: RoleRows[],
  qubits: Keyed,
  by: string | null,
  group: ColumnGroup,
  { calibrationPoints, joint, readout, secondBy, sequence, basis }: Mapping
): Keyed {
  if (by === null) return ONE_KEY
  const isOneQubit = qubits.keys.length === 1
  if (calibrationPoints)
    return isOneQubit
      ? pointsInOrder(files, by, group, MOST_GROUPS)
      : pointsOfEach(files, qubits, by, group, Boolean(joint))
  const isOnlyAxis = isOneQubit && !(readout ?? secondBy ?? sequence ?? basis)
  return (isOnlyAxis ? pointsOfExperiment : pointsOf)(files, by, group, MOST_GROUPS)
}

/** What is swept, in its own name and unit. */
export function settingOf({ columns, source }: Table, by: string): { name: string; unit: string } {
  const column = findColumn(columns, by)
  return (!column && settingInName(source, by)) || { name: by, unit: realUnit(column?.unit ?? '') }
}
