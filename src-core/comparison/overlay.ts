import type { Calibration } from '../calibration/calibration'
import type { Decoders } from '../decoding/repetition'
import { asymptoticScaledMse } from '../estimation/asymptotic'
import type { Estimators } from '../estimation/estimators'
import type { CompareSettings } from './comparison'
import { codePerformance, CURVE_S0 } from './evaluate'
import { heldOutChannel } from '../calibration/held-out'

/** A calibration's best values, to lay over one of the paper's readouts. */
export interface Overlay {
  name: string
  errors: Decoders<number[]>
  mseCurve: (Estimators<number> & { s0: number })[]
}

export function overlayOf(
  name: string,
  calibration: Calibration,
  { encodingError, maxQubits }: CompareSettings
): Overlay {
  const channel = heldOutChannel(calibration)
  return {
    name,
    errors: codePerformance(channel, encodingError, maxQubits, 'fine').errors,
    mseCurve: CURVE_S0.map((s0) => ({ s0, ...asymptoticScaledMse(channel, s0) }))
  }
}
