// The columns that make the signals, one by one.
import { perRole, ROLES, type ColumnGroup, type Mapping, type MappingChoices, type Role } from '../mapping'
import type { RoleRow } from './row'

export interface Signal {
  columns: ColumnGroup
  state: Role | null
}

/** A mapping that stopped at a problem lacks the later choices. */
export function withChoices(mapping: Mapping, choices: MappingChoices): Mapping {
  const { stateValues, stateColumns, signal, labels, ...rest } = choices
  const hasSignals = mapping.signal.length + mapping.stateColumns.minus.length > 0
  return {
    ...mapping,
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
    where: mapping.where,
    labels: labels ?? mapping.labels,
    signal: mapping.signal.length > 0 ? mapping.signal : (signal ?? []),
    stateValues: perRole((role) => stateValues?.[role] ?? mapping.stateValues[role]),
    stateColumns: perRole((role) => (!hasSignals && stateColumns?.[role]) || mapping.stateColumns[role])
  }
}

/** While the states are being given to the columns, those that have none yet wait in `signal`. */
export function signalsOf({ labels, signal, stateColumns }: Mapping, waiting: ColumnGroup[] = []): Signal[] {
  if (labels !== 'columns') return signal.map((columns) => ({ columns, state: null }))
  return [
    ...ROLES.flatMap((state) => stateColumns[state].map((columns) => ({ columns, state }))),
    ...waiting.map((columns) => ({ columns, state: null }))
  ]
}

export function signalRoles(mapping: Mapping): [string, Pick<RoleRow, 'role' | 'state'>][] {
  const roleAt = (place: number, { length }: ColumnGroup): string => {
    if (mapping.content === 'histogram') return place === length - 1 ? 'counts' : 'bin'
    return length === 1 ? 'signal' : (mapping.polar ? ['magnitude', 'phase'] : ['i', 'q'])[place]
  }
  const inSignals = signalsOf(mapping, mapping.signal).flatMap(({ columns, state }) =>
    columns.map((name, place): [string, Pick<RoleRow, 'role' | 'state'>] => {
      const role = roleAt(place, columns)
      return [name, role === 'bin' ? { role } : { role, state }]
    })
  )
  const heralds = (mapping.herald ?? []).flat()
  return [...inSignals, ...heralds.map((name): [string, { role: string }] => [name, { role: 'herald' }])]
}
