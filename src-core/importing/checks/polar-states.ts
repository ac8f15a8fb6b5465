import { NAMES } from '../names'
import type { Check } from './check'

/** A magnitude and its phase differ as plainly as two states do. */
export const polarStates: Check = ({ mapping: { labels, stateColumns }, choices }) => {
  if (labels !== 'columns' || choices.stateColumns || stateColumns.minus[0].length !== 1) return []
  const names = [stateColumns.minus[0][0], stateColumns.plus[0][0]]
  const [phases, others] = [true, false].map((is) => names.filter((name) => NAMES.phase.test(name) === is))
  if (phases.length !== 1 || !NAMES.magnitude.test(others[0])) return []
  const message = `"${others[0]}" and "${phases[0]}" are read as the two states, but are named like a magnitude and a phase. If they are that, say so, and say where the states are.`
  return [{ message, hint: { polar: null } }]
}
