import { dot, sum } from '../../numerics/arrays'
import type { Range } from '../../numerics/levenberg-marquardt'
import { perState, type Pair } from '../../values'
import type { Frame } from '../frame'
import type { Values } from '../models/likelihood'
import { cellCentres, type Grid, type Points } from './grid'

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

/** One kind of readout that could have made the shots. Keys that begin with `ln` hold logarithms. */
export interface Shape {
  /** Simplest first; the last holds all the others. */
  variants: Variant[]
  starts: Values[]
  densities(values: Values, points: Points): Pair<Float64Array>
  /** Residuals that keep the parameters physical where the shots say nothing. */
  restraints(values: Values): number[]
  /** What the user is told, by the keys of the models' estimates. */
  figures?(values: Values): Values
  /** The least single-shot error, without heavy tails or leakage. */
  overlap?(values: Values): number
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
  const u = cellCentres(grid)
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

/** ½∫min(P₋, P₊), from densities on even steps. */
export function overlapOf({ minus, plus }: Pair<Float64Array>, step: number): number {
  return (step * sum(minus.map((density, i) => Math.min(density, plus[i])))) / 2
}

/** Densities that depend on u alone. */
export function alongAxis(
  { u }: Points,
  densitiesAt: (u: number, out: Float64Array) => void
): Pair<Float64Array> {
  const [minus, plus, out] = [u.length, u.length, 2].map((length) => new Float64Array(length))
  for (let i = 0; i < u.length; i++) {
    if (u[i] !== u[i - 1]) densitiesAt(u[i], out)
    minus[i] = out[0]
    plus[i] = out[1]
  }
  return { minus, plus }
}
