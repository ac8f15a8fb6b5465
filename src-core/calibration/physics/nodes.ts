import { times } from '../../numerics/arrays'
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
  const [u, v, entry, share, minus, plus] = times(6, (): number[] => [])
  const addEntry = (cell: number, part: number, places: number[], across: number): void => {
    for (const place of places) {
      u.push(place)
      v.push(across)
      entry.push(minus.length)
      share.push(1 / places.length)
    }
    minus.push(part * space.counts[0][cell])
    plus.push(part * space.counts[1][cell])
  }
  space.u.forEach((centre, cell) => {
    if (frame.dimensions === 1) {
      const isBin = fromHistogram && space.uu[cell] > 1e-9
      return addEntry(cell, 1, isBin ? pointsInBin(centre, space.uu[cell], frame) : [centre], 0)
    }
    const [du, dv] = [Math.sqrt(space.uu[cell]), Math.sqrt(space.vv[cell]) * (cell % 2 ? 1 : -1)]
    const isSparse = space.counts[0][cell] + space.counts[1][cell] < SPARSE
    const snapped = (value: number, step: number): number =>
      isSparse ? step * Math.round(value / step) : value
    const sides = du + Math.abs(dv) > 1e-6 ? [-1, 1] : [0]
    for (const side of sides) {
      const along = snapped(centre + side * du, LATTICE * narrowestSpread(frame))
      addEntry(cell, 1 / sides.length, [along], snapped(space.v[cell] + side * dv, LATTICE))
    }
  })
  return {
    u: new Float64Array(u),
    v: new Float64Array(v),
    entry: new Int32Array(entry),
    share: new Float64Array(share),
    counts: new Float64Array(minus.concat(plus))
  }
}

/** The distinct places of the nodes along one axis. In a table of a factor, node i has its two values from `at[i]` on. */
interface Places {
  unique: Float64Array
  at: Int32Array
}

function distinct(places: Float64Array): Places {
  const unique = [...new Set(places)]
  const index = new Map(unique.map((place, i) => [place, 2 * i]))
  return { unique: new Float64Array(unique), at: Int32Array.from(places, (place) => index.get(place) ?? 0) }
}

function factorAt(
  { unique }: Places,
  factor: AxisDensities,
  table: Float64Array = new Float64Array(2 * unique.length)
): Float64Array {
  const out = new Float64Array(2)
  for (let i = 0; i < unique.length; i++) {
    factor(unique[i], out)
    table[2 * i] = out[0]
    table[2 * i + 1] = out[1]
  }
  return table
}

function addProducts(
  { entry, share }: Nodes,
  along: Float64Array,
  uAt: Int32Array,
  across: Float64Array,
  vAt: Int32Array,
  table: Float64Array
): Float64Array {
  for (let node = 0; node < share.length; node++) {
    const at = 2 * entry[node]
    const u = uAt[node]
    const v = vAt[node]
    table[at] += share[node] * along[u] * across[v]
    table[at + 1] += share[node] * along[u + 1] * across[v + 1]
  }
  return table
}

/** Gives both densities in each entry, side by side. Each factor is kept under the numbers that it depends on. */
export function tabulator(
  nodes: Nodes
): (densities: Separable, ofAlong: number[], ofAcross: number[], spare?: Float64Array) => Float64Array {
  const [us, vs] = [distinct(nodes.u), distinct(nodes.v)]
  const [alongs, acrosses] = [new Recent<Float64Array>(20), new Recent<Float64Array>(20)]
  return (densities, ofAlong, ofAcross, spare) => {
    const along = alongs.of(ofAlong, (own) => factorAt(us, densities.along, own))
    const across = acrosses.of(ofAcross, (own) => factorAt(vs, densities.across, own))
    const table = spare?.fill(0) ?? new Float64Array(nodes.counts.length)
    return addProducts(nodes, along, us.at, across, vs.at, table)
  }
}
