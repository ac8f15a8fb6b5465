import type { Key } from '../../shots/axes'
import type { SignalDescription } from '../../shots/signal'
import { realUnit } from '../../shots/units'
import type { Warning } from '../../values'
import { findColumn } from '../column'
import { signalGroups, type ColumnGroup, type Mapping } from '../mapping'
import { qubitInName } from '../names'
import type { Table } from '../table'
import { signalColumns } from './rows'

// What the names of a signal's columns say.

export function describeColumns(table: Table, group: ColumnGroup, mapping: Mapping): SignalDescription {
  const { name, unit: written } = signalColumns(table, group)[0]
  const unit = realUnit(written)
  if (mapping.content === 'histogram') return { names: ['O'], unit }
  if (mapping.magnitude) return { names: ['magnitude'], unit }
  const isShared = mapping.labels !== 'columns' && !mapping.polar && !/^column\d+$|\[\d+\]|\.re$/.test(name)
  return { names: isShared ? group : group.length === 2 ? ['I', 'Q'] : ['O'], unit }
}

/** The qubits that the groups of columns are named after, if that tells them apart; else the columns' names. */
export function namesOfGroups(groups: ColumnGroup[], mapping: Mapping): string[] {
  const names = groups.map((group) => group[mapping.content === 'histogram' ? group.length - 1 : 0])
  const qubits = names.map((name) => qubitInName(name) ?? name)
  return new Set(qubits).size === names.length ? qubits : names
}

/** Names that are numbers become numbers, unless that would make one key of two, as with 0 and 00. */
export function keysOfGroups(names: string[]): Key[] {
  const keys = names.map((name) => (Number.isNaN(Number(name)) ? name : Number(name)))
  return new Set(keys).size === new Set(names).size ? keys : names
}

/** Where each qubit has its own coordinate, such as amplitude_q06 and amplitude_q07: this qubit's. */
export function ownCoordinate({ columns }: Table, name: string, first: string, own: string): string {
  return findColumn(columns, name.replace(first, own))?.name ?? name
}

/** A signal of one column may be what is left of I and Q when the other holds nothing. */
export function emptyPartnerWarnings({ columns, source }: Table, mapping: Mapping): Warning[] {
  const bare = (name: string): string => name.toLowerCase().replace(/real|imag|re|im|[iq]/g, '')
  const singles = signalGroups(mapping).flatMap((group) => (group.length === 1 ? group : []))
  return columns.flatMap((column) => {
    const used = singles.find((name) => name !== column.name && bare(name) === bare(column.name))
    if (!used || column.derived || column.values.some(Number.isFinite)) return []
    const message = `The column "${column.name}" of ${source.name} holds no number, so "${used}" alone is the signal.`
    return [{ code: 'guessed-mapping', message }]
  })
}
