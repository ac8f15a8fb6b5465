import type { CurveModel } from '../model'
import { decayModel } from './decay'
import { decayTime, main } from './parts'

export const t1: CurveModel = decayModel(
  't1',
  'amplitude · exp(−x / T1) + offset',
  main(decayTime(0, 'T1', 'T₁'))
)
