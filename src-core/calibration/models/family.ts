import { linearSpace } from '../../numerics/arrays'
import type { Frame } from '../frame'
import type { AxisDensities } from './background'
import { countLattice } from './components'
import type { FreeParameter, Values } from './likelihood'
import type { Model } from './model'

/** `share` is any small number that may truly be zero, such as a probability or a rate. */
export type Scale = 'position' | 'width' | 'positive' | 'share'

export interface Quantity {
  key: string
  label: string
  scale: Scale
}

export interface FamilyParameter extends Quantity, Partial<Pick<FreeParameter, 'min' | 'max' | 'typical'>> {}

/** A model along the u axis with a few named parameters. Preparation errors and outliers are added to it. */
export interface Family extends Pick<Model, 'name' | 'role' | 'refusal' | 'isPlausible'> {
  parameters: FamilyParameter[]
  /** Places to start the fit from. Values that `parameters` does not list stay fixed. */
  starts(frame: Frame): Values[]
  densities(values: Values, frame: Frame): AxisDensities
  /** The paper's r. */
  snr(values: Values): number
  /** The rates of transitions during the readout, which add to the overlap error. */
  transitions: string[]
  /** A parameter that the shots may barely determine, and that drags others along. */
  ridge?: string
}

/** Evenly spaced points of the u axis that resolve the family's densities. */
export function axisNodes(family: Family, frame: Frame): number[] {
  return family.refusal && frame.counts
    ? countLattice(frame)
    : linearSpace(frame.range[0], frame.range[1], 1200)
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
