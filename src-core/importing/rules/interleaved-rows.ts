import { dot, minBy, times } from '../../numerics/arrays'
import { namesOf } from '../complete/draft'
import type { ColumnGroup, StateValues } from '../mapping'
import { quadraturePairs } from '../names'
import { possible, type Proposal } from '../proposal'
import { firstRows, folded, patternOf, power } from '../row-order'
import { PREVIOUS } from '../where'
import { signalCandidates, type Rule } from './rule'

const MOST_COLUMNS = 12

/** A column's mean at each position of the pattern. */
interface Response {
  name: string
  means: number[]
}

function valuesAt(minus: number[], plus: number[], third: number[] = []): StateValues {
  return { minus: minus.map(String), plus: plus.map(String), third: third.map(String) }
}

/** The positions at the lowest and at the highest level. The level nearer the first position is −. */
function extremes({ means }: Response, noise: number): StateValues {
  const [low, high] = [Math.min(...means), Math.max(...means)]
  const near = Math.min(0.4 * (high - low), Math.max(0.12 * (high - low), 4 * noise))
  const at = (level: number): number[] =>
    times(means.length, Number).filter((i) => Math.abs(means[i] - level) <= near)
  return means[0] - low < high - means[0] ? valuesAt(at(low), at(high)) : valuesAt(at(high), at(low))
}

/** Columns that rise and fall together belong to one qubit. The strongest of each comes first. */
function byQubit(responses: Response[]): Response[][] {
  const qubits: Response[][] = []
  for (const response of responses.toSorted((a, b) => power(b.means) - power(a.means))) {
    const { means } = response
    const isSame = ([first]: Response[]): boolean =>
      dot(first.means, means) ** 2 > 0.6 * dot(first.means, first.means) * dot(means, means)
    const own = qubits.find(isSame)
    if (own) own.push(response)
    else qubits.push([response])
  }
  return qubits.sort((a, b) => responses.indexOf(a[0]) - responses.indexOf(b[0]))
}

/** The states, and perhaps heralds, further readouts or other qubits' states, take turns along the rows. */
export const interleavedRows: Rule = (lead) => {
  const { lacksLabels, tables, choices, problem } = lead
  const isGiven = Boolean(choices.period) && problem?.hint?.stateValues === null
  if (!(lacksLabels || isGiven) || choices.runs || tables.length === 0 || tables[0].axes.length > 1) return []
  const columns = signalCandidates(lead).slice(0, MOST_COLUMNS)
  const standard = columns.map(({ values }) => firstRows(values))
  const pattern = choices.period
    ? { period: choices.period, block: choices.block ?? null }
    : patternOf(standard)
  if (!pattern) return []
  const { period, block } = pattern
  const reading = (rest: Proposal['choices'], weight: number): Proposal =>
    possible({ period, ...(block && { block }), ...rest }, weight)
  if (period === 2) return [reading({}, 1.5)]

  const noise = Math.sqrt(period / standard[0].length)
  const responses = columns.map(({ name }, i) => ({ name, means: folded(standard[i], pattern) }))
  const strongest = minBy(responses, ({ means }) => -power(means))
  const qubits = byQubit(responses.filter(({ means }) => power(means) > 9 * noise ** 2))
  const pairs = quadraturePairs(namesOf(columns))
  const signalOf = ([{ name }]: Response[]): ColumnGroup =>
    (pairs.length > 1 && pairs.find((pair) => pair.includes(name))) || [name]
  const levels = extremes(strongest, noise)
  const half = period / 2
  const level = (position: number): number => strongest.means[position]
  // Before either preparation the qubit reads alike, and as it does once prepared in −.
  const isHeralded =
    [2, 3, 4].includes(half) &&
    qubits.length === 1 &&
    [half, 1].every(
      (position) => Math.abs(level(position) - level(0)) < 0.25 * Math.abs(level(half + 1) - level(1))
    )
  const signal = columns.length <= 2 ? namesOf(columns) : (pairs[0] ?? [strongest.name])
  return [
    reading(
      { stateValues: levels },
      (period > 8 || levels.minus.length === half) && levels.minus.length === levels.plus.length ? 1.6 : 0
    ),
    ...(period === 3 ? [reading({ stateValues: valuesAt([0], [1], [2]) }, 2.5)] : []),
    // A herald and the readouts of one state, then the same for the other.
    ...times(Number.isInteger(half) && half <= 4 ? half : 0, (i) =>
      reading({ stateValues: valuesAt([i], [i + half]) }, (qubits.length > 1 ? 0 : 1.5) - 0.2 * i)
    ),
    ...(isHeralded && signal.length <= 2
      ? [
          reading(
            {
              stateValues: valuesAt([1], [half + 1]),
              signal: [signal],
              herald: [signal.map((name) => PREVIOUS + name)]
            },
            1.15
          )
        ]
      : []),
    ...(qubits.length > 1
      ? [
          reading(
            { signal: qubits.map(signalOf), qubitValues: qubits.map(([first]) => extremes(first, noise)) },
            2.5
          )
        ]
      : [])
  ]
}
