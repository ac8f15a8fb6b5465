import { countAtOrBelow, times } from '../numerics/arrays'
import type { Threshold } from '../readout/threshold'
import { perState, type Pair } from '../values'
import { FOLDS, type FoldedSample } from './folds'
import { narrowestSpread, type Frame } from './frame'
import { thresholdAxis } from './threshold-axis'

const MOST_EDGES = 200

/** Parallel cuts, with the shots that lie at or above each. */
export interface CutCounts {
  /** The direction of the cuts, and a value among them that wins ties. */
  threshold: Threshold
  edges: number[]
  /** The width of the narrower peak, in steps between edges. */
  spread: number
  /** By state, fold and edge. The entry after the last edge holds all of the fold's shots. */
  above: Pair<Float64Array[]>
}

function edgesFor(
  { x, width }: FoldedSample,
  frame: Frame,
  threshold: Threshold
): { edges: number[]; spread: number } {
  const { range, scale } = thresholdAxis(frame, threshold)
  const noise = scale * narrowestSpread(frame)
  if (width) {
    const all = [...new Set(Array.from(x, (centre, i) => centre - width[i] / 2))].sort((a, b) => a - b)
    const inside = all.filter((edge) => edge >= range[0] && edge <= range[1])
    const every = Math.ceil(inside.length / (2 * MOST_EDGES))
    const edges = inside
      .filter((_, i) => i % every === 0)
      .map((edge) => (frame.counts ? Math.ceil(edge) : edge))
    return { edges, spread: noise / (every * width[width.length >> 1]) }
  }
  const wanted = Math.max(noise / 12, (range[1] - range[0]) / MOST_EDGES)
  const lattice = frame.counts ? 1 : frame.step * scale
  const step = lattice > 0 ? lattice * Math.ceil(wanted / lattice) : wanted
  const first = threshold.value - step * Math.floor((threshold.value - range[0]) / step)
  return {
    edges: times(Math.floor((range[1] - first) / step) + 1, (i) => first + i * step),
    spread: noise / step
  }
}

/** It runs seven times over all IQ shots, so it has a loop of its own and does not call `binTotals`. */
function countAbove(
  { x, y, weight, width, fold }: FoldedSample,
  angle: number,
  edges: number[]
): Float64Array[] {
  const size = edges.length + 1
  const counts = new Float64Array(FOLDS * size)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const first = +edges[0]
  const perStep = 1 / (edges[1] - edges[0])
  for (let i = 0; i < x.length; i++) {
    const signal = y ? x[i] * cos + y[i] * sin : x[i]
    const place = (signal - first) * perStep + 1 + 1e-9
    const passed = width
      ? countAtOrBelow(edges, signal)
      : place > 0
        ? place < size
          ? place | 0
          : size - 1
        : 0
    counts[fold[i] * size + passed] += weight ? weight[i] : 1
  }
  return fromEachEdge(counts, size)
}

function fromEachEdge(counts: Float64Array, size: number): Float64Array[] {
  return times(FOLDS, (own) => {
    const above = new Float64Array(size)
    for (let edge = size - 2, total = 0; edge >= 0; edge--)
      above[edge] = total += counts[own * size + edge + 1]
    above[size - 1] = above[0] + counts[own * size]
    return above
  })
}

export function countCuts(samples: Pair<FoldedSample>, frame: Frame, threshold: Threshold): CutCounts {
  const { edges, spread } = edgesFor(samples.minus, frame, threshold)
  return {
    threshold,
    edges,
    spread,
    above: perState((state) => countAbove(samples[state], threshold.angle, edges))
  }
}
