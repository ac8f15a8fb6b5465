// The parts that a mapping gives to nameless axes, and the choices that give them other parts.
import { perRole, qubitGroups, type ColumnGroup, type Mapping, type MappingChoices } from './mapping'
import type { Table } from './table'

export interface NamelessAxis {
  axis: number
  length: number
}

/** The axis that a column such as axis1 stands for. */
export function namelessAxis([{ axes }]: Table[], column: string | null): NamelessAxis | undefined {
  return axes.find(({ axis }) => column === `axis${axis}`)
}

/** Whether I and Q are just the entries 0 and 1 of an array. */
export function hasNamelessPair(mapping: Mapping): boolean {
  return (
    mapping.content === 'shots' &&
    !mapping.polar &&
    qubitGroups(mapping).every(
      ([first, second]) => first.endsWith('[0]') && second === first.replace(/0\]$/, '1]')
    )
  )
}

function regrouped(mapping: Mapping, regroup: (groups: ColumnGroup[]) => ColumnGroup[]): MappingChoices {
  return mapping.labels === 'columns'
    ? { stateColumns: perRole((role) => regroup(mapping.stateColumns[role])) }
    : { signal: regroup(mapping.signal) }
}

export function pairAsQubits(mapping: Mapping): MappingChoices {
  return regrouped(mapping, (groups) => groups.flat().map((name) => [name]))
}

/** Two arrays are I and Q, and their entries the qubits. */
export function arraysAsPair(mapping: Mapping): MappingChoices {
  return regrouped(mapping, (groups) => (groups[0] ?? []).map((_, i) => groups.map((group) => group[i])))
}

/** The axis of I and Q holds the state. That of the state holds I and Q if it can, and else the qubits. */
export function pairAsState({ columnAxis, qubit }: Mapping, state: NamelessAxis): MappingChoices {
  const stateColumn = `axis${columnAxis}`
  if (state.length === 2) return { stateColumn, columnAxis: state.axis }
  return { stateColumn, columnAxis: null, qubit: `axis${state.axis}`, ...(qubit && { by: qubit }) }
}
