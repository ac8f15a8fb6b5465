import { UsageError } from '../../errors'
import { countsModel, poissonModel } from './counts'
import { decayModel } from './decay'
import { empiricalModel } from './empirical'
import { gaussianModel } from './gaussian'
import { logisticModel } from './logistic'
import { mixtureModel } from './mixture'
import type { Model } from './model'
import { peakModel } from './peak'

/** Where two physical models describe the shots equally well, the earlier one is preferred. */
export const MODELS: Model[] = [
  gaussianModel,
  poissonModel,
  mixtureModel,
  countsModel,
  decayModel,
  peakModel,
  empiricalModel,
  logisticModel
]

export const AUTO = 'auto'
export const MODEL_NAMES: string[] = [AUTO, ...MODELS.map(({ name }) => name)]

export function modelNamed(name: string): Model {
  const model = MODELS.find((each) => each.name === name)
  if (!model) throw new UsageError(`There is no model "${name}". Choose one of ${MODEL_NAMES.join(', ')}.`)
  return model
}
