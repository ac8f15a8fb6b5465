import { times } from '../../numerics/arrays'
import type { QubitData } from '../../shots/calibration-data'
import type { ColumnGroup, Mapping } from '../mapping'
import { FILTERED, signalColumns, type Keyed, type RoleRows } from './rows'

// The order of each qubit's prepared states, which says whether qubits were calibrated together.

export function sequencesOf(
  files: RoleRows[],
  original: Int8Array[],
  group: ColumnGroup,
  qubits: Keyed
): Int8Array[] {
  const sequences = times(qubits.keys.length, (): number[] => [])
  files.forEach(({ table }, file) => {
    const [x, y = x] = signalColumns(table, group).map(({ values }) => values)
    const [roles, qubitAt] = [original[file], qubits.indexIn(file)]
    // Columns of one table line up by their rows, and qubits in rows by their own order.
    const keepsEveryRow = qubits.keys.length === 1
    for (let row = 0; row < roles.length; row++) {
      const role = roles[row]
      if (role === FILTERED && !keepsEveryRow) continue
      const isShot = (role === 0 || role === 1) && Number.isFinite(x[row]) && Number.isFinite(y[row])
      sequences[qubitAt(row)]?.push(isShot ? role : -1)
    }
  })
  return sequences.map((own) => Int8Array.from(own))
}

/** Keeps the sequences only where they line up with each other and with the shots, and some qubits' states differ. */
export function withJointLabels(sets: QubitData[], { herald }: Mapping): QubitData[] {
  const first = sets[0].sequence
  if (!first) return sets
  const differs = ({ sequence = first }: QubitData): boolean =>
    sequence.some((state, shot) => state + first[shot] === 1)
  const isJoint =
    !herald && sets.every(({ sequence }) => sequence?.length === first.length) && sets.some(differs)
  if (!isJoint) for (const set of sets) delete set.sequence
  return sets
}
