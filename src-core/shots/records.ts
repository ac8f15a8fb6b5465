import { sharedFloats } from '../numerics/arrays'
import { InputError } from '../errors'
import { plural } from '../numbers'
import type { Traces } from './traces'

/** Records of `width` outcomes each, one record after another. A missing outcome is NaN. */
export interface Records {
  width: number
  x: Float64Array
  y: Float64Array | null
  /** Each record's true logical state: 0, 1, or −1 where unknown. */
  labels: Int8Array | null
  /** If a column gives the place in a record: its value for each outcome. */
  readouts?: (string | number)[]
  /** If the outcomes are traces: one for each that is not missing. `x` and `y` are then their integrals. */
  traces?: Traces
}

export function requireCalibrationCount(calibrations: number, width: number): void {
  if (calibrations === 1 || calibrations === width) return
  throw new InputError(
    `The records hold ${plural(width, 'outcome')} each, but ${plural(calibrations, 'calibration')} were given. Expected one calibration for all qubits, or one for each of the ${width}.`
  )
}

/** Each outcome's LLR and bit; 0 and −1 where it is missing. */
export interface Outcomes {
  outcomeLlr: Float64Array
  outcomeBit: Int8Array
}

export function roomForOutcomes({ x }: Records): Outcomes {
  return { outcomeLlr: sharedFloats(x.length), outcomeBit: new Int8Array(new SharedArrayBuffer(x.length)) }
}
