import type { CurveModel } from '../model'
import { decayModel } from './decay'
import { decayTime, main } from './parts'

export const echo: CurveModel = decayModel(
  'echo',
  'amplitude · exp(−x / T2) + offset',
  main(decayTime(0, 'T2', 'T₂'))
)
