import type { Calibration } from '../../calibration/calibration'
import { heldOutChannel } from '../../calibration/held-out'
import { codePerformance, CURVE_S0 } from '../compare/evaluate'
import { cutsForCodes, heldOutPicker } from '../../decoding/best-cut'
import { asymptoticScaledMse } from '../../estimation/asymptotic'
import type { CompareSettings } from '../compare/settings'
import type { Overlay } from './result'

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
