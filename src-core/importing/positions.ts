import { UsageError } from '../errors'
import { times } from '../numerics/arrays'
import { jointStates } from '../values'

// The positions of calibration points as text: "9,10,11", "-2,-1", or "36-42+50,57-63" for several points a state.

/** In longer tables, calibration points are not looked for. */
export const MOST_ROWS_FOR_POINTS = 2e6
/** How many states the calibration points of two to five qubits have. */
export const JOINT_STATES = [4, 8, 16, 32]
const LONGEST_RANGE = 10_000

function refusal(): UsageError {
  return new UsageError(
    'Write the positions of the points prepared in 0, 1 and perhaps 2, counted from 0, as in 9,10,11. The last two are -2,-1, and several points a state are 36-42,57-63. For several qubits at once, name the points of 00…0 and 11…1, or those of all states in the order 00, 01, 10, 11.'
  )
}

function rangeOf(text: string): number[] {
  const [, from, to = from] = /^(-?\d+)(?:-(\d+))?$/.exec(text.trim().replace(/[−–]/g, '-')) ?? []
  const count = Number(to) - Number(from) + 1
  if (!(count > 0 && count <= LONGEST_RANGE)) throw refusal()
  return times(count, (i) => Number(from) + i)
}

export function parsePositions(text: string): number[][] {
  const states = text.split(',')
  if (![2, 3, ...JOINT_STATES].includes(states.length)) throw refusal()
  return states.map((state) => state.split('+').flatMap(rangeOf))
}

export function positionsText(positions: number[][]): string {
  const isRange = (own: number[]): boolean =>
    own.length > 1 && own[0] >= 0 && own.every((at, i) => at === own[0] + i)
  return positions.map((own) => (isRange(own) ? `${own[0]}-${own.at(-1)}` : own.join('+'))).join()
}

/** The state of each list of positions: a level, or the qubits' states with the first on the left. */
export function namesOfPoints({ length }: number[][]): string[] {
  return length > 3 ? jointStates(Math.log2(length)) : times(length, String)
}
