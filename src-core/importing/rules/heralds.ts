import { namesOf, columnsOf } from '../complete/draft'
import { hasWord, NAMES, quadraturePairs, qubitInName } from '../names'
import { aside } from '../proposal'
import type { Rule } from './rule'

/** Columns such as I_pre and Q_pre hold a readout before the preparation. */
export const heralds: Rule = (lead) => {
  const { mapping, purpose, choices, problem, tables } = lead
  if (
    purpose === 'records' ||
    choices.herald ||
    problem ||
    tables.length === 0 ||
    mapping.signal.length === 0
  )
    return []
  const names = namesOf(columnsOf(lead).filter((column) => !column.labels && hasWord(column, NAMES.herald)))
  const groups = mapping.signal[0].length === 2 ? quadraturePairs(names) : names.map((name) => [name])
  const numberOf = (name: string): string | undefined => qubitInName(name) ?? /\d+/.exec(name)?.[0]
  const herald = mapping.signal.map(([own], _, all) =>
    groups.find(([name]) => all.length === 1 || numberOf(name) === numberOf(own))
  )
  return herald.every((group) => group !== undefined) ? [aside({ herald }, 4)] : []
}
