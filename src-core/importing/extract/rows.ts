import { InputError } from '../../errors'
import { formatCount, plural } from '../../numbers'
import type { Warning } from '../../values'
import { compareKeys, findColumn, requireColumn, tallyValues, type Column } from '../column'
import { fileKeys, isFileKey } from '../file-keys'
import { POSITION_COLUMN, ROLES, type ColumnGroup, type Mapping } from '../mapping'
import { locateRow } from '../source'
import type { Table } from '../table'
import { matcher, nothingKept, rowsMeeting } from '../where'

/** Rows that were left out, and where the first of the unreadable ones are. */
export interface Omissions {
  skipped: number
  firstSkipped: string[]
  /** By a filter, or as places in an interleaved pattern that are not used. */
  filtered: number
}

export const UNLABELLED = 3
export const FILTERED = -1
export const UNREADABLE = -2

/** A table with what the mapping makes of each row. */
export interface RoleRows {
  table: Table
  /** An index into `ROLES`, or one of the three constants above. */
  roles: Int8Array
}

const PLACES_TO_NAME = 10
/** The whole numbers from −1 on whose roles are looked up in a table. */
const USUAL_LABELS = 128

function rolesIn(table: Table, file: number, mapping: Mapping): Int8Array {
  const roles = new Int8Array(table.rows).fill(UNLABELLED)
  const fileRole = mapping.fileStates[file]
  if (mapping.labels === 'files') return roles.fill(fileRole ? ROLES.indexOf(fileRole) : FILTERED)
  if (mapping.labels !== 'column' || mapping.stateColumn === null) return roles
  const column = requireColumn(table.columns, mapping.stateColumn, table.source.name)
  const { values } = column
  if (values.length < table.rows - 1)
    throw new InputError(
      `In ${table.source.name}, "${column.name}" has ${formatCount(values.length)} labels for ${formatCount(table.rows)} rows.`
    )
  const matchers = ROLES.map((role) => matcher(column, mapping.stateValues[role]))
  const other = column.derived || column.name === POSITION_COLUMN ? FILTERED : UNREADABLE
  const roleOf = (value: number): number => {
    const role = matchers.findIndex((matches) => matches(value))
    return role < 0 ? other : role
  }
  const usual = Int8Array.from({ length: USUAL_LABELS }, (_, slot) => roleOf(slot - 1))
  for (let row = 0; row < roles.length; row++) {
    const value = values[row]
    const slot = (value + 1) & (USUAL_LABELS - 1)
    roles[row] = value === slot - 1 ? usual[slot] : roleOf(value)
  }
  return roles
}

export function classifyRows(tables: Table[], mapping: Mapping): RoleRows[] {
  const kept = tables.map((table) => rowsMeeting(table, mapping.where))
  if (kept.every((keep) => keep && !keep.includes(1))) throw nothingKept(tables[0], mapping.where)
  return tables.map((table, file) => {
    const roles = rolesIn(table, file, mapping)
    const keep = kept[file]
    if (keep) for (let row = 0; row < keep.length; row++) if (!keep[row]) roles[row] = FILTERED
    return { table, roles }
  })
}

export function signalColumns({ columns, source }: Table, group: ColumnGroup): Column[] {
  return group.map((name) => {
    const column = requireColumn(columns, name, source.name)
    if (column.labels)
      throw new InputError(
        `The column "${name}" of ${source.name} holds text such as "${column.labels[0]}", not numbers.`
      )
    return column
  })
}

/** Which of a sorted list of keys each row of each table has; −1 where it has none. */
export interface Keyed {
  keys: (string | number)[]
  indexIn(file: number): (row: number) => number
}

/** A float32 such as 0.1 reads as 0.10000000149011612. */
function tidyKey(value: number): number {
  const short = Number(value.toPrecision(7))
  return !Number.isInteger(value) && Math.fround(short) === value ? short : value
}

