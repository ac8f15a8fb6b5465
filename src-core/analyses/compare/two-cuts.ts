import type { Comparison } from './result'
import type { CompareSettings } from './settings'
import type { Calibration } from '../../calibration/calibration'
import { cutsForCodes, heldOutPicker } from '../../decoding/best-cut'
import { qubitsToReach } from '../../decoding/repetition'
import { RANGES } from '../../limits'
import { bitChernoff, placedErrors, type CutErrors } from './evaluate'

/** Two cuts are worth a word when they carry this much more information than one. */
const MUCH_BETTER = 1.1
const TYPICAL_CODE = 21

/** Where one state is much wider than the other, it lies on both sides of it. */
export function twoCutsOf(
  calibration: Calibration,
  oneCut: CutErrors,
  neededWithOne: number | null,
  { encodingError, target }: CompareSettings
): Pick<Comparison, 'twoCuts'> {
  const pairFor = cutsForCodes(heldOutPicker(calibration, 'two'), encodingError)
  const twoCuts: CutErrors = (qubits) => pairFor(qubits).errors
  const [one, two] = [oneCut, twoCuts].map((errors) => bitChernoff(errors(TYPICAL_CODE), encodingError))
  if (!(two > MUCH_BETTER * one)) return {}
  const qubitsNeeded = qubitsToReach(
    placedErrors(twoCuts, encodingError, neededWithOne ?? RANGES.maxQubits.max),
    target
  )
  return neededWithOne === null || (qubitsNeeded ?? Infinity) < neededWithOne - 1
    ? { twoCuts: { qubitsNeeded } }
    : {}
}
