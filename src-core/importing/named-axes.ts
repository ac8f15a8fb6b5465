import { sum, times } from '../numerics/arrays'
import type { Axis, AxisRole, Key } from '../shots/axes'
import type { QubitData } from '../shots/calibration-data'
import type { Payload } from '../shots/payload'
import type { Group } from '../shots/sample'
import { compareKeys } from './column'
import { ROLES, type Mapping } from './mapping'
import type { Label } from './parts'

export type Setting = Pick<Axis, 'name' | 'unit'>

/** What a data set's summary says beside its axes. */
interface Described {
  mapping: Mapping
  counts: Partial<Record<Label, number>>
  outcomes?: string[]
}

/** A role, the column that plays it if one does, and its key in each group of shots. */
type Found = [AxisRole, string | null | undefined, (Key | null | undefined)[]]

const SIGNS = { minus: '−', plus: '+', third: 'third' }

function ofSets(sets: QubitData[], { qubit, by, secondBy, readout }: Mapping): Found[] {
  const swept = (place: number): (Key | undefined)[] =>
    sets.map(({ point }) => (point?.values ?? [point])[place]?.key)
  return [
    ['qubit', qubit, sets.map((set) => (set.point ?? set.place ?? set).qubit)],
    ['readout', readout, sets.map(({ place }) => place?.readout)],
    ['sweep', by, swept(0)],
    ['sweep', secondBy, swept(1)]
  ]
}

function ofGroups(groups: Group[], { by, secondBy, sequence, basis, readout }: Mapping): Found[] {
  const along = (role: AxisRole, column: Found[1], field: Exclude<keyof Group, 'sample'>): Found => [
    role,
    column,
    groups.map((group) => group[field])
  ]
  return [
    along('readout', readout, 'readout'),
    along('sweep', by, 'key'),
    along('sweep', secondBy, 'second'),
    along('sequence', sequence, 'sequence'),
    along('basis', basis?.join(', '), 'basis')
  ]
}

function foundIn(payload: Payload, { mapping, outcomes }: Described): Found[] {
  if (payload.purpose === 'calibration') return ofSets(payload.sets, mapping)
  if (payload.purpose === 'estimation') {
    const { qubits = [{ qubit: '', groups: payload.groups }] } = payload
    const groups = qubits.flatMap((own) => own.groups)
    return [['qubit', mapping.qubit, qubits.map(({ qubit }) => qubit)], ...ofGroups(groups, mapping)]
  }
  const { width, readouts = [] } = payload.records
  // Without names, the qubits of each readout are numbered from the start.
  const places = outcomes ?? times(Math.ceil(width / (new Set(readouts).size || 1)), Number)
  const areReadouts = mapping.groupsAre === 'readout' || (mapping.record !== null && mapping.qubit === null)
  return [
    ['readout', mapping.readout, readouts],
    [areReadouts && readouts.length === 0 ? 'readout' : 'qubit', mapping.qubit, places]
  ]
}

function stateAxis(payload: Payload, { mapping, counts }: Described): Axis[] {
  const names = payload.purpose === 'calibration' ? payload.sets[0].stateNames : undefined
  const own = (role: (typeof ROLES)[number]): string =>
    names?.[role] ?? ((mapping.labels === 'column' && mapping.stateValues[role].join(', ')) || SIGNS[role])
  const keys = ROLES.filter((role) => counts[role]).map(own)
  const name = (mapping.labels === 'column' && mapping.stateColumn) || 'state'
  return keys.length > 0 ? [{ role: 'state', name, unit: '', size: keys.length, keys }] : []
}

/**
 * The axes along which a view's shots differ. One with a single entry is none. Groups may differ in size,
 * so the size of the shot axis is their mean. Only the view's labels are read, and none of its values.
 */
export function namedAxes(
  payload: Payload,
  described: Described,
  settingOf: (column: string) => Setting
): Axis[] {
  const axes = foundIn(payload, described).flatMap(([role, column, all]): Axis[] => {
    const keys = [...new Set(all.filter((key) => key !== null && key !== undefined))]
    if (keys.every((key) => typeof key === 'number')) keys.sort(compareKeys)
    const setting = column ? settingOf(column) : { name: role, unit: '' }
    return keys.length > 1 ? [{ role, ...setting, size: keys.length, keys }] : []
  })
  const states = stateAxis(payload, described)
  const parts =
    payload.purpose === 'records'
      ? 1
      : (payload.purpose === 'calibration' ? payload.sets : payload.groups).length
  const size = Math.round(sum(Object.values(described.counts)) / parts / (states[0]?.size ?? 1))
  return [...axes, ...states, { role: 'shot', name: 'shot', unit: '', size, keys: [] }]
}
