import type { Warning } from '../values'

/** Other JavaScript engines round exp and log differently in the last bit, and a fit amplifies that. */
const TOLERANCE = 1e-6

/** These tell how a step was asked for, which a repeat from its stored inputs does not go through again. */
const OF_THE_REQUEST = ['calibration-order', 'idle-option']

function fieldOf(result: object, key: string): unknown {
  const field: unknown = Reflect.get(result, key)
  return key === 'warnings' && Array.isArray(field)
    ? (field as Warning[]).filter(({ code }) => !OF_THE_REQUEST.includes(code))
    : field
}

/** Whether two results agree to six digits. Names are the user's and may have changed, and a later release may add findings. */
export function sameNumbers(stored: unknown, fresh: unknown): boolean {
  if (typeof stored === 'number' && typeof fresh === 'number')
    return Math.abs(stored - fresh) <= TOLERANCE * Math.max(Math.abs(stored), Math.abs(fresh))
  if (!(stored instanceof Object && fresh instanceof Object))
    return JSON.stringify(stored ?? null) === JSON.stringify(fresh ?? null)
  const keys = new Set([...Object.keys(stored), ...(Array.isArray(fresh) ? Object.keys(fresh) : [])])
  return [...keys].every((key) => key === 'name' || sameNumbers(fieldOf(stored, key), fieldOf(fresh, key)))
}
