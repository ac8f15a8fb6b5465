import { sum } from '../../numerics/arrays'
import { toU, toV, type Frame } from '../frame'
import { componentLogDensities } from '../models/components'
import type { ComponentParameters } from '../models/model'

export const LEVELS = [0, 1, 2]

/** Writes ln P(O|0), ln P(O|1) and ln P(O|2), up to a constant that they share. */
export type LevelDensities = (x: number, y: number, out: Float64Array) => void

/** The densities of a mixture whose components all three prepared states share. */
export function levelDensities(mixture: ComponentParameters, frame: Frame): LevelDensities {
  const lower = componentLogDensities(mixture, frame)
  const weights = mixture.components.map(({ thirdWeight = 0 }) => thirdWeight)
  const strays = Math.max(1 - sum(weights), 1e-12)
  const third = componentLogDensities(
    {
      form: 'components',
      components: mixture.components.map((each, k) => ({ ...each, weight: { minus: weights[k], plus: 0 } })),
      outliers: { minus: strays, plus: strays }
    },
    frame
  )
  const [uOf, vOf] = [toU(frame), toV(frame)]
  return (x, y, out) => {
    const u = uOf(x, y)
    const v = vOf(x, y)
    third(u, v, out)
    out[2] = out[0]
    lower(u, v, out)
  }
}

export function likeliestLevel(logs: Float64Array): number {
  return logs[0] >= logs[1] && logs[0] >= logs[2] ? 0 : logs[1] >= logs[2] ? 1 : 2
}
