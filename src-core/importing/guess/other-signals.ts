import { times } from '../../numerics/arrays'
import type { Column } from '../column'
import { areNamedAlike, isNamed, NAMES, quadraturePairs, hasWord, qubitInName } from '../names'
import { aside, likely, possible } from '../proposal'
import { isPhotonCounts } from '../shape'
import { signalCandidates } from './candidates'
import { columnsOf, namesOf } from './draft'
import type { Rule } from './lead'
import { couldBeQuadratures } from './signals'

const MOST_COLUMNS = 8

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
  const inPairs = times(names.length >> 1, (i) => names.slice(2 * i, 2 * i + 2))
  // Photon counts have no quadratures.
  const areCounts = all.every(({ values }) => isPhotonCounts(values))
  const asQubits = [...(areCounts || names.length % 2 ? [] : [inPairs]), names.map((name) => [name])]
  // One or two out of a row of like columns would leave most of the data unused.
  const few = areNamedAlike(names) && names.length > 3 ? [] : all.slice(0, MOST_COLUMNS)
  const neighbours = few
    .slice(1)
    .map((column, i) => [few[i], column])
    .filter(couldBeQuadratures)
    .map(namesOf)
  const proposals = [
    ...(areNamedAlike(names) ? asQubits.map((signal) => likely({ signal })) : []),
    ...few.filter(isSignal).map(({ name }) => likely({ signal: [[name]] })),
    ...[...quadraturePairs(names).slice(0, 2), ...neighbours, ...few.map(({ name }) => [name])].map((group) =>
      possible({ signal: [group] })
    )
  ]
  const size = expectation?.signalNames.length
  return proposals.filter(({ choices }) => !size || choices.signal?.[0].length === size)
}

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
  return herald.every((group) => group !== undefined) ? [aside({ herald })] : []
}
