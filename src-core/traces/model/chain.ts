import { times } from '../../numerics/arrays'

/** State 0 rests on the low level, state 1 is on the high one, and state 2 waits on the low one. */
export const [RESTING, HIGH, WAITING] = [0, 1, 2]

/** Each state has one way out. */
const NEXT = [HIGH, RESTING, HIGH]

/**
 * In `switching` the qubit's states are the two levels, as with decay or with bright and dark. In `tunnelling`
 * one state waits, makes a pulse and comes to rest.
 */
export interface Chain {
  kind: 'switching' | 'tunnelling'
  /** Of leaving each state, per sample. */
  rates: number[]
}

function product(a: number[], b: number[]): number[] {
  return times(9, (i) => {
    const [row, column] = [i - (i % 3), i % 3]
    return a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6]
  })
}

/** The chance of going from each state to each in one sample, row by row. */
export function transitionsOf({ rates }: Chain): number[] {
  const halvings = 16
  let step = times(9, (i) => {
    const [from, to] = [Math.floor(i / 3), i % 3]
    const leaving = -Math.expm1(-rates[from] / 2 ** halvings)
    return to === from ? 1 - leaving : to === NEXT[from] ? leaving : 0
  })
  for (let i = 0; i < halvings; i++) step = product(step, step)
  return step
}
