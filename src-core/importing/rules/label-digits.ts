import { times } from '../../numerics/arrays'
import { labelCounts } from '../complete/labels'
import { unusedColumns } from '../complete/candidates'
import { groupsFor } from '../complete/signals'
import { perRole, type StateValues } from '../mapping'
import { roleOfLabel } from '../names'
import { named, possible } from '../proposal'
import type { Rule } from './rule'

/** Each label with a character for each qubit. A column of numbers has lost its leading zeros. */
function spelledOut(labels: string[]): { words: string[]; isCounted: boolean } | null {
  const bare = labels.map((label) => label.replace(/[|⟩>\s_,()[\]]|^0b/g, ''))
  const isCounted =
    bare.every((word) => /^\d+$/.test(word) && Number(word) < labels.length) && labels.length >= 4
  const words = isCounted ? bare.map((word) => Number(word).toString(2)) : bare
  const length = Math.max(...words.map((word) => word.length))
  return length > 1 && words.every((word) => /^([012]+|[gef]+)$/.test(word))
    ? { words: words.map((word) => word.padStart(length, '0')), isCounted }
    : null
}

/** A label such as 01 or ge holds the states of several qubits. The numbers show in which order. */
export const labelDigits: Rule = (lead) => {
  const { problem, mapping, tables, purpose, choices } = lead
  const { stateColumn } = mapping
  if (purpose !== 'calibration' || problem?.hint?.stateValues !== null || !stateColumn) return []
  const labels = [...(labelCounts(tables, stateColumn)?.keys() ?? [])]
  const spelled = spelledOut(labels)
  if (!spelled) return []
  const { words, isCounted } = spelled
  const propose = isCounted ? possible : named
  const digits = times(words[0].length, (place): StateValues =>
    perRole((role) => labels.filter((_, i) => roleOfLabel(words[i][place]) === role))
  )
  const signal = choices.signal ?? groupsFor(lead, unusedColumns(lead))
  if (signal.length !== digits.length) return digits.map((stateValues) => propose({ stateValues }, 0.5))
  return [digits, digits.toReversed()].map((qubitValues) => propose({ signal, qubitValues }, 1))
}
