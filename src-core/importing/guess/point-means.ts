import { sum, times } from '../../numerics/arrays'
import { pointsInOrder } from '../extract/point-order'
import { classifyRows, signalColumns } from '../extract/rows'
import type { ColumnGroup, Mapping } from '../mapping'
import type { Table } from '../table'

const MOST_POINTS = 5000

export type Point = [x: number, y: number]

/** One signal's mean at each point of a sweep, in the order taken, and its standard error. */
export interface PointMeans {
  means: Point[]
  noise: number
}

export function meansAlong(
  tables: Table[],
  mapping: Mapping,
  by: string,
  groups: ColumnGroup[]
): PointMeans[] {
  const files = classifyRows(tables, mapping)
  const points = pointsInOrder(files, by, mapping.signal[0], MOST_POINTS)
  return groups.map((group) => {
    const sums = times(points.keys.length, () => ({ shots: 0, x: 0, y: 0, squares: 0 }))
    files.forEach(({ table, roles }, file) => {
      const [x, y] = signalColumns(table, group).map(({ values }) => values)
      const pointAt = points.indexIn(file)
      for (let row = 0; row < x.length; row++) {
        const own = sums[pointAt(row)]
        const q = y ? y[row] : 0
        if (!own || roles[row] < 0 || !Number.isFinite(x[row] + q)) continue
        own.shots++
        own.x += x[row]
        own.y += q
        own.squares += x[row] ** 2 + q ** 2
      }
    })
    const variances = sums.map(({ shots, x, y, squares }) => (squares - (x * x + y * y) / shots) / shots ** 2)
    return {
      means: sums.map(({ shots, x, y }) => [x / shots, y / shots]),
      noise: Math.sqrt(sum(variances) / sums.length)
    }
  })
}
