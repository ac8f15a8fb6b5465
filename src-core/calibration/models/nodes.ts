import { concatenated, times } from '../../numerics/arrays'
import type { BinnedShots } from '../cells'
import { narrowestSpread, type Frame } from '../frame'

/**
 * The quadrature that takes a model's densities to the cells in which shots were counted. Node i lies at (u[i], v[i])
 * and adds its density, times weight[i], to cell[i]. Every fit of named parameters uses it, with labels or without.
 */
export interface Nodes {
  u: Float64Array
  v: Float64Array
  cell: Int32Array
  weight: Float64Array
  /** The number of cells. */
  size: number
  /** The shots in each cell: those of − and then those of +, or without labels all together. */
  counts: Float64Array
}

/** Writes P(O|−) and P(O|+) at (u, v). Densities along the axis simply ignore v. */
export type Densities = (u: number, out: Float64Array, v: number) => void

/** A cell's nodes, and the sum of their weights: its length or area for a probability, or 1 for a mean density. */
export interface CellNodes {
  us: number[]
  v: number
  weight: number
}

export function nodesIn(cells: CellNodes[], counts: Float64Array): Nodes {
  const length = cells.reduce((total, { us }) => total + us.length, 0)
  const [u, v, weight] = times(3, () => new Float64Array(length))
  const cell = new Int32Array(length)
  let node = 0
  cells.forEach((own, index) => {
    for (const place of own.us) {
      u[node] = place
      v[node] = own.v
      weight[node] = own.weight / own.us.length
      cell[node++] = index
    }
  })
  return { u, v, cell, weight, size: cells.length, counts }
}

/** Both states' densities summed over each cell's nodes, side by side. `spare` is an old table to write over. */
export function inCells(
  { u, v, cell, weight, size }: Nodes,
  densities: Densities,
  spare?: Float64Array
): Float64Array {
  const out = new Float64Array(2)
  const table = spare?.fill(0) ?? new Float64Array(2 * size)
  for (let node = 0; node < u.length; node++) {
    densities(u[node], out, v[node])
    table[2 * cell[node]] += weight[node] * out[0]
    table[2 * cell[node] + 1] += weight[node] * out[1]
  }
  return table
}

/** Pairs of Gauss points over a bin with this centre and variance, more of them for a wide bin. */
function pointsInBin(centre: number, variance: number, frame: Frame): number[] {
  const width = Math.sqrt(12 * variance)
  const panels = Math.min(8, Math.ceil((1.5 * width) / narrowestSpread(frame)))
  return times(2 * panels, (i) => {
    const place = (i >> 1) + 0.5 + (i & 1 ? 1 : -1) / Math.sqrt(12)
    return centre + width * (place / panels - 0.5)
  })
}

/** A node at the mean of each fine cell along the axis, or several across each bin of a histogram. */
export function axisNodes({ axis: { u, uu, counts }, fromHistogram }: BinnedShots, frame: Frame): Nodes {
  const cells = times(u.length, (i) => ({
    us: fromHistogram && uu[i] > 1e-9 ? pointsInBin(u[i], uu[i], frame) : [u[i]],
    v: 0,
    weight: 1
  }))
  return nodesIn(cells, concatenated(counts.slice(0, 2)))
}

/**
 * In the plane, the nodes of cells with fewer than `SPARSE` shots move onto a lattice this fine, in noise widths, so
 * that they share the factors of a density. To move those of fuller cells would bias the fit.
 */
const LATTICE = 1 / 16
const SPARSE = 30

/** A cell of the IQ plane is too wide to stand at its mean, so it is split into two that have its variance. */
export function spaceNodes(shots: BinnedShots, frame: Frame): Nodes {
  if (frame.dimensions === 1) return axisNodes(shots, frame)
  const { u, v, uu, vv, counts } = shots.space
  const cells: CellNodes[] = []
  const rows: number[][] = [[], []]
  u.forEach((centre, i) => {
    const [du, dv] = [Math.sqrt(uu[i]), Math.sqrt(vv[i]) * (i % 2 ? 1 : -1)]
    const snapped = (value: number, step: number): number =>
      counts[0][i] + counts[1][i] < SPARSE ? step * Math.round(value / step) : value
    const sides = du + Math.abs(dv) > 1e-6 ? [-1, 1] : [0]
    for (const side of sides) {
      const along = snapped(centre + side * du, LATTICE * narrowestSpread(frame))
      cells.push({ us: [along], v: snapped(v[i] + side * dv, LATTICE), weight: 1 })
      rows.forEach((row, state) => row.push(counts[state][i] / sides.length))
    }
  })
  return nodesIn(cells, new Float64Array(rows[0].concat(rows[1])))
}
