import { Recent } from '../../numerics/recent'
import type { BinnedShots } from '../cells'
import { narrowestSpread, type Frame } from '../frame'
import type { AxisDensities } from '../models/background'
import { pointsInBin } from '../models/parametric'

/** The places at which densities are evaluated. Several may share an entry of `counts`, which has a row a state. */
export interface Nodes {
  u: Float64Array
  v: Float64Array
  entry: Int32Array
  share: Float64Array
  counts: Float64Array
}

/** Both states' densities as products of a factor along the axis and one across it. */
export interface Separable {
  along: AxisDensities
  across: AxisDensities
}

/**
 * Nodes of sparse cells lie on a lattice this fine, in noise widths, so that they share the factors of a density. Those
 * of fuller cells stay where they are, since to move many shots at once would bias the fit.
 */
const LATTICE = 1 / 16
const SPARSE = 30

/** A cell of the plane is too wide to stand at its mean, so it becomes two entries that have its variance. */
export function nodesOf({ space, fromHistogram }: BinnedShots, frame: Frame): Nodes {
  const entries = Array.from(space.u).flatMap((u, cell) => {
    if (frame.dimensions === 1) {
      const isBin = fromHistogram && space.uu[cell] > 1e-9
      return [{ cell, part: 1, us: isBin ? pointsInBin(u, space.uu[cell], frame) : [u], v: 0 }]
    }
    const [du, dv] = [Math.sqrt(space.uu[cell]), Math.sqrt(space.vv[cell]) * (cell % 2 ? 1 : -1)]
    const isSparse = space.counts[0][cell] + space.counts[1][cell] < SPARSE
    const snapped = (value: number, step: number): number =>
      isSparse ? step * Math.round(value / step) : value
    const sides = du + Math.abs(dv) > 1e-6 ? [-1, 1] : [0]
    return sides.map((side) => ({
      cell,
      part: 1 / sides.length,
      us: [snapped(u + side * du, LATTICE * narrowestSpread(frame))],
      v: snapped(space.v[cell] + side * dv, LATTICE)
    }))
  })
  return {
    u: Float64Array.from(entries.flatMap(({ us }) => us)),
    v: Float64Array.from(entries.flatMap(({ us, v }) => us.map(() => v))),
    entry: Int32Array.from(entries.flatMap(({ us }, entry) => us.map(() => entry))),
    share: Float64Array.from(entries.flatMap(({ us }) => us.map(() => 1 / us.length))),
    counts: Float64Array.from(
      [0, 1].flatMap((row) => entries.map(({ cell, part }) => part * space.counts[row][cell]))
    )
  }
}

/** Evaluates a factor once at each distinct place. Node i has its two values from `at[i]` on. */
function distinct(places: Float64Array): { at: Int32Array; evaluate(factor: AxisDensities): Float64Array } {
  const unique = [...new Set(places)]
  const index = new Map(unique.map((place, i) => [place, 2 * i]))
  const out = new Float64Array(2)
  return {
    at: Int32Array.from(places, (place) => index.get(place) ?? 0),
    evaluate(factor) {
      const table = new Float64Array(2 * unique.length)
      for (let i = 0; i < unique.length; i++) {
        factor(unique[i], out)
        table[2 * i] = out[0]
        table[2 * i + 1] = out[1]
      }
      return table
    }
  }
}

/** Gives both densities in each entry, side by side. Each factor is kept under the numbers that it depends on. */
export function tabulator({
  u,
  v,
  entry,
  share,
  counts
}: Nodes): (densities: Separable, ofAlong: number[], ofAcross: number[]) => Float64Array {
  const [us, vs] = [distinct(u), distinct(v)]
  const [alongs, acrosses] = [new Recent<Float64Array>(20), new Recent<Float64Array>(20)]
  return (densities, ofAlong, ofAcross) => {
    const along = alongs.of(ofAlong, () => us.evaluate(densities.along))
    const across = acrosses.of(ofAcross, () => vs.evaluate(densities.across))
    const table = new Float64Array(counts.length)
    const uAt = us.at
    const vAt = vs.at
    for (let node = 0; node < share.length; node++) {
      const at = 2 * entry[node]
      table[at] += share[node] * along[uAt[node]] * across[vAt[node]]
      table[at + 1] += share[node] * along[uAt[node] + 1] * across[vAt[node] + 1]
    }
    return table
  }
}
