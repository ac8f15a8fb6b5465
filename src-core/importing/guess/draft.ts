import { InputError } from '../../errors'
import { findColumn, type Column } from '../column'
import type { Expectation, Mapping, MappingChoices, Purpose } from '../mapping'
import type { Table } from '../table'

/** Two readings are plausible, or none is. The message names the choice that settles it. */
export class OpenQuestion extends InputError {}

/** A mapping while it is being guessed. Each step fills in what the user's choices leave open. */
export interface Draft {
  purpose: Purpose
  choices: MappingChoices
  expectation: Expectation | null
  mapping: Mapping
  tables: Table[]
  /** Guesses that rest on a convention, for the user to check. */
  notes: string[]
  /** Signs that the mapping is wrong. They stay beside every result. */
  doubts: string[]
}

export function columnsOf({ tables }: Draft): Column[] {
  return tables[0].columns
}

export function columnNamed(draft: Draft, name: string | null): Column | undefined {
  return name === null ? undefined : findColumn(columnsOf(draft), name)
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name)
}
