import { InputError } from '../errors'
import { plural } from '../presentation/numbers'

export function describeSignal(dimensions: number): string {
  return dimensions === 2 ? 'two values a shot (I and Q)' : 'one value a shot'
}

export function requireDimensions(expected: number, found: number, dataHolds: string): void {
  if (expected !== found)
    throw new InputError(
      `The calibration expects ${describeSignal(expected)}, but ${dataHolds} ${describeSignal(found)}.`
    )
}

export function requireCalibrationCount(calibrations: number, width: number): void {
  if (calibrations === 1 || calibrations === width) return
  throw new InputError(
    `The records hold ${plural(width, 'outcome')} each, but ${plural(calibrations, 'calibration')} were given. Expected one calibration for all qubits, or one for each of the ${width}.`
  )
}
