import type { BinnedShots } from '../cells'
import { narrowestSpread, type Frame } from '../frame'
import type { AxisDensities } from '../models/background'
import { pointsInBin } from '../models/parametric'

/** The places at which densities are evaluated. Several may share an entry of `counts`, which has a row a state. */
export interface Nodes {
  u: Float64Array
  v: Float64Array
  entry: number[]
  share: number[]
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
    entry: entries.flatMap(({ us }, entry) => us.map(() => entry)),
    share: entries.flatMap(({ us }) => us.map(() => 1 / us.length)),
    counts: Float64Array.from(
      [0, 1].flatMap((row) => entries.map(({ cell, part }) => part * space.counts[row][cell]))
    )
  }
}

/** Evaluates a factor once at each distinct place. Node i has its two values from `at[i]` on. */
function distinct(places: Float64Array): { at: Int32Array; evaluate(factor: AxisDensities): Float64Array } {
  const index = new Map([...new Set(places)].map((place, i) => [place, 2 * i]))
  return {
    at: Int32Array.from(places, (place) => index.get(place) ?? 0),
    evaluate(factor) {
      const [table, out] = [new Float64Array(2 * index.size), new Float64Array(2)]
      index.forEach((at, place) => {
        factor(place, out)
        table[at] = out[0]
        table[at + 1] = out[1]
      })
      return table
    }
  }
}

/** Gives both densities in each entry, side by side. The factor along the axis is costly, so it is kept by name. */
export function tabulator({
  u,
  v,
  entry,
  share,
  counts
}: Nodes): (densities: Separable, alongName: string) => Float64Array {
  const [us, vs] = [distinct(u), distinct(v)]
  const known = new Map<string, Float64Array>()
  return (densities, alongName) => {
    if (known.size > 60) known.clear()
    const along = known.get(alongName) ?? us.evaluate(densities.along)
    known.set(alongName, along)
    const across = vs.evaluate(densities.across)
    const table = new Float64Array(counts.length)
    for (let node = 0; node < u.length; node++) {
      table[2 * entry[node]] += share[node] * along[us.at[node]] * across[vs.at[node]]
      table[2 * entry[node] + 1] += share[node] * along[us.at[node] + 1] * across[vs.at[node] + 1]
    }
    return table
  }
}