function isWhole(roles: Int8Array): boolean {
  return !roles.includes(FILTERED) && !roles.includes(UNREADABLE)
}

function usedRows(roles: Int8Array): Uint8Array {
  const used = new Uint8Array(roles.length)
  for (let row = 0; row < roles.length; row++) used[row] = Number(roles[row] >= 0)
  return used
}

export function keyedBy(files: RoleRows[], name: string, most: number, noun?: string): Keyed {
  if (isFileKey(name) && !findColumn(files[0].table.columns, name)) {
    const names = fileKeys(
      files.map(({ table }) => table.source),
      name
    )
    const keys = [...new Set(names)]
    if (typeof keys[0] === 'number') keys.sort(compareKeys)
    return {
      keys,
      indexIn(file) {
        const index = keys.indexOf(names[file])
        return () => index
      }
    }
  }
  const columns = files.map(({ table }) => requireColumn(table.columns, name, table.source.name))
  const keyOf = (column: Column, value: number): string | number => column.labels?.[value] ?? tidyKey(value)
  const values = files.map(({ roles, table }, file) => {
    const own = columns[file].values
    const tally = tallyValues(
      own,
      most,
      isWhole(roles) && own.length === roles.length ? null : usedRows(roles)
    )
    if (!tally)
      throw new InputError(
        noun
          ? `The column "${name}" of ${table.source.name} names more than ${formatCount(most)} ${noun}, which is the limit. Keep only some of them.`
          : `The column "${name}" of ${table.source.name} has more than ${formatCount(most)} different values, too many to group by.`,
        noun ? { hint: { where: null } } : {}
      )
    return [...tally.keys()]
  })
  const keys = [
    ...new Set(values.flatMap((list, file) => list.map((value) => keyOf(columns[file], value))))
  ].sort(compareKeys)
  const indexOfKey = new Map(keys.map((key, index) => [key, index]))
  return {
    keys,
    indexIn(file) {
      const index = new Map(
        values[file].map((value) => [value, indexOfKey.get(keyOf(columns[file], value)) ?? -1])
      )
      const own = columns[file].values
      let [last, found] = [NaN, -1]
      return (row) => (own[row] === last ? found : (found = index.get((last = own[row])) ?? -1))
    }
  }
}

export const ONE_KEY: Keyed = { keys: [''], indexIn: () => () => 0 }

/** A column may end before the others, but rows after the end of all of them are unreadable. */
export function markBlankEnd(files: RoleRows[], names: string[]): void {
  for (const { table, roles } of files) {
    const columns = signalColumns(table, names).map(({ values }) => values)
    const end = Math.max(...columns.map((values) => values.findLastIndex(Number.isFinite))) + 1
    const length = Math.max(...columns.map((values) => values.length))
    for (let row = end; row < length; row++) if (roles[row] !== FILTERED) roles[row] = UNREADABLE
  }
}

export function omissionsOf(files: RoleRows[]): Omissions {
  const omissions: Omissions = { skipped: 0, firstSkipped: [], filtered: 0 }
  for (const { table, roles } of files.filter((file) => !isWhole(file.roles))) {
    for (let row = 0; row < roles.length; row++) {
      if (roles[row] === FILTERED) omissions.filtered++
      else if (roles[row] === UNREADABLE && ++omissions.skipped <= PLACES_TO_NAME) {
        omissions.firstSkipped.push(
          (files.length > 1 ? `${table.source.name} ` : '') + locateRow(table.source, row)
        )
      }
    }
  }
  return omissions
}

export function omissionWarnings({ skipped, firstSkipped }: Omissions): Warning[] {
  if (skipped === 0) return []
  const more = skipped > firstSkipped.length ? ', …' : ''
  return [
    {
      code: 'skipped-rows',
      message: `Skipped ${plural(skipped, 'row')} with an empty, non-numeric or unknown value: ${firstSkipped.join(', ')}${more}.`
    }
  ]
}
