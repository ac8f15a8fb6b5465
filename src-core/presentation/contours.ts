import { contours } from 'd3-contour'
import type { Extent } from '../calibration/plane'
import { sum, times } from '../numerics/arrays'

/** Places along one axis of a grid, for any index from 0 to `size` − 1, whole or not. */
export interface Ruler {
  size: number
  at(index: number): number
}

export interface Grid {
  x: Ruler
  y: Ruler
}

const NODES = 76
/** A plot with equal scales shows more than its data's extent, so the grid reaches this many times as far. */
const REACH = 9

export function evenRuler([from, to]: Extent, size: number): Ruler {
  return { size, at: (index) => from + ((to - from) * (index + 0.5)) / size }
}

/** Fine over the extent, and ever coarser beyond it. */
export function wideRuler([from, to]: Extent): Ruler {
  return {
    size: NODES,
    at(index) {
      const place = (2 * index) / (NODES - 1) - 1
      return (from + to) / 2 + ((to - from) / 2) * (1.35 * place + (REACH - 1.35) * place ** 11)
    }
  }
}

export function onGrid<T>({ x, y }: Grid, valueAt: (x: number, y: number) => T): T[] {
  return times(x.size * y.size, (node) => valueAt(x.at(node % x.size), y.at(Math.floor(node / x.size))))
}

export function cellAreas({ x, y }: Grid): number[] {
  const length = ({ at }: Ruler, index: number): number => at(index + 0.5) - at(index - 0.5)
  return times(x.size * y.size, (node) => length(x, node % x.size) * length(y, Math.floor(node / x.size)))
}

/** For each level, the closed curves around where the values exceed it. */
export function outlinesOf({ x, y }: Grid, values: number[], levels: number[]): number[][][] {
  const generator = contours().size([x.size, y.size])
  return levels.map((level) =>
    generator
      .contour(values, level)
      .coordinates.flat()
      .map((ring) => ring.flatMap(([column, row]) => [x.at(column - 0.5), y.at(row - 0.5)]))
  )
}

/** The stretches of the curves whose points pass a test. */
export function piecesWhere(curves: number[][], passes: (x: number, y: number) => boolean): number[][] {
  const pieces: number[][] = []
  for (const curve of curves) {
    pieces.push([])
    for (let i = 0; i < curve.length; i += 2) {
      if (passes(curve[i], curve[i + 1])) pieces[pieces.length - 1].push(curve[i], curve[i + 1])
      else pieces.push([])
    }
  }
  return pieces.filter(({ length }) => length > 2)
}

/** The levels above which the densest nodes hold these shares of the mass. */
export function levelsHolding(values: number[], masses: number[], shares: number[]): number[] {
  const total = sum(masses)
  const order = times(values.length, Number).sort((a, b) => values[b] - values[a])
  let held = 0
  const running = order.map((node) => (held += masses[node]))
  return shares.flatMap((share) => values[order[running.findIndex((each) => each >= share * total)]] ?? [])
}

/** A 3 × 3 binomial blur, which takes the counting noise out of a histogram's contours. */
export function blurred(values: number[], size: number): number[] {
  const along = (all: number[], step: number): number[] =>
    all.map((value, i) => (2 * value + (all[i - step] ?? 0) + (all[i + step] ?? 0)) / 4)
  return along(along(values, 1), size)
}
