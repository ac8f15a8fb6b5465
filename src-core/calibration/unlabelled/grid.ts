import { countBetween, shotCount, type Sample } from '../../shots/sample'
import { clamp, quantiles, sum, times } from '../../numerics/arrays'
import { binTotals } from '../../numerics/bins'
import { Random } from '../../numerics/random'
import { STATES } from '../../values'
import { narrowestSpread, toU, toV, type Frame } from '../frame'
import { nodesIn, type Nodes } from '../models/nodes'

/**
 * A histogram of all shots, whose nodes give each cell's probability. Unlike the cells of labelled fits it keeps the
 * empty ones, which χ² needs, and is coarse enough for thousands of fits.
 */
export interface Grid extends Nodes {
  /** The u of each cell's centre. */
  centres: Float64Array
  /** The variance, along each axis, of the patch that a node stands for. */
  blur: number
  /** The standard deviation along u of the signals that are recorded as one value. */
  resolution: number
  /** The shots in no cell, where the cells' masses are exact enough to say how many there should be. */
  elsewhere?: number
}

const PLANE_STEP = 0.7
const PLANE_REACH = 7.7
const MOST_COLUMNS = 60
const LARGEST_CELL_SHARE = 1 / 16

/** The edges that the recording itself has, or else fine even ones. */
function finestEdges({ x, y, width }: Sample, frame: Frame): number[] {
  const uOf = toU(frame)
  const [from, to] = frame.range
  if (width && !frame.step) {
    const ends = Array.from(x).flatMap((centre, i) => [-0.5, 0.5].map((k) => uOf(centre + k * width[i], 0)))
    return ends
      .sort((a, b) => a - b)
      .filter((end, i) => end > from - 1 && end < to + 1 && !(end - ends[i - 1] < 1e-6))
  }
  const wanted = Math.max(narrowestSpread(frame) / 16, (to - from) / 4000)
  const step = frame.step ? frame.step * Math.ceil(wanted / frame.step) : wanted
  const anchor = frame.step ? uOf(x[0], y?.[0] ?? 0) + frame.step / 2 : 0
  const first = anchor + step * Math.floor((from - anchor) / step)
  return times(Math.ceil((to - first) / step) + 1, (i) => first + i * step)
}

/** Cells may be wider away from the peaks, where densities change slowly. */
function widestCellAt(u: number, { separation, spread }: Frame): number {
  return Math.min(
    ...STATES.map((state, row) =>
      Math.max(0.5 * spread[state], 0.15 * Math.abs(u - (row - 0.5) * separation))
    )
  )
}

function lineGrid(sample: Sample, frame: Frame): Grid {
  const edges = finestEdges(sample, frame)
  const fine = countBetween(sample, toU(frame), edges).slice(1, -1)
  const most = LARGEST_CELL_SHARE * shotCount(sample)
  const cells: { from: number; to: number; count: number }[] = []
  fine.forEach((count, i) => {
    const last = cells.at(-1)
    if (last && last.count + count <= most && edges[i + 1] - last.from <= widestCellAt(last.from, frame)) {
      last.to = edges[i + 1]
      last.count += count
    } else cells.push({ from: edges[i], to: edges[i + 1], count })
  })
  // Two Gauss points a cell. Those of one or two whole counts fall on the counts themselves.
  const lattice = frame.counts ? frame.step : 0
  const nodes = cells.map(({ from, to }) => {
    const centre = (from + to) / 2
    const offset = Math.sqrt(Math.max(0, (to - from) ** 2 - lattice ** 2 * (1 + 1e-9)) / 12)
    return { us: offset > 0 ? [centre - offset, centre + offset] : [centre], v: 0, weight: to - from }
  })
  const binWidth = sample.width ? quantiles(sample.width, sample.weight, [0.5])[0] * frame.along[0] : 0
  return {
    ...nodesIn(
      nodes,
      Float64Array.from(cells, ({ count }) => count)
    ),
    centres: Float64Array.from(cells, ({ from, to }) => (from + to) / 2),
    blur: 0,
    resolution: frame.counts ? 0 : Math.abs(binWidth || frame.step) / Math.sqrt(12)
  }
}

function planeGrid({ x, y, weight }: Sample, frame: Frame): Grid {
  const [from, to] = frame.range
  const step = Math.max(PLANE_STEP * clamp(narrowestSpread(frame), 0.6, 1), (to - from) / MOST_COLUMNS)
  const [columns, rows] = [to - from, 2 * PLANE_REACH].map((length) => Math.ceil(length / step))
  const [uOf, vOf] = [toU(frame), toV(frame)]
  // Shots on a lattice are spread over its cells, or it would beat against the grid.
  const random = new Random(0)
  const spread = (value: number, grain: number): number => value + (grain && grain * (random.uniform() - 0.5))
  const cellOf = (shot: number): number => {
    const i = spread(x[shot], frame.grain[0])
    const q = spread(y ? y[shot] : 0, frame.grain[1])
    const column = Math.floor((uOf(i, q) - from) / step)
    const row = Math.floor((vOf(i, q) + PLANE_REACH) / step)
    return row >= 0 && row < rows ? column * rows + row : -1
  }
  const all = binTotals(x.length, columns * rows, cellOf, weight)
  // Empty cells far from the shots are pooled with all that lies beyond the grid.
  const kept = times(all.length, (cell) => cell).filter(
    (cell) => sum([0, -1, 1, -rows, rows].map((offset) => all[cell + offset] ?? 0)) > 0
  )
  const cells = kept.map((cell) => ({
    us: [from + step * (Math.floor(cell / rows) + 0.5)],
    v: step * ((cell % rows) + 0.5) - PLANE_REACH,
    weight: step * step
  }))
  const nodes = nodesIn(
    cells,
    Float64Array.from(kept, (cell) => all[cell])
  )
  return {
    ...nodes,
    centres: nodes.u,
    blur: (step * step) / 12,
    resolution: 0,
    elsewhere: Math.max(0, (weight ? sum(weight) : x.length) - sum(all))
  }
}

export function gridOf(sample: Sample, frame: Frame): Grid {
  return frame.dimensions === 2 ? planeGrid(sample, frame) : lineGrid(sample, frame)
}
