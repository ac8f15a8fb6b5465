import { sum } from '../../numerics/arrays'
import { findColumn, tallyValues, textOf } from '../column'
import { fileKeys, isFileKey } from '../file-keys'
import { FILE_COLUMN, ROLES, signalGroups } from '../mapping'
import { NAMES } from '../names'
import { spread } from '../shape'
import { thinnedTables } from '../thinning'
import { rowsMeeting } from '../where'
import type { Trial } from './check'
import { dependsOn, groupingOf, splitBy } from '../dependence'

const MOST_SETTINGS = 500
const SIGNALS_TO_TRY = 4

/** Some rows of all files, one file after another. */
export interface PooledRows {
  /** Whether a column has a few values, each about equally often. A measured count has rare ones. */
  isSetting(name: string): boolean
  /** Whether a column changes within what the mapping tells apart. */
  splitsShots(name: string): boolean
  /** Whether it does so and still leaves several shots with each value, unlike the shots' own number. */
  groupsShots(name: string): boolean
  /** Whether the signal changes with a column, or with the file, beyond what the mapping tells apart. */
  movesSignal(name: string, share?: number): boolean
}

export function pooledRows({ mapping, purpose, tables: whole }: Trial): PooledRows {
  const tables = thinnedTables(whole)
  const codes = new Map<string | null, number>()
  const codeOf = (text: string | null): number => codes.get(text) ?? codes.set(text, codes.size).size - 1
  const joined = (valuesIn: (file: number) => ArrayLike<number> | number): Float64Array => {
    const all = new Float64Array(sum(tables.map(({ rows }) => rows))).fill(NaN)
    tables.reduce((start, { rows }, file) => {
      const own = valuesIn(file)
      if (typeof own === 'number') all.fill(own, start, start + rows)
      else if (own.length <= rows) all.set(own, start)
      return start + rows
    }, 0)
    return spread(all)
  }
  const valuesOf = (name: string): Float64Array => {
    const keys = isFileKey(name)
      ? fileKeys(
          tables.map(({ source }) => source),
          name
        )
      : []
    return joined((file) => {
      const column = findColumn(tables[file].columns, name)
      if (!column) return isFileKey(name) ? codeOf(String(keys[file])) : NaN
      return column.labels ? column.values.map((value) => codeOf(textOf(column, value))) : column.values
    })
  }

  const { stateColumn, qubit, by, secondBy, sequence, basis = [] } = mapping
  const keys = [stateColumn, qubit, by, secondBy, sequence, ...basis].flatMap((name) =>
    name ? [valuesOf(name)] : []
  )
  keys.push(joined((file) => ROLES.findIndex((role) => role === mapping.fileStates[file])))
  const isKept = joined((file) => rowsMeeting(tables[file], mapping.where) ?? 1)
  const cells = keys.reduce(splitBy, groupingOf(isKept.map((kept) => (kept ? 0 : NaN))))
  const groups = signalGroups(mapping)
  const signals = [...groups[0], ...(groups.at(-1) ?? []), ...groups.flat()]
  const tried = [...new Set(signals)].slice(0, SIGNALS_TO_TRY).map(valuesOf)
  // A sweep is worth splitting for a far smaller effect than would spoil a calibration.
  const share = (name: string): number =>
    purpose === 'estimation' && !mapping.by && name !== FILE_COLUMN ? 0.005 : 0.03
  return {
    isSetting(name) {
      const counts = [...(tallyValues(valuesOf(name), MOST_SETTINGS)?.values() ?? [])]
      return counts.length > 1 && Math.min(...counts) >= sum(counts) / counts.length / 5
    },
    splitsShots: (name) => splitBy(cells, valuesOf(name)).count > cells.count,
    groupsShots(name) {
      const values = valuesOf(name)
      const { count } = splitBy(cells, values)
      return count > cells.count && 4 * count <= values.length
    },
    movesSignal(name, least = share(name)) {
      const finer = splitBy(cells, valuesOf(name))
      // A column with the name of a readout setting is expected to matter, so less evidence will do.
      const isExpected = purpose === 'calibration' && NAMES.setting.test(name)
      return tried.some((signal) =>
        isExpected ? dependsOn(signal, cells, finer, 0.005, 0) : dependsOn(signal, cells, finer, least)
      )
    }
  }
}
