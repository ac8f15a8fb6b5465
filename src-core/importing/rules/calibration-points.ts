import { sum, times } from '../../numerics/arrays'
import { sweptColumns } from '../complete/swept-column'
import { pointsInOrder } from '../extract/point-order'
import { classifyRows, signalColumns } from '../extract/rows'
import type { Mapping } from '../mapping'
import { aside } from '../proposal'
import type { Table } from '../table'
import type { Rule } from './rule'

const MOST_POINTS = 5000
const MOST_ROWS = 2e6

type Point = [x: number, y: number]

/** The first signal's mean at each point, and its standard error. */
function meansAlong(tables: Table[], mapping: Mapping, by: string): { means: Point[]; noise: number } {
  const files = classifyRows(tables, mapping)
  const points = pointsInOrder(files, by, mapping.signal[0], MOST_POINTS)
  const sums = times(points.keys.length, () => ({ shots: 0, x: 0, y: 0, squares: 0 }))
  files.forEach(({ table, roles }, file) => {
    const [x, y] = signalColumns(table, mapping.signal[0]).map(({ values }) => values)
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
}

/** Whether every point before these two lies about between them, as mixtures of two states do. */
function spanTheRest(means: Point[], noise: number, first: number): boolean {
  const [[x0, y0], [x1, y1]] = means.slice(first)
  const length = Math.hypot(x1 - x0, y1 - y0)
  const isBetween = ([x, y]: Point): boolean => {
    const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length
    const across = ((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length
    return Math.max(-along, along - length, Math.abs(across) / 3) < 0.1 * length + 4 * noise
  }
  return length > 12 * noise && means.slice(0, first).every(isBetween)
}

/** A sweep whose last points look prepared in 0 and 1, and perhaps in 2. */
export const calibrationPoints: Rule = (lead) => {
  const { purpose, mapping, choices, tables } = lead
  if (purpose !== 'estimation' || choices.calibrationPoints || mapping.signal.length === 0) return []
  if (mapping.content !== 'shots' || sum(tables.map(({ rows }) => rows)) > MOST_ROWS) return []
  return (mapping.by ? [mapping.by] : sweptColumns(lead, 5).slice(0, 2)).flatMap((by) => {
    const { means, noise } = meansAlong(tables, mapping, by)
    const count = [3, 2].find(
      (each) => means.length >= each + 3 && spanTheRest(means, noise, means.length - each)
    )
    return count ? [aside({ by, calibrationPoints: times(count, (i) => [means.length - count + i]) }, 4)] : []
  })
}
