import { likely } from '../proposal'
import { signalGroups } from '../mapping'
import { leafOf, stateVariants } from '../names'
import { namelessAxis } from '../recasting'
import { squeezed, type NamedArray, type Source } from '../source'
import { findArray } from '../table'
import type { Check, Trial } from './check'

/** The nameless axis whose two entries are read as the states. It could hold I and Q, or two qubits. */
function axisOfStates({ mapping, tables }: Trial): number | null {
  const { labels, stateColumns, stateColumn, columnAxis } = mapping
  const state = namelessAxis(tables, stateColumn)
  const areEntries = labels === 'columns' && stateColumns.plus[0][0].endsWith('[1]')
  return areEntries ? columnAxis : state?.length === 2 ? state.axis : null
}

/** What is taken for the states with no name to back it, in words; null where the file names them. */
function guessOfStates(trial: Trial, array: string): string | null {
  const { labels, timeAxis, stateColumns } = trial.mapping
  const axis = axisOfStates(trial)
  if (axis !== null) return `Axis ${axis} of "${array}" is read as the state`
  // Traces are the one kind that is taken for a mix of both states unasked.
  if (labels === 'none' && timeAxis !== undefined) return `"${array}" is read as a mix of both states`
  if (labels !== 'columns' || trial.choices.stateColumns) return null
  const names = [stateColumns.minus[0][0], stateColumns.plus[0][0]]
  const isInOneGroup = new Set(names.map((name) => name.slice(0, -leafOf(name).length))).size === 1
  return isInOneGroup && stateVariants(names, true).length === 0
    ? `"${names[0]}" and "${names[1]}" are read as the two states`
    : null
}

/** An array of the same name and shape in another group, which is not among those `chosen`. */
export function twinOf({ arrays }: Source, chosen: string[], main: NamedArray): NamedArray | undefined {
  return arrays.find(
    ({ name, shape }) =>
      !chosen.includes(name) &&
      leafOf(name) === leafOf(main.name) &&
      // Integrated traces have lost their last axis.
      (main.origins !== undefined || shape.at(-1) === main.shape.at(-1))
  )
}

/** Where no name backs the states, a twin may well be the other one. */
export const twinArrays: Check = (trial) => {
  const { mapping, choices, purpose, tables, parts } = trial
  if (purpose !== 'calibration' || choices.arrays || parts.length === 0) return []
  const { source } = tables[0]
  const chosen = mapping.arrays.flatMap((name) => findArray(source, name) ?? [])
  const signals = signalGroups(mapping).flat().map(leafOf)
  const main =
    chosen.find((array) => squeezed(array).length > 1 || array.origins) ??
    chosen.find(({ name }) => signals.includes(leafOf(name)))
  const guess = main && guessOfStates(trial, main.name)
  if (!guess) return []
  const twin = twinOf(source, mapping.arrays, main)
  if (!twin) return []
  const message = `${guess}, and "${twin.name}" is left out. If each group holds one state, choose the arrays of both and name each state's columns; if not, choose only the arrays that are read now.`
  const group = twin.name.slice(0, -leafOf(twin.name).length)
  const twins = chosen.flatMap(
    ({ name }) => source.arrays.find((each) => each.name === group + leafOf(name))?.name ?? []
  )
  const remedies = [likely({ arrays: [...new Set([...mapping.arrays, twin.name, ...twins])] })]
  return [{ message, hint: { arrays: null, stateColumns: null }, isLikelyRight: true, remedies }]
}
