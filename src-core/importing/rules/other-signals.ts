import { times } from '../../numerics/arrays'
import type { Column } from '../column'
import { namesOf } from '../complete/draft'
import type { ColumnGroup } from '../mapping'
import { areNamedAlike, isNamed, NAMES, quadraturePairs } from '../names'
import { possible, type Proposal } from '../proposal'
import { isPhotonCounts, meanStep } from '../shape'
import { signalCandidates, type Rule } from './rule'

const MOST_COLUMNS = 8

/** I and Q have much the same noise. */
function pairing(first: Column, second: Column, weight: number): Proposal {
  const isAlike =
    first.unit === second.unit && Math.abs(Math.log(meanStep(first.values) / meanStep(second.values))) < 1.2
  return possible({ signal: [[first.name, second.name]] }, weight + (isAlike ? 0.3 : -1.5))
}

/** The signal is in other columns than the conventions pick, or in one of several that they cannot choose from. */
export const otherSignals: Rule = (lead) => {
  const { mapping, problem, purpose, expectation, lacksLabels } = lead
  const used = mapping.signal.flat()
  if (mapping.content !== 'shots' || mapping.labels === 'columns') return []
  if (
    problem
      ? problem.hint?.signal !== null
      : !lacksLabels && used.every((name) => NAMES.standard.test(name.toUpperCase()))
  )
    return []
  const all = signalCandidates(lead)
  if (!problem && (purpose !== 'calibration' || all.every(({ name }) => used.includes(name)))) return []
  const names = namesOf(all)
  const isSignal = (column: Column): boolean => isNamed(column, NAMES.signal)
  const columns = all.toSorted((a, b) => Number(isSignal(b)) - Number(isSignal(a))).slice(0, MOST_COLUMNS)
  const areAlike = areNamedAlike(names)
  // Photon counts have no quadratures.
  const areCounts = all.every(({ values }) => isPhotonCounts(values))
  const asQubits = (signal: ColumnGroup[], weight: number): Proposal[] =>
    areAlike && signal.length > 1 && signal.length * signal[0].length === names.length
      ? [possible({ signal }, weight)]
      : []
  // One or two out of a row of like columns would leave most of the data unused.
  const forPicking = areAlike && names.length > 3 ? -2 : 0
  const proposals = [
    ...columns.map((column) =>
      possible({ signal: [[column.name]] }, isSignal(column) && !forPicking ? 2 : forPicking - 0.5)
    ),
    ...quadraturePairs(names)
      .slice(0, 2)
      .map((pair) => possible({ signal: [pair] }, 1)),
    ...all.slice(1, MOST_COLUMNS).map((column, i) => pairing(all[i], column, forPicking)),
    ...asQubits(
      names.map((name) => [name]),
      areCounts ? 1.5 : 0.5
    ),
    ...asQubits(
      times(names.length >> 1, (i) => names.slice(2 * i, 2 * i + 2)),
      0.7
    )
  ]
  const size = expectation?.signalNames.length
  return proposals.filter(({ choices }) => !size || choices.signal?.[0].length === size)
}
