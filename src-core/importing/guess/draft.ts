import { findColumn, listNames, type Column } from '../column'
import { signalGroups, type ImportRequest, type Mapping } from '../mapping'
import type { Remark } from '../question'
import type { Table } from '../table'

/** A mapping while it is being guessed. Each step fills in what the user's choices leave open. */
export interface Draft extends ImportRequest {
  mapping: Mapping
  tables: Table[]
  /** Guesses that rest on a convention, for the user to check. */
  notes: Remark[]
}

export function columnsOf({ tables }: Pick<Draft, 'tables'>): Column[] {
  return tables[0].columns
}

export function columnNamed(draft: Pick<Draft, 'tables'>, name: string | null): Column | undefined {
  return name === null ? undefined : findColumn(columnsOf(draft), name)
}

/** The columns that tell shots apart. */
export function columnsWithRoles(draft: Pick<Draft, 'tables' | 'mapping'>): Column[] {
  const { stateColumn, qubit, record, readout, by, secondBy, sequence, basis = [] } = draft.mapping
  return [stateColumn, qubit, record, readout, by, secondBy, sequence, ...basis].flatMap(
    (name) => columnNamed(draft, name ?? null) ?? []
  )
}

/** Says so if columns of a third state have no place in the mapping. `states` are names as [−, +, third?]. */
export function noteUnusedThirds({ mapping, choices, purpose, notes }: Draft, states: string[][]): void {
  if (purpose !== 'calibration' || choices.stateColumns) return
  const used = signalGroups(mapping).flat()
  const unused = states.flatMap(([minus, , third]) =>
    third && used.includes(minus) && !used.includes(third) ? [third] : []
  )
  if (unused.length === 0) return
  notes.push({
    message: `The third state in ${listNames(unused, 4)} is left out, since not every signal has one. To use it, name each state's columns, and begin with the qubits that have it.`,
    hint: { stateColumns: null }
  })
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name)
}
