import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { times } from '../../numerics/arrays'
import { findColumn, listNames, requireColumn, type Column } from '../column'
import { readGroups, type Mapping } from '../mapping'
import { isNamed, NAMES } from '../names'
import { head } from '../shape'
import { FILTERED, UNREADABLE, type Keyed, type RoleRows } from './rows'

// Which rows of different qubits are the same shot.

/** A row of one of the files, as row × files + file. */
export type Place = number

export function locator({ length }: RoleRows[]): Record<'fileOf' | 'rowOf', (place: Place) => number> {
  return { fileOf: (place) => place % length, rowOf: (place) => Math.floor(place / length) }
}

/** The rows of each point and each qubit that the rows name. */
export function placesOf(files: RoleRows[], qubits: Keyed, points: Keyed): Place[][][] {
  const places = times(points.keys.length, () => times(qubits.keys.length, (): Place[] => []))
  files.forEach(({ roles }, file) => {
    const [qubitAt, pointAt] = [qubits.indexIn(file), points.indexIn(file)]
    for (let row = 0; row < roles.length; row++) {
      const own = roles[row] >= 0 && places[pointAt(row)]?.[qubitAt(row)]
      if (own) own.push(row * files.length + file)
      else if (roles[row] >= 0) roles[row] = UNREADABLE
    }
  })
  return places
}

/** `kept` has, for each qubit, the places among its own rows of those that a filter keeps. */
export function requireSameGaps([first, ...others]: ArrayLike<number>[]): void {
  for (const own of others) {
    for (let i = 1; own !== first && own.length === first.length && i < own.length; i++) {
      if (own[i] - own[0] === first[i] - first[0]) continue
      throw new InputError(
        'The filter keeps different shots for different qubits, so their order no longer says which were taken together. Name the column that numbers the shots, or filter all qubits alike.',
        { hint: { record: null } }
      )
    }
  }
}

/** For rows that are paired by their order. */
export function requireSameShotsKept(files: RoleRows[], qubits: Keyed): void {
  if (!files.some(({ roles }) => roles.includes(FILTERED))) return
  const kept = qubits.keys.map((): number[] => [])
  const seen = new Int32Array(kept.length)
  files.forEach(({ roles }, file) => {
    const qubitAt = qubits.indexIn(file)
    roles.forEach((role, row) => {
      const qubit = qubitAt(row)
      if (qubit >= 0 && role !== FILTERED) kept[qubit].push(seen[qubit])
      if (qubit >= 0) seen[qubit]++
    })
  })
  requireSameGaps(kept)
}

/** The columns that could number the shots: by their names, or as whole numbers of which there are many. */
function counters({ table }: RoleRows, mapping: Mapping): string[] {
  const { stateColumn, qubit, by, record } = mapping
  const used = [stateColumn, qubit, by, ...readGroups(mapping).flat()].map(
    (name) => name && findColumn(table.columns, name)
  )
  const isCounter = (column: Column): boolean =>
    head(column.values).every(Number.isInteger) &&
    ([NAMES.record, NAMES.round].some((names) => isNamed(column, names)) ||
      /trig|event|ind(ex|ices)|count$|^n(um|o|r)?$|id$/i.test(column.name))
  const found = table.columns.filter(
    (column) => !column.derived && !used.includes(column) && isCounter(column)
  )
  return [
    ...new Set([
      ...(record ? [requireColumn(table.columns, record, table.source.name).name] : []),
      ...found.map(({ name }) => name)
    ])
  ]
}

/** Puts the qubits' rows side by side: by the numbers that they share, else by their order. */
export function aligned(
  files: RoleRows[],
  places: Place[][],
  mapping: Mapping,
  onGoingByOrder: () => void = () => {}
): (Place | undefined)[][] {
  const { fileOf, rowOf } = locator(files)
  const numbers = (places.length > 1 ? counters(files[0], mapping) : []).flatMap((name) => {
    const columns = files.map(({ table }) => findColumn(table.columns, name)?.values ?? [])
    const each = places.map((own) => own.map((place) => columns[fileOf(place)][rowOf(place)]))
    const ofFirst = new Set(each[0])
    // A number that runs on from one qubit to the next only counts rows.
    const isShared = each.every((own) => own.filter((value) => ofFirst.has(value)).length > own.length / 2)
    return isShared || name === mapping.record ? [{ name, each }] : []
  })
  if (numbers.every(({ each: [[first, second]] }) => first === second)) onGoingByOrder()
  const other = places.find(({ length }) => length !== places[0].length)
  if (
    !other &&
    numbers.every(({ each }) => each.every((own) => own.every((value, i) => Object.is(value, each[0][i]))))
  )
    return places
  if (numbers.length === 0) {
    throw new InputError(
      `The qubits have different numbers of shots, ${formatCount(places[0].length)} and ${formatCount(other?.length ?? 0)}, so their order does not say which were taken together. Name the column that does.`,
      { hint: { record: null } }
    )
  }
  const byKey = places.map(
    (own, qubit) => new Map(own.map((place, i) => [numbers.map(({ each }) => each[qubit][i]).join(), place]))
  )
  const keys = [...new Set(byKey.flatMap((own) => [...own.keys()]))]
  const fewest = Math.min(...places.map(({ length }) => length))
  const complete = keys.filter((key) => byKey.every((own) => own.has(key))).length
  if (byKey.every(({ size }, qubit) => size === places[qubit].length) && complete >= fewest / 2)
    return byKey.map((own) => keys.map((key) => own.get(key)))
  throw new InputError(
    `The qubits' rows differ in ${listNames(numbers.map(({ name }) => name))}, and that does not single out each shot, so it is not known which were taken together. Give every shot a number of its own, the same for all qubits.`,
    { hint: { record: null } }
  )
}
