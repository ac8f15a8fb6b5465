import { InputError } from '../../errors'
import { digitsToTellApart, plural, formatCount } from '../../numbers'
import type { Key } from '../../shots/axes'
import type { QubitData, SweepPoint } from '../../shots/calibration-data'
import { shotCount, type Sample } from '../../shots/sample'
import type { Warning } from '../../values'
import { findColumn } from '../column'
import { qubitGroups, ROLES, signalGroups, type ColumnGroup, type Mapping } from '../mapping'
import type { Setting } from '../named-axes'
import type { Table } from '../table'
import { formatOf } from '../traces/origins'
import { axisOf, cellsOf, MOST_QUBITS, qubitAxis, refuseAxes } from './cells'
import { pointsOf, settingOf } from './points'
import {
  classifyRows,
  markBlankEnd,
  omissionsOf,
  ONE_KEY,
  signalColumns,
  UNLABELLED,
  type Omissions,
  type RoleRows
} from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'
import { sequencesOf, settleJointLabels } from './sequences'
import { describeColumns, keysOfGroups, namesOfGroups, ownCoordinate } from './signal-groups'

/** The axes of a set beside its qubit. */
interface Swept extends Setting {
  keys: Key[]
  digits: number
}

function swept(setting: Setting, keys: Key[]): Swept {
  return { ...setting, keys, digits: Math.max(6, digitsToTellApart(keys)) }
}

function keyText({ keys, digits }: Swept, index: number): Key {
  const key = keys[index]
  return typeof key === 'number' ? Number(key.toPrecision(digits)) : key
}

/** Each pair of two settings is one point, whose key holds both values. */
function pointOf(qubit: string | null, along: [Swept, number][]): SweepPoint | undefined {
  const values = along.map(([{ name, unit, keys }, index]) => ({ key: keys[index], name, unit }))
  if (values.length < 2) return values[0] && { qubit, ...values[0] }
  const key = along.map(([axis, index]) => keyText(axis, index)).join(', ')
  return { qubit, key, name: values.map(({ name }) => name).join(', '), unit: '', values }
}

/** The labels that the file itself gives the states, in a column or along an axis. */
function stateNamesOf({ columns }: Table, mapping: Mapping, index: number): QubitData['stateNames'] {
  const { labels, stateColumn, stateValues, stateColumns, qubitValues } = mapping
  const column = labels === 'column' && !qubitValues && findColumn(columns, stateColumn ?? '')
  const [minus, plus, third] = ROLES.map((role) =>
    column && (!column.derived || column.isCoordinate)
      ? stateValues[role].join(', ')
      : labels === 'columns' && /\[([^\]]*[^\]\d][^\]]*)\]/.exec(stateColumns[role][index]?.[0] ?? '')?.[1]
  )
  return minus && plus && minus !== plus ? { minus, plus, ...(third && { third }) } : undefined
}

/** A label names one set, also where two points of a sweep have the same value. */
function toldApart(sets: QubitData[]): QubitData[] {
  const seen = new Map<string | null, number>()
  return sets.map((set) => {
    const count = (seen.get(set.qubit) ?? 0) + 1
    seen.set(set.qubit, count)
    return count === 1 ? set : { ...set, qubit: `${set.qubit} (${count})` }
  })
}

