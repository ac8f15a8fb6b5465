import { sampleColumns } from '../traces/layout'
import { possible } from '../proposal'
import type { Rule } from './rule'

const FEWEST_SAMPLES = 6
const FEWEST_TRACES = 40

/** Each row of a table, or each column, is a trace. */
export const tableOfTraces: Rule = ({ files: { sources }, mapping, purpose, problem }) => {
  const [source] = sources
  if (!source.lineMap || purpose === 'records' || source.arrays.length < FEWEST_SAMPLES) return []
  if (mapping.timeAxis !== undefined) return []
  const [columns = []] = sampleColumns(source).values()
  if (columns.length < FEWEST_SAMPLES) return []
  // Where the columns could not be read as qubits, their number alone speaks for traces.
  const weight = problem && columns.length >= 16 ? 1.5 : 0
  const isWide = columns.length > columns[0].values.length
  return [
    possible({ timeAxis: 1 }, weight - Number(isWide)),
    ...(columns.length >= FEWEST_TRACES ? [possible({ timeAxis: 0 }, weight - Number(!isWide))] : [])
  ]
}
