/**
 * The settings that would mend something, by name, each with the value to give it or null. The command
 * words them as its flags, and the window has its controls beside the message.
 */
export type Hint = Record<string, string | number | (string | number)[] | null>

export class HintedError extends Error {
  readonly hint?: Hint

  constructor(message: string, { hint, ...options }: ErrorOptions & { hint?: Hint } = {}) {
    super(message, options)
    if (hint) this.hint = hint
  }
}

/** Data or a file that cannot be used. The message names the cause and the remedy. */
export class InputError extends HintedError {
  override name = 'InputError'
}

/** A setting that is out of range, or options that contradict each other. */
export class UsageError extends HintedError {
  override name = 'UsageError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function hintOf(error: unknown): Hint | undefined {
  return error instanceof HintedError ? error.hint : undefined
}
