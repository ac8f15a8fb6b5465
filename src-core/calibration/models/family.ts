import type { Frame } from '../frame'
import type { AxisDensities } from './background'
import type { FreeParameter, Values } from './likelihood'
import type { Model } from './model'

/** `share` is any small number that may truly be zero, such as a probability or a rate. */
export type Scale = 'position' | 'width' | 'positive' | 'share'

export interface FamilyParameter extends Partial<Pick<FreeParameter, 'min' | 'max' | 'typical'>> {
  key: string
  label: string
  scale: Scale
}

/** A kind of readout: densities along the u axis with a few named parameters. Fits with labels and without use the same. */
export interface Family extends Pick<Model, 'name' | 'role' | 'refusal' | 'isPlausible'> {
  parameters: FamilyParameter[]
  /** Places to start the fit from. Values that `parameters` does not list stay fixed. */
  starts(frame: Frame): Values[]
  densities(values: Values, frame: Frame): AxisDensities
  /** The paper's r. */
  snr(values: Values): number
  /** The rates of transitions during the readout, which add to the overlap error. */
  transitions: string[]
  /** A parameter that the shots may barely determine. The intervals then span its profile likelihood. */
  ridge?: string
}

/** For one-way processes: `mirrored` = 1 lets − play the part that + plays in the model. */
export function mirrorable(densities: AxisDensities, mirrored: number): AxisDensities {
  if (mirrored !== 0 && mirrored !== 1) throw new Error('"mirrored" must be 0 or 1')
  if (!mirrored) return densities
  return (u, out) => {
    densities(u, out)
    const first = out[0]
    out[0] = out[1]
    out[1] = first
  }
}
