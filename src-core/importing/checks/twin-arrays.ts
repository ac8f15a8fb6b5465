import { leafOf } from '../names'
import { possible } from '../proposal'
import { namelessAxis } from '../recasting'
import { squeezed } from '../source'
import { findArray } from '../table'
import type { Check, Trial } from './check'

/** Whether the states are the two entries along the last axis, where I and Q are usually kept. */
function hasStatesLast({ mapping, tables }: Trial): boolean {
  const { labels, stateColumns, stateColumn, columnAxis } = mapping
  const state = namelessAxis(tables, stateColumn)
  const areEntries = labels === 'columns' && stateColumns.plus[0][0].endsWith('[1]')
  const axis = areEntries ? columnAxis : state?.length === 2 ? state.axis : null
  return (
    axis !== null && [columnAxis ?? 0, ...tables[0].axes.map((own) => own.axis)].every((own) => own <= axis)
  )
}

/** An array of the same name and shape in another group, which may well be the other state. */
export const twinArrays: Check = (trial) => {
  const { mapping, choices, purpose, tables, parts } = trial
  if (purpose !== 'calibration' || choices.arrays || parts.length === 0 || !hasStatesLast(trial)) return []
  const { source } = tables[0]
  const main = mapping.arrays
    .flatMap((name) => findArray(source, name) ?? [])
    .find((array) => squeezed(array).length > 1)
  const twin = source.arrays.find(
    ({ name, shape }) =>
      main &&
      !mapping.arrays.includes(name) &&
      leafOf(name) === leafOf(main.name) &&
      shape.at(-1) === main.shape.at(-1)
  )
  if (!main || !twin) return []
  const message = `The last axis of "${main.name}" is read as the state, and "${twin.name}" is left out. If that axis holds I and Q, and each array one state, choose both arrays and name each state's columns; if not, choose this array alone.`
  const remedies = [possible({ arrays: [...mapping.arrays, twin.name] }, 1.5)]
  return [{ message, hint: { arrays: null, stateColumns: null }, isLikelyRight: true, remedies }]
}
