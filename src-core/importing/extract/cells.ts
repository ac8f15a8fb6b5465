import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import type { Key } from '../../shots/axes'
import { keyedBy, ONE_KEY, type Keyed, type RoleRows } from './rows'

// A cell is one entry of every axis but the shots and the states. Shots are pooled only within a cell.

export const MOST_QUBITS = 5000
/** The most entries of one axis. */
export const MOST_GROUPS = 20_000
const MOST_CELLS = 200_000

export interface Cells extends Keyed {
  /** For each cell, its index on each of the axes. */
  entries: number[][]
}

/** The axis that a column gives, or none. */
export function axisOf(files: RoleRows[], column: string | null | undefined, most = MOST_GROUPS): Keyed {
  return column ? keyedBy(files, column, most) : ONE_KEY
}

export function qubitAxis(files: RoleRows[], column: string | null): Keyed {
  return column === null ? ONE_KEY : keyedBy(files, column, MOST_QUBITS, 'qubits')
}

export function keyAt(axis: Keyed, index: number): Key | undefined {
  return axis === ONE_KEY ? undefined : axis.keys[index]
}

/** The combinations of the axes' entries that the rows hold, the last axis running fastest. */
export function cellsOf(files: RoleRows[], axes: Keyed[]): Cells {
  const real = axes.filter((axis) => axis !== ONE_KEY)
  if (real.length < 2) {
    const [only = ONE_KEY] = real
    return { ...only, entries: only.keys.map((_, index) => axes.map((axis) => (axis === only ? index : 0))) }
  }
  const found = new Map<number, number>()
  const ofRows = files.map(({ roles }, file) => {
    const indexers = real.map((axis) => axis.indexIn(file))
    const cells = new Int32Array(roles.length).fill(-1)
    for (let row = 0; row < roles.length; row++) {
      let code = roles[row] < 0 ? -1 : 0
      for (let i = 0; i < real.length && code >= 0; i++) {
        const index = indexers[i](row)
        code = index < 0 ? -1 : code * real[i].keys.length + index
      }
      if (code < 0) continue
      cells[row] = found.get(code) ?? found.set(code, found.size).size - 1
      if (found.size > MOST_CELLS || code > Number.MAX_SAFE_INTEGER)
        throw new InputError(
          `The axes make more than ${formatCount(MOST_CELLS)} groups of shots, which is the limit. Keep only some of the rows.`,
          { hint: { where: null } }
        )
    }
    return cells
  })
  const codes = [...found.keys()].sort((a, b) => a - b)
  const ranks = new Int32Array(codes.length)
  codes.forEach((code, rank) => (ranks[found.get(code) as number] = rank))
  const entriesOf = (code: number): number[] =>
    axes
      .toReversed()
      .map(({ keys: { length } }) => {
        const index = code % length
        code = (code - index) / length
        return index
      })
      .reverse()
  return {
    keys: codes,
    entries: codes.map(entriesOf),
    indexIn: (file) => (row) => (ofRows[file][row] >= 0 ? ranks[ofRows[file][row]] : -1)
  }
}

/** For a view that has no place for some of a mapping's axes, since leaving them out would pool them. */
export function refuseAxes(files: RoleRows[], columns: (string | undefined)[], view: string): void {
  for (const column of columns) {
    const { keys } = axisOf(files, column)
    if (keys.length > 1)
      throw new InputError(
        `The data has ${formatCount(keys.length)} entries along "${column}", which ${view} cannot keep apart. Pick one of them, or give that axis another role.`,
        { hint: { where: `${column}=${keys[0]}` } }
      )
  }
}
