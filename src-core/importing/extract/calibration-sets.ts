import type { QubitData } from '../../shots/calibration-data'
import type { SignalDescription } from '../../shots/signal'
import { InputError } from '../../errors'
import { qubitInName } from '../guess/names'
import { ROLES, type ColumnGroup, type Mapping } from '../mapping'
import { shotCount, type Sample } from '../../shots/sample'
import type { Table } from '../table'
import {
  classifyRows,
  keyedBy,
  markBlankEnd,
  omissionsOf,
  ONE_KEY,
  signalColumns,
  UNLABELLED,
  type Omissions
} from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'

const MOST_QUBITS = 5000

export function describeColumns(table: Table, group: ColumnGroup, mapping: Mapping): SignalDescription {
  const { name, unit } = signalColumns(table, group)[0]
  if (mapping.content === 'histogram') return { names: ['O'], unit }
  const isShared = mapping.labels !== 'columns' && !/^column\d+$|\[\d+\]|\.re$/.test(name)
  return { names: isShared ? group : group.length === 2 ? ['I', 'Q'] : ['O'], unit }
}

/** The qubits that the groups of columns are named after, if that tells them apart; else the columns' names. */
export function namesOfGroups(groups: ColumnGroup[], mapping: Mapping): string[] {
  const names = groups.map((group) => group[mapping.content === 'histogram' ? group.length - 1 : 0])
  const qubits = names.map((name) => qubitInName(name) ?? name)
  return new Set(qubits).size === names.length ? qubits : names
}

/** The calibration shots of each qubit that the tables hold. */
export function extractCalibrationSets(
  tables: Table[],
  mapping: Mapping
): { sets: QubitData[]; omissions: Omissions } {
  const files = classifyRows(tables, mapping)
  const original = files.map(({ roles }) => roles.slice())
  const keyed = mapping.qubit === null ? ONE_KEY : keyedBy(files, mapping.qubit, MOST_QUBITS)
  const split = (group: ColumnGroup): Sample[] => splitSamples({ files, group, keyed }, original, mapping)
  const byColumns = mapping.labels === 'columns'
  const groups = byColumns ? mapping.stateColumns.minus : mapping.signal
  if (byColumns && groups.some((group, i) => group.length !== mapping.stateColumns.plus[i]?.length)) {
    throw new InputError('The − and the + state need the same number of columns.')
  }

  const groupNames = namesOfGroups(groups, mapping)
  const sets = groups.flatMap((group, index) => {
    const parts = byColumns
      ? ROLES.map((role) => mapping.stateColumns[role][index]).map((own) => own && split(own))
      : [split(group)]
    return keyed.keys.map((key, k) => {
      const sampleOf = (role: number): Sample | undefined =>
        byColumns ? parts[role]?.[k * BUCKETS_A_KEY + UNLABELLED] : parts[0][k * BUCKETS_A_KEY + role]
      const [minus, plus, third] = [sampleOf(0) as Sample, sampleOf(1) as Sample, sampleOf(2)]
      const names = [keyed.keys.length > 1 ? String(key) : '', groups.length > 1 ? groupNames[index] : '']
      return {
        qubit: names.filter(Boolean).join(' ') || null,
        signal: describeColumns(tables[0], group, mapping),
        samples:
          mapping.labels === 'none'
            ? { unlabelled: sampleOf(UNLABELLED) as Sample }
            : { minus, plus, ...(third && shotCount(third) > 0 && { third }) }
      }
    })
  })
  if (sets.length === 0)
    throw new InputError(
      'No row has both a known state label and a qubit. Check the state column and its values.'
    )
  if (mapping.content === 'shots')
    markBlankEnd(files, byColumns ? Object.values(mapping.stateColumns).flat(2) : groups.flat())
  const omissions = omissionsOf(files)
  return { sets: sets.map((set) => ({ ...set, skipped: omissions.skipped })), omissions }
}
