import { sum } from '../../numerics/arrays'
import { compareKeys } from '../column'
import { labelCounts } from '../complete/labels'
import { isNamed, NAMES } from '../names'
import { possible, type Proposal } from '../proposal'
import type { Lead, Rule } from './rule'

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
      const weight = (isEven ? 1 : -1) - (isNamed(column, NAMES.notState) ? 1 : 0) - 0.3 * (counts.length - 2)
      return [possible({ stateColumn: column.name }, weight)]
    })
}

/** Labels that mean nothing by themselves are taken in their order, or the other way round. */
function unknownValues({ tables }: Lead, stateColumn: string): Proposal[] {
  const seen = [...(labelCounts(tables, stateColumn)?.keys() ?? [])]
  const labels = seen.some((label) => Number.isNaN(Number(label)))
    ? seen
    : seen.sort((a, b) => compareKeys(Number(a), Number(b)))
  if (labels.length < 2 || labels.length > MOST_VALUES) return []
  const pair = (minus: number, plus: number, weight: number): Proposal => {
    const third = labels.length === 3 ? labels.filter((_, i) => i !== minus && i !== plus) : []
    return possible(
      { stateColumn, stateValues: { minus: [labels[minus]], plus: [labels[plus]], third } },
      weight
    )
  }
  return [pair(0, 1, 0), pair(1, 0, -0.4), ...labels.slice(2).map((_, i) => pair(0, i + 2, -0.6))]
}

/** The state is in another column than the conventions find, or under labels that they do not know. */
export const otherLabels: Rule = (lead) => {
  const { problem, mapping, lacksLabels, choices } = lead
  if (problem?.hint?.stateValues === null && mapping.stateColumn)
    return unknownValues(lead, mapping.stateColumn)
  return lacksLabels && !choices.period && !choices.runs ? otherColumns(lead) : []
}
