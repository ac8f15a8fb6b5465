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

/** The axis of I and Q holds the state, and that of the state the qubits. */
export function pairAsStateOfQubits({ columnAxis, qubit }: Mapping, state: NamelessAxis): MappingChoices {
  const choices = { stateColumn: `axis${columnAxis}`, columnAxis: null, qubit: `axis${state.axis}` }
  return qubit ? { ...choices, by: qubit } : choices
}

/** The axis of I and Q holds the state. That of the state holds I and Q if it can, and else the qubits. */
export function pairAsState(mapping: Mapping, state: NamelessAxis): MappingChoices {
  return state.length === 2
    ? { stateColumn: `axis${mapping.columnAxis}`, columnAxis: state.axis }
    : pairAsStateOfQubits(mapping, state)
}
