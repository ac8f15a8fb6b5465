import { findColumn, type Column } from '../column'
import type { ImportRequest, Mapping } from '../mapping'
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

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name)
}
