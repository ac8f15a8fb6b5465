/** Other JavaScript engines round exp and log differently in the last bit, and a fit amplifies that. */
const TOLERANCE = 1e-6

/** Whether two results agree to six digits. Names are the user's and may have changed, and a later release may add findings. */
export function sameNumbers(stored: unknown, fresh: unknown): boolean {
  if (typeof stored === 'number' && typeof fresh === 'number')
    return Math.abs(stored - fresh) <= TOLERANCE * Math.max(Math.abs(stored), Math.abs(fresh))
  if (!(stored instanceof Object && fresh instanceof Object))
    return JSON.stringify(stored ?? null) === JSON.stringify(fresh ?? null)
  const keys = new Set([...Object.keys(stored), ...(Array.isArray(fresh) ? Object.keys(fresh) : [])])
  return [...keys].every(
    (key) => key === 'name' || sameNumbers(Reflect.get(stored, key), Reflect.get(fresh, key))
  )
}
