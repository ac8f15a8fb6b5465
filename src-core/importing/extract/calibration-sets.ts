import type { QubitData, SweepPoint } from '../../shots/calibration-data'
import type { SignalDescription } from '../../shots/signal'
import { realUnit } from '../../shots/units'
import { InputError } from '../../errors'
import { digitsToTellApart, plural } from '../../numbers'
import type { Warning } from '../../values'
import { findColumn } from '../column'
import { qubitInName } from '../names'
import { qubitGroups, ROLES, signalGroups, type ColumnGroup, type Mapping } from '../mapping'
import { shotCount, type Sample } from '../../shots/sample'
import type { Table } from '../table'
import { formatOf } from '../traces/origins'
import { pointsOf, settingOf } from './points'
import { sequencesOf, settleJointLabels } from './sequences'
import {
  classifyRows,
  keyedBy,
  keyedByBoth,
  markBlankEnd,
  omissionsOf,
  ONE_KEY,
  signalColumns,
  UNLABELLED,
  type Omissions,
  type RoleRows
} from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'

const MOST_QUBITS = 5000

export function describeColumns(table: Table, group: ColumnGroup, mapping: Mapping): SignalDescription {
  const { name, unit: written } = signalColumns(table, group)[0]
  const unit = realUnit(written)
  if (mapping.content === 'histogram') return { names: ['O'], unit }
  const isShared = mapping.labels !== 'columns' && !mapping.polar && !/^column\d+$|\[\d+\]|\.re$/.test(name)
  return { names: isShared ? group : group.length === 2 ? ['I', 'Q'] : ['O'], unit }
}

/** The qubits that the groups of columns are named after, if that tells them apart; else the columns' names. */
export function namesOfGroups(groups: ColumnGroup[], mapping: Mapping): string[] {
  const names = groups.map((group) => group[mapping.content === 'histogram' ? group.length - 1 : 0])
  const qubits = names.map((name) => qubitInName(name) ?? name)
  return new Set(qubits).size === names.length ? qubits : names
}

/** Where each qubit has its own coordinate, such as amplitude_q06 and amplitude_q07: this qubit's. */
export function ownCoordinate({ columns }: Table, name: string, first: string, own: string): string {
  return findColumn(columns, name.replace(first, own))?.name ?? name
}

function labelOf(qubit: string, point: SweepPoint | undefined, digits: number): string | null {
  const key = typeof point?.key === 'number' ? Number(point.key.toPrecision(Math.max(6, digits))) : point?.key
  const at = point && `${point.name} = ${key}${point.unit && ` ${point.unit}`}`
  return [qubit, at].filter(Boolean).join(', ') || null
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
  const by = mapping.by && ownCoordinate(table, mapping.by, groupNames[0], groupNames[index])
  const qubits = mapping.qubit === null ? ONE_KEY : keyedBy(files, mapping.qubit, MOST_QUBITS)
  const points = by ? pointsOf(files, by, group, Math.ceil(MOST_QUBITS / qubits.keys.length)) : ONE_KEY
  const keyed = keyedByBoth(qubits, points)
  const split = (own: ColumnGroup): Sample[] =>
    splitSamples({ files, group: own, keyed, herald: mapping.herald?.[index] }, original, mapping)
  const byColumns = mapping.labels === 'columns'
  const ofStates = byColumns ? ROLES.map((role) => mapping.stateColumns[role][index]) : [group]
  const parts = ofStates.map((own) => own && split(own))
  // One filter must fit the traces of all states.
  formatOf(ofStates.filter(Boolean).map((own) => signalColumns(table, own)))
  const unspoilt = files.map(({ table }, file) => ({ table, roles: original[file] }))
  const sequences = sequencesOf(unspoilt, qubits, mapping, index)
  const digits = digitsToTellApart(points.keys)
  const sets = keyed.keys.map((key, k): QubitData => {
    const sampleOf = (role: number): Sample | undefined =>
      byColumns ? parts[role]?.[k * BUCKETS_A_KEY + UNLABELLED] : parts[0][k * BUCKETS_A_KEY + role]
    const [minus, plus, third] = [sampleOf(0) as Sample, sampleOf(1) as Sample, sampleOf(2)]
    const inRows = qubits.keys.length > 1 ? String(qubits.keys[Math.floor(k / points.keys.length)]) : ''
    const qubit = [inRows, groups.length > 1 ? groupNames[index] : ''].filter(Boolean).join(' ')
    const point =
      by && points.keys.length > 1 ? { qubit: qubit || null, key, ...settingOf(table, by) } : undefined
    return {
      qubit: labelOf(qubit, point, digits),
      ...(point && { point }),
      signal: describeColumns(table, group, mapping),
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
