import { axisName, studyAxes } from '../complete/axis-facts'
import { possible } from '../proposal'
import type { Rule } from './rule'

/** Two nameless axes of length 2 were taken for the state and for I and Q. It could be the other way round. */
export const swappedAxes: Rule = ({ files, mapping, choices, purpose, problem }) => {
  const { columnAxis, stateColumn } = mapping
  if (purpose !== 'calibration' || problem || columnAxis === null) return []
  const axes = studyAxes(files.prepared(0, mapping), choices, files.sources)
  const pairs = axes?.free.filter((axis) => axes.shape[axis] === 2) ?? []
  const state = pairs.find((axis) => axisName(axis) === stateColumn)
  if (state === undefined || !pairs.includes(columnAxis)) return []
  return [possible({ columnAxis: state, stateColumn: axisName(columnAxis) }, 1.5)]
}
