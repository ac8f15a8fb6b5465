/** Data or a file that cannot be used. The message names the cause and the remedy. */
export class InputError extends Error {
  override name = 'InputError'
}

/** A setting that is out of range, or options that contradict each other. */
export class UsageError extends Error {
  override name = 'UsageError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
