import { groupsFor } from './signals'
import { times } from '../../numerics/arrays'
import { perRole, ROLES, stateColumnsOf, type ColumnGroup } from '../mapping'
import { quadraturePairs, qubitInName, stateVariants } from '../names'
import { likely, possible, rival, type Proposal } from '../proposal'
import { signalCandidates } from './candidates'
import { namesOf } from './draft'
import type { Rule } from './lead'

/** Each qubit has an array, or a file, whose two or three entries are the states. */
function byEntry(names: string[]): Proposal[] {
  const stateColumns = stateColumnsOf(
    names.filter((name) => name.endsWith('[0]')),
    (first, role) => [names.find((name) => name === first.replace(/0\]$/, `${role}]`))]
  )
  const { minus, plus, third } = stateColumns
  const isWhole = minus.length === plus.length && 2 * minus.length + third.length === names.length
  return minus.length > 0 && isWhole ? [likely({ stateColumns })] : []
}

/** Each state has columns of its own, in order, though their names do not say so. */
export const columnsAsStates: Rule = (lead) => {
  if (!lead.lacksLabels || lead.mapping.stateColumn !== null) return []
  const names = namesOf(signalCandidates(lead))
  if (lead.tables.length > 1 || new Set(names.map(qubitInName)).size > 1) return byEntry(names)
  const pairs = quadraturePairs(names)
  const half = names.length / 2
  const inTurn = Number.isInteger(half) ? times(half, (i) => names.slice(2 * i, 2 * i + 2)) : []
  const inHalves = Number.isInteger(half) ? times(half, (i) => [names[i], names[i + half]]) : []
  return (pairs.length > 0 ? [pairs] : [inTurn, names.map((name) => [name]), inHalves])
    .filter(({ length }) => length === 2 || length === 3)
    .flatMap((groups) => [groups, ...(groups.length === 2 ? [groups.toReversed()] : [])])
    .map((groups) =>
      possible({ stateColumns: perRole((role) => groups.slice(ROLES.indexOf(role)).slice(0, 1)) })
    )
}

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
  const asStates = (groups: ColumnGroup[], place: number): Proposal => {
    const stateColumns = stateColumnsOf(groups, (group, role) =>
      group.map((name) => withNumber(name, place, role)).map((name) => (known.has(name) ? name : undefined))
    )
    return rival({ stateColumns })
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
      return [asStates(groups, place), asStates(first, place)]
    })
}
