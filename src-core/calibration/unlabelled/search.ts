import { dot, sum } from '../../numerics/arrays'
import type { Range } from '../../numerics/levenberg-marquardt'
import { perState, type Pair } from '../../values'
import type { Frame } from '../frame'
import type { Family } from '../models/family'
import type { Values } from '../models/likelihood'
import type { Densities } from '../models/nodes'
import type { Grid } from './grid'

/** The least and the greatest value of each free parameter. */
export type Bounds = Record<string, Range>

/** Parameters that a fit frees. The others keep their starting values. */
export interface Variant {
  /** The model that can hold these densities in a calibration. */
  model: string
  bounds: Bounds
  /** Further starts, made from the best fit of the simpler variants. */
  startsFrom?(simpler: Values): Values[]
  /** Starts that take one of the two peaks for something else. They count only if they fit decisively better. */
  farFetched?(simpler: Values): Values[]
}

/**
 * How to look for a family's two states in shots without labels. The shots then fix only some combinations of the
 * family's parameters, so the search runs in coordinates that follow those. Keys that begin with `ln` hold logarithms.
 */
export interface Search {
  /** Simplest first; the last holds all the others. */
  variants: Variant[]
  starts: Values[]
  /** `blur` is the variance of the patch that a point of the plane stands for. */
  densitiesAt(coordinates: Values, blur: number): Densities
  /** Residuals that keep the parameters physical where the shots say nothing. */
  restraints(coordinates: Values): number[]
  /** Present if the family's parameters can be determined without labels. */
  figures?: {
    family: Family
    valuesAt(coordinates: Values): Values
    /** Replaces those that the user gets along another axis. */
    reportedAt?(coordinates: Values): Values
  }
}

/** The two states as a cut through the shots would give them. */
export interface Split {
  plusShare: number
  mean: Pair<number>
  sigma: Pair<number>
}

/** The frame's own two peaks, in equal shares. */
export function mainSplit({ separation, spread }: Frame): Split {
  return { plusShare: 0.5, mean: { minus: -separation / 2, plus: separation / 2 }, sigma: spread }
}

/** Cuts that leave about these shares of the shots on the side of +. */
export function splitsOf(grid: Grid, shares: number[]): Split[] {
  const u = grid.centres
  const total = sum(grid.counts)
  return shares.map((plusShare) => {
    let left = (1 - plusShare) * total
    // The cells are in order of u.
    const below = grid.counts.map((count) => {
      const taken = Math.min(count, left)
      left -= taken
      return taken
    })
    const weights = { minus: below, plus: grid.counts.map((count, cell) => count - below[cell]) }
    const mean = perState((state) => dot(weights[state], u) / sum(weights[state]))
    const sigma = perState((state) => {
      const squares = u.map((each) => (each - mean[state]) ** 2)
      return Math.sqrt(dot(weights[state], squares) / sum(weights[state]) + 0.01)
    })
    return { plusShare, mean, sigma }
  })
}
