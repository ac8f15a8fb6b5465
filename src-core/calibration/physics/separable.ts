import { Recent } from '../../numerics/recent'
import type { AxisDensities } from '../models/background'
import type { Nodes } from '../models/nodes'

/** Both states' densities as products of a factor along the axis and one across it. */
export interface Separable {
  along: AxisDensities
  across: AxisDensities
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
  { cell, weight }: Nodes,
  along: Float64Array,
  uAt: Int32Array,
  across: Float64Array,
  vAt: Int32Array,
  table: Float64Array
): Float64Array {
  for (let node = 0; node < weight.length; node++) {
    const at = 2 * cell[node]
    const u = uAt[node]
    const v = vAt[node]
    table[at] += weight[node] * along[u] * across[v]
    table[at + 1] += weight[node] * along[u + 1] * across[v + 1]
  }
  return table
}

/** A quicker `inCells` for such densities. Each factor is cached under the parameter values that it depends on. */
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
