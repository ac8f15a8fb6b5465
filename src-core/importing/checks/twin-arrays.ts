import { leafOf } from '../names'
import { possible } from '../proposal'
import { namelessAxis } from '../recasting'
import { squeezed, type NamedArray } from '../source'
import { findArray } from '../table'
import type { Check, Trial } from './check'

/** The nameless axis whose two entries are read as the states. It could hold I and Q, or two qubits. */
function axisOfStates({ mapping, tables }: Trial): number | null {
  const { labels, stateColumns, stateColumn, columnAxis } = mapping
  const state = namelessAxis(tables, stateColumn)
  const areEntries = labels === 'columns' && stateColumns.plus[0][0].endsWith('[1]')
  return areEntries ? columnAxis : state?.length === 2 ? state.axis : null
}

/** An array of the same name and shape in another group, which may well be the other state. */
export const twinArrays: Check = (trial) => {
  const { mapping, choices, purpose, tables, parts } = trial
  if (purpose !== 'calibration' || choices.arrays || parts.length === 0) return []
  const axis = axisOfStates(trial)
  // Traces are the one kind that is taken for a mix of both states unasked.
  const isMix = mapping.labels === 'none' && mapping.timeAxis !== undefined
  if (axis === null && !isMix) return []
  const { source } = tables[0]
  const isOfShots = (array: NamedArray): boolean => squeezed(array).length > 1 || array.origins !== undefined
  const main = mapping.arrays.flatMap((name) => findArray(source, name) ?? []).find(isOfShots)
  const twin = source.arrays.find(
    ({ name, shape }) =>
      main &&
      !mapping.arrays.includes(name) &&
      leafOf(name) === leafOf(main.name) &&
      (isMix || shape.at(-1) === main.shape.at(-1))
  )
  if (!main || !twin) return []
  const message = isMix
    ? `"${main.name}" is read as a mix of both states, and "${twin.name}" is left out. If each array holds one state, choose both and name each state's columns; if not, choose this array alone.`
    : `Axis ${axis} of "${main.name}" is read as the state, and "${twin.name}" is left out. If that axis holds I and Q or two qubits, and each array one state, choose both arrays and name each state's columns; if not, choose this array alone.`
  const remedies = [possible({ arrays: [...mapping.arrays, twin.name] }, 1.5)]
  return [{ message, hint: { arrays: null, stateColumns: null }, isLikelyRight: true, remedies }]
}
