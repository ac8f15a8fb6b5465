import { sum, times } from '../../numerics/arrays'
import { possible } from '../proposal'
import { standardised } from '../row-order'
import { markedRuns } from '../row-patterns'
import { signalCandidates, type Rule } from './rule'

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
    ...marked.filter((runs) => runs <= 4).map((runs) => possible({ runs }, 1.5)),
    ...(best && mapping.content === 'shots' ? [possible({ runs: best.runs }, 1.5)] : [])
  ]
}
