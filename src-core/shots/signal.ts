import { InputError } from '../errors'

export interface SignalDescription {
  /** One name, or those of I and Q. */
  names: string[]
  unit: string
}

export function describeSignal(dimensions: number): string {
  return dimensions === 2 ? 'two values a shot (I and Q)' : 'one value a shot'
}

export function requireDimensions(expected: number, found: number, dataHolds: string): void {
  if (expected !== found)
    throw new InputError(
      `The calibration expects ${describeSignal(expected)}, but ${dataHolds} ${describeSignal(found)}.`
    )
}
