import { dot, minBy, times, sum } from '../../numerics/arrays'
import type { ColumnGroup, StateValues } from '../mapping'
import { quadraturePairs } from '../names'
import { likely, possible, type Proposal } from '../proposal'
import { firstRows, folded, patternOf, power, standardised } from '../row-order'
import { markedRuns } from '../row-patterns'
import { PREVIOUS } from '../where'
import { signalCandidates } from './candidates'
import { namesOf } from './draft'
import type { Rule } from './lead'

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
  const [low, high] = [minBy(means, (mean) => mean), minBy(means, (mean) => -mean)]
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
  const reading = (rest: Proposal['choices'], propose = likely): Proposal =>
    propose({ period, ...(block && { block }), ...rest })
  if (period === 2) return [reading({})]
  // A pattern shows only in rows that repeat it.
  if (!(2 * period <= standard[0]?.length)) return []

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
  const isEven = (period > 8 || levels.minus.length === half) && levels.minus.length === levels.plus.length
  // A herald and the readouts of one state, then the same for the other.
  const readouts = times(Number.isInteger(half) && half <= 4 ? half : 0, (i) => valuesAt([i], [i + half]))
  const herald = [signal.map((name) => PREVIOUS + name)]
  return [
    ...(qubits.length > 1
      ? [
          reading({
            signal: qubits.map(signalOf),
            qubitValues: qubits.map(([first]) => extremes(first, noise))
          })
        ]
      : []),
    ...(period === 3 ? [reading({ stateValues: valuesAt([0], [1], [2]) })] : []),
    reading({ stateValues: levels }, isEven && qubits.length < 2 ? likely : possible),
    ...readouts
      .slice(0, 2)
      .map((stateValues) => reading({ stateValues }, qubits.length > 1 ? possible : likely)),
    ...(isHeralded && signal.length <= 2
      ? [reading({ stateValues: readouts[1], signal: [signal], herald })]
      : []),
    ...readouts.slice(2).map((stateValues) => reading({ stateValues }))
  ]
}

const RUNS_TO_TRY = [2, 3, 4, 6]

/** The evidence, as a log-likelihood less the cost of the means, that the values step between equal runs. */
function evidenceFor(runs: number, values: Float64Array): number {
  const edge = (run: number): number => Math.round((run * values.length) / runs)
  const explained = sum(times(runs, (run) => sum(values.subarray(edge(run), edge(run + 1))) ** 2))
  return (explained * runs) / values.length - (runs - 1) * (6 + Math.log(values.length))
}

/** All shots of one state come first, then those of the next. So do the bins of stacked histograms. */
export const runsOfRows: Rule = (lead) => {
  const { lacksLabels, tables, choices, mapping } = lead
  if (!lacksLabels || tables.length === 0 || choices.period || tables[0].axes.length > 1) return []
  const { source, columns, rows } = tables[0]
  const marked = markedRuns(source, columns, rows).map((starts) => starts.length + 1)
  const signals = signalCandidates(lead)
    .slice(0, 4)
    .map(({ values }) =>
      standardised(values.length <= 2e5 ? values : values.filter((_, row) => row % 97 === 0))
    )
  const [best] = RUNS_TO_TRY.filter((runs) => rows % runs === 0)
    .map((runs) => ({ runs, evidence: sum(signals.map((values) => evidenceFor(runs, values))) }))
    .filter(({ evidence }) => evidence > 10)
    .sort((a, b) => b.evidence - a.evidence)
  return [
    ...marked.filter((runs) => runs <= 4).map((runs) => likely({ runs })),
    ...(best && mapping.content === 'shots' ? [likely({ runs: best.runs })] : [])
  ]
}
