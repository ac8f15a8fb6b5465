import type { Calibration } from '../calibration/calibration'
import { cutsForCodes, heldOutPicker } from '../decoding/best-cut'
import type { WithBestCut } from '../decoding/repetition'
import { asymptoticScaledMse } from '../estimation/asymptotic'
import type { Estimators } from '../estimation/estimators'
import type { CompareSettings } from './comparison'
import { codePerformance, CURVE_S0 } from './evaluate'
import { heldOutChannel } from '../calibration/held-out'

/** A calibration's best values, to lay over one of the paper's readouts. */
export interface Overlay {
  name: string
  errors: WithBestCut<number[]>
  mseCurve: (Estimators<number> & { s0: number })[]
}

export function overlayOf(
  name: string,
  calibration: Calibration,
  { encodingError, maxQubits }: CompareSettings
): Overlay {
  const channel = heldOutChannel(calibration)
  const cutFor = cutsForCodes(heldOutPicker(calibration), encodingError)
  return {
    name,
    errors: codePerformance(channel, (qubits) => cutFor(qubits).errors, encodingError, maxQubits).errors,
    mseCurve: CURVE_S0.map((s0) => ({ s0, ...asymptoticScaledMse(channel, s0) }))
  }
}
