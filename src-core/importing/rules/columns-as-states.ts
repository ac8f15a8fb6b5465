import { times } from '../../numerics/arrays'
import { namesOf } from '../complete/draft'
import { perRole, ROLES, stateColumnsOf } from '../mapping'
import { NAMES, quadraturePairs, qubitInName } from '../names'
import { possible, type Proposal } from '../proposal'
import { signalCandidates, type Rule } from './rule'

/** Each qubit has an array, or a file, whose two or three entries are the states. */
function byEntry(names: string[]): Proposal[] {
  const stateColumns = stateColumnsOf(
    names.filter((name) => name.endsWith('[0]')),
    (first, role) => [names.find((name) => name === first.replace(/0\]$/, `${role}]`))]
  )
  const { minus, plus, third } = stateColumns
  const isWhole = minus.length === plus.length && 2 * minus.length + third.length === names.length
  return minus.length > 0 && isWhole ? [possible({ stateColumns }, 1.5)] : []
}

/** Each state has columns of its own, in order, though their names do not say so. */
export const columnsAsStates: Rule = (lead) => {
  if (!lead.lacksLabels || lead.mapping.stateColumn !== null) return []
  const names = namesOf(signalCandidates(lead))
  if (lead.tables.length > 1 || new Set(names.map(qubitInName)).size > 1) return byEntry(names)
  const pairs = quadraturePairs(names)
  const proposal = (groups: string[][], weight: number): Proposal[] =>
    groups.length === 2 || groups.length === 3
      ? [possible({ stateColumns: perRole((role) => groups.slice(ROLES.indexOf(role)).slice(0, 1)) }, weight)]
      : []
  if (pairs.length > 0) return proposal(pairs, -0.5)
  const half = names.length / 2
  const inTurn = Number.isInteger(half) ? times(half, (i) => names.slice(2 * i, 2 * i + 2)) : []
  const inHalves = Number.isInteger(half) ? times(half, (i) => [names[i], names[i + half]]) : []
  const isQubits = names.every((name) => NAMES.numberedSignal.test(name))
  return [
    ...proposal(
      names.map((name) => [name]),
      isQubits ? -2 : 0
    ),
    ...proposal(inTurn, 0.5),
    ...proposal(inHalves, 0)
  ]
}
