import type { CurveModel } from '../model'
import { decayModel } from './decay'
import { depolarisingError, main } from './parts'

/** Randomized benchmarking of one qubit, over the number of Cliffords. */
export const rb: CurveModel = decayModel(
  'rb',
  'amplitude · (1 − 2 · errorPerClifford)^x + offset',
  main(depolarisingError(0, 'errorPerClifford', 'Error per Clifford'))
)
