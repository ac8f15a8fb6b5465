import { groupsFor } from './signals'
import { sum, times } from '../../numerics/arrays'
import { compareKeys } from '../column'
import { type StateValues, perRole } from '../mapping'
import { isNamed, NAMES, roleOfLabel } from '../names'
import { likely, named, possible, type Proposal } from '../proposal'
import { unusedColumns } from './candidates'
import type { Lead, Rule } from './lead'
import { labelCounts } from './labels'

const MOST_VALUES = 8

/** Any column with a few values, about equally often, could hold the state. */
function otherColumns({ tables, mapping }: Lead): Proposal[] {
  const taken = [mapping.stateColumn, mapping.qubit, mapping.by]
  return (tables[0]?.columns ?? [])
    .filter(({ name, derived }) => !derived && !taken.includes(name))
    .slice(0, 100)
    .flatMap((column) => {
      const counts = [...(labelCounts(tables, column.name)?.values() ?? [])]
      if (counts.length < 2 || counts.length > MOST_VALUES) return []
      const isEven = Math.min(...counts) > (0.8 * sum(counts)) / counts.length
      const isLikely = isEven && counts.length <= 3 && !isNamed(column, NAMES.notState)
      return [(isLikely ? likely : possible)({ stateColumn: column.name })]
    })
}

/** Labels that mean nothing by themselves are taken in their order, or the other way round. */
function unknownValues({ tables }: Lead, stateColumn: string): Proposal[] {
  const seen = [...(labelCounts(tables, stateColumn)?.keys() ?? [])]
  const labels = seen.some((label) => Number.isNaN(Number(label)))
    ? seen
    : seen.sort((a, b) => compareKeys(Number(a), Number(b)))
  if (labels.length < 2 || labels.length > MOST_VALUES) return []
  return [[0, 1], [1, 0], ...labels.slice(2).map((_, i) => [0, i + 2])].map(([minus, plus]) => {
    const third = labels.length === 3 ? labels.filter((_, i) => i !== minus && i !== plus) : []
    return possible({ stateColumn, stateValues: { minus: [labels[minus]], plus: [labels[plus]], third } })
  })
}

/** The state is in another column than the conventions find, or under labels that they do not know. */
export const otherLabels: Rule = (lead) => {
  const { problem, mapping, lacksLabels, choices } = lead
  if (problem?.hint?.stateValues === null && mapping.stateColumn)
    return unknownValues(lead, mapping.stateColumn)
  return lacksLabels && !choices.period && !choices.runs ? otherColumns(lead) : []
}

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
  const propose = isCounted ? likely : named
  const digits = times(words[0].length, (place): StateValues =>
    perRole((role) => labels.filter((_, i) => roleOfLabel(words[i][place]) === role))
  )
  const signal = choices.signal ?? groupsFor(lead, unusedColumns(lead))
  if (signal.length !== digits.length) return digits.map((stateValues) => propose({ stateValues }))
  return [digits, digits.toReversed()].map((qubitValues) => propose({ signal, qubitValues }))
}
