import type { CurveModel } from '../model'
import type { ModelName } from '../model-names'
import { echo } from './echo'
import { lorentzian } from './lorentzian'
import { rabi } from './rabi'
import { ramsey } from './ramsey'
import { ramseyTwoTones } from './ramsey-two-tones'
import { rb } from './rb'
import { rbInterleaved } from './rb-interleaved'
import { t1 } from './t1'

export const CURVE_MODELS: Record<ModelName, CurveModel> = {
  t1,
  echo,
  ramsey,
  'ramsey-two-tones': ramseyTwoTones,
  rabi,
  rb,
  'rb-interleaved': rbInterleaved,
  lorentzian
}
