import { namesOf } from '../complete/draft'
import { groupsFor } from '../complete/signals'
import { stateColumnsOf, type ColumnGroup } from '../mapping'
import { stateVariants } from '../names'
import { possible, type Proposal } from '../proposal'
import { signalCandidates, type Rule } from './rule'

/** A number that is no qubit's, and no index into an array. */
const BARE_NUMBER = /(?<!(?:q|qb|qubit)[\s_]?|\d)\d+(?!\d|\]$)/gi

function numbersIn(name: string): string[] {
  return name.match(BARE_NUMBER) ?? []
}

function withNumber(name: string, place: number, number: number): string {
  let at = 0
  return name.replace(BARE_NUMBER, (own) => (at++ === place ? String(number) : own))
}

/** Names hold several numbers, as in [qubit, state, readout], and any of them could be the state. */
export const numberedKeys: Rule = (lead) => {
  const { purpose, mapping, tables } = lead
  if (purpose !== 'calibration' || mapping.stateColumn !== null || mapping.content !== 'shots') return []
  if (!tables[0]?.columns.some(({ name }) => numbersIn(name).length > 1)) return []
  const columns = signalCandidates(lead)
  const names = namesOf(columns)
  const numbers = names.map(numbersIn)
  const places = (numbers[0] ?? [])
    .map((_, place) => place)
    .filter((place) => numbers.some((own) => own[place] !== numbers[0][place]))
  if (places.length < 2 || stateVariants(names, false).length > 0 || /state|prep/i.test(names[0])) return []

  const known = new Set(names)
  const asStates = (groups: ColumnGroup[], place: number, weight: number): Proposal => {
    const stateColumns = stateColumnsOf(groups, (group, role) =>
      group.map((name) => withNumber(name, place, role)).map((name) => (known.has(name) ? name : undefined))
    )
    return possible({ stateColumns }, weight)
  }
  return places
    .filter((place) => numbers.every((own) => ['0', '1', '2'].includes(own[place])))
    .flatMap((place) => {
      const groups = groupsFor(
        lead,
        columns.filter((_, i) => numbers[i][place] === '0')
      )
      // The last other number may count the readouts of one qubit, of which the first follows the preparation.
      const last = places.findLast((other) => other !== place) as number
      const first = groups.filter(([name]) => numbersIn(name)[last] === numbersIn(groups[0][0])[last])
      return [asStates(groups, place, 3.5), asStates(first, place, 2.2)]
    })
}