/** The sets of one group of columns: one for each qubit that the rows name, and each point of a sweep. */
function setsOfGroup(files: RoleRows[], original: Int8Array[], mapping: Mapping, index: number): QubitData[] {
  const { table } = files[0]
  const groups = qubitGroups(mapping)
  const [group, groupNames] = [groups[index], namesOfGroups(groups, mapping)]
  const role = groups.length > 1 ? (mapping.groupsAre ?? 'qubit') : null
  const by = mapping.by && ownCoordinate(table, mapping.by, groupNames[0], groupNames[index])
  const qubits = qubitAxis(files, mapping.qubit)
  const points = by ? pointsOf(files, by, group, MOST_QUBITS) : ONE_KEY
  const axes = [qubits, axisOf(files, mapping.readout), points, axisOf(files, mapping.secondBy)]
  const keyed = cellsOf(files, axes)
  if (keyed.keys.length > MOST_QUBITS)
    throw new InputError(
      `The qubits and points make more than ${formatCount(MOST_QUBITS)} calibrations, which is the limit. Keep only some of the rows.`,
      { hint: { where: null } }
    )
  const split = (own: ColumnGroup): Sample[] =>
    splitSamples({ files, group: own, keyed, herald: mapping.herald?.[index] }, original, mapping)
  const byColumns = mapping.labels === 'columns'
  const ofStates = byColumns ? ROLES.map((role) => mapping.stateColumns[role][index]) : [group]
  const parts = ofStates.map((own) => own && split(own))
  // One filter must fit the traces of all states.
  formatOf(ofStates.filter(Boolean).map((own) => signalColumns(table, own)))
  const unspoilt = files.map(({ table }, file) => ({ table, roles: original[file] }))
  const sequences = sequencesOf(unspoilt, qubits, mapping, index)
  const [readouts, ...sweeps] = [mapping.readout, by, mapping.secondBy].map((column, i) =>
    swept(settingOf(table, column ?? ''), axes[i + 1].keys)
  )
  const ofColumns = swept(
    { name: role === 'readout' ? 'readout' : 'column', unit: '' },
    keysOfGroups(groupNames)
  )
  const stateNames = stateNamesOf(table, mapping, index)
  const sets = keyed.entries.map(([inQubits, inReadouts, ...inSweeps], k): QubitData => {
    const sampleOf = (role: number): Sample | undefined =>
      byColumns ? parts[role]?.[k * BUCKETS_A_KEY + UNLABELLED] : parts[0][k * BUCKETS_A_KEY + role]
    const [minus, plus, third] = [sampleOf(0) as Sample, sampleOf(1) as Sample, sampleOf(2)]
    const inRows = qubits.keys.length > 1 ? String(qubits.keys[inQubits]) : ''
    const qubit = [inRows, role === 'qubit' ? groupNames[index] : ''].filter(Boolean).join(' ') || null
    const along = (found: [Swept, number][], as: typeof role): [Swept, number][] => [
      ...found.filter(([{ keys }]) => keys.length > 1),
      ...(role === as ? [[ofColumns, index] as [Swept, number]] : [])
    ]
    const readout = along([[readouts, inReadouts]], 'readout')
    const settings = along(
      sweeps.map((axis, i) => [axis, inSweeps[i]]),
      'sweep'
    )
    const [point, place] = [pointOf(qubit, settings), pointOf(qubit, readout)]
    const named = [...readout, ...settings].map(([axis, at]) =>
      `${axis.name} = ${keyText(axis, at)} ${axis.unit}`.trim()
    )
    return {
      qubit: [qubit, ...named].filter(Boolean).join(', ') || null,
      ...(point && { point }),
      ...(place && { place: { qubit, readout: place.key } }),
      signal: describeColumns(table, group, mapping),
      ...(stateNames && { stateNames }),
      samples:
        mapping.labels === 'none'
          ? { unlabelled: sampleOf(UNLABELLED) as Sample }
          : { minus, plus, ...(third && shotCount(third) > 0 && { third }) },
      skipped: 0,
      ...(sequences && (sequences === 'unpaired' ? { isUnpaired: true } : { sequence: sequences[k] }))
    }
  })
  // Each qubit may be swept over values of its own.
  const isTaken = ({ samples }: QubitData): boolean => Object.values(samples).some(({ x }) => x.length > 0)
  return qubits.keys.length > 1 && points.keys.length > 1 ? sets.filter(isTaken) : sets
}

function requireMatchingGroups({ labels, signal, stateColumns, qubitValues }: Mapping): void {
  if (
    labels === 'columns' &&
    stateColumns.minus.some((group, i) => group.length !== stateColumns.plus[i]?.length)
  )
    throw new InputError('The − and the + state need the same number of columns.')
  if (qubitValues && (labels !== 'column' || qubitValues.length !== signal.length)) {
    throw new InputError(
      `State values for each qubit need a state column and a signal for each, but they are given for ${plural(qubitValues.length, 'qubit')} and the signal for ${signal.length}.`,
      { hint: { qubitValues: null, signal: null } }
    )
  }
}

/** The calibration shots of each qubit that the tables hold. */
export function extractCalibrationSets(
  tables: Table[],
  mapping: Mapping
): { sets: QubitData[]; omissions: Omissions; warnings: Warning[] } {
  requireMatchingGroups(mapping)
  const files = classifyRows(tables, mapping)
  refuseAxes(files, [mapping.sequence, ...(mapping.basis ?? [])], 'a calibration')
  const original = files.map(({ roles }) => roles.slice())
  const sets = qubitGroups(mapping).flatMap((_, index) => {
    const stateValues = index > 0 && mapping.qubitValues?.[index]
    if (!stateValues) return setsOfGroup(files, original, mapping, index)
    const own = classifyRows(tables, { ...mapping, stateValues })
    return setsOfGroup(
      own,
      own.map(({ roles }) => roles.slice()),
      mapping,
      index
    )
  })
  if (sets.length === 0)
    throw new InputError(
      'No row has both a known state label and a qubit. Check the state column and its values.'
    )
  if (mapping.content === 'shots') markBlankEnd(files, signalGroups(mapping).flat())
  const omissions = omissionsOf(files)
  const warnings = settleJointLabels(sets)
  return {
    warnings,
    sets: toldApart(sets).map((set) => ({ ...set, skipped: omissions.skipped })),
    omissions
  }
}
