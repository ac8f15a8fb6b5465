import { InputError } from '../../errors'
import { sum } from '../../numerics/arrays'
import type { QubitData } from '../../shots/calibration-data'
import type { Warning } from '../../values'
import type { ColumnGroup, Mapping } from '../mapping'
import { heraldValues } from './heralds'
import { aligned, locator, placesOf } from './pairing'
import { ONE_KEY, signalColumns, type Keyed, type RoleRows } from './rows'

// The order of each qubit's prepared states, which says whether qubits were calibrated together.

/** Labels that differ in fewer shots than this come from separate calibrations of unequal length. */
const LEAST_UNLIKE = 0.1

const UNPAIRED: Warning = {
  code: 'guessed-mapping',
  message:
    'The qubits were prepared differently, but their rows cannot be paired, so crosstalk is not examined. If they were read together, give every shot a number.'
}

/** For each row that is a shot of − or +: twice its place in its qubit's sample of that state, plus the state. */
function codesOf(files: RoleRows[], group: ColumnGroup, herald: ColumnGroup, qubits: Keyed): Int32Array[] {
  const next = new Int32Array(2 * qubits.keys.length)
  return files.map(({ table, roles }, file) => {
    const values = [
      ...signalColumns(table, group).map((column) => column.values),
      ...heraldValues(table, herald)
    ]
    const qubitAt = qubits.indexIn(file)
    const codes = new Int32Array(roles.length)
    for (const own of values)
      for (let row = 0; row < codes.length; row++) if (!Number.isFinite(own[row])) codes[row] = -1
    for (let row = 0; row < codes.length; row++) {
      const qubit = codes[row] === 0 && (roles[row] === 0 || roles[row] === 1) ? qubitAt(row) : -1
      codes[row] = qubit < 0 ? -1 : 2 * next[2 * qubit + roles[row]]++ + roles[row]
    }
    return codes
  })
}

/** Whether all qubits have the same labels in the same order, as far as each goes. */
function arePreparedAlike(files: RoleRows[], qubits: Keyed): boolean {
  const [labels, seen] = [
    new Int8Array(sum(files.map(({ roles }) => roles.length))).fill(-1),
    new Int32Array(qubits.keys.length)
  ]
  let unlike = 0
  files.forEach(({ roles }, file) => {
    const qubitAt = qubits.indexIn(file)
    for (let row = 0; row < roles.length; row++) {
      const qubit = roles[row] >= 0 ? qubitAt(row) : -1
      if (qubit < 0) continue
      const shot = seen[qubit]++
      if (labels[shot] < 0) labels[shot] = roles[row]
      else if (labels[shot] !== roles[row]) unlike++
    }
  })
  return unlike < LEAST_UNLIKE * Math.min(...seen)
}

/** One for each qubit that the rows name, if they may have joint labels; 'unpaired' if their rows cannot be joined. */
export function sequencesOf(
  files: RoleRows[],
  qubits: Keyed,
  mapping: Mapping,
  index: number
): Int32Array[] | 'unpaired' | null {
  const { by, labels, content, qubitValues, signal, herald } = mapping
  const isSplit = by ?? mapping.secondBy ?? mapping.readout
  if (files[0].table.whole || isSplit || content !== 'shots' || labels === 'none' || labels === 'columns')
    return null
  const isInRows = qubits.keys.length > 1
  if (isInRows ? arePreparedAlike(files, qubits) : !qubitValues) return null
  const codes = codesOf(files, signal[index], herald?.[index] ?? [], qubits)
  // Columns of one table line up by their rows.
  if (!isInRows)
    return codes.length === 1 ? codes : [Int32Array.from(codes.flatMap((own) => Array.from(own)))]
  const { fileOf, rowOf } = locator(files)
  try {
    const [places] = placesOf(
      files.map(({ table, roles }) => ({ table, roles: roles.slice() })),
      qubits,
      ONE_KEY
    )
    return aligned(files, places, mapping).map((own) =>
      Int32Array.from(own, (place) => (place === undefined ? -1 : codes[fileOf(place)][rowOf(place)]))
    )
  } catch (error) {
    if (error instanceof InputError) return 'unpaired'
    throw error
  }
}

/** Keeps the sequences only where all qubits have one of the same length, and some were prepared differently. */
export function settleJointLabels(sets: (QubitData & { isUnpaired?: true })[]): Warning[] {
  const first = sets[0].sequence ?? new Int32Array(0)
  const differs = ({ sequence = first }: QubitData): boolean =>
    sequence.filter((code, shot) => code >= 0 && first[shot] >= 0 && (code + first[shot]) % 2 === 1).length >
    LEAST_UNLIKE * first.filter((code) => code >= 0).length
  const isJoint = sets.every(({ sequence }) => sequence?.length === first.length) && sets.some(differs)
  const warnings = sets.some(({ isUnpaired }) => isUnpaired) ? [UNPAIRED] : []
  for (const set of sets) {
    delete set.isUnpaired
    if (!isJoint) delete set.sequence
  }
  return warnings
}
