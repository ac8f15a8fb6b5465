import { signalGroups } from '../mapping'
import { possible } from '../proposal'
import { findColumn } from '../column'
import { markedRuns } from '../row-patterns'
import type { Check } from './check'

/** Bins that start again from below, with no column that tells the runs apart, belong to several histograms. */
export const mergedHistograms: Check = ({ mapping, tables: [{ source, columns, rows }] }) => {
  const { content, stateColumn, qubit, by, where } = mapping
  const positions = findColumn(columns, signalGroups(mapping)[0][0])
  if (content !== 'histogram' || !positions || stateColumn || qubit || by || where.length > 0) return []
  const [starts] = markedRuns({ ...source, lineMap: undefined }, [positions], rows)
  if (!starts) return []
  const runs = starts.length + 1
  const message = `The bins in "${positions.name}" start again, so ${runs} histograms are merged into one. Read the rows as runs, one for each state.`
  return [{ message, hint: { runs }, remedies: [possible({ runs })] }]
}
