import { sum } from '../../numerics/arrays'
import { tallyValues, type Column } from '../column'
import { widened } from '../compact'
import { OpenQuestion } from '../question'
import { head, isCounts } from '../shape'
import { squeezed, type NamedArray } from '../source'
import { findArray, type Table } from '../table'
import type { Draft } from './draft'

// Histograms over I and Q, whose cells would pass for shots.

const FEWEST_BINS = 8
const MOST_BINS = 1024

/** Shots would be as large along the array's edges as inside it. */
function looksLikeImage(array: NamedArray): boolean {
  const shape = squeezed(array)
  const [rows, width] = shape.slice(-2)
  if (shape.length > 3 || (shape.length === 3 && shape[0] > 3) || !(Math.min(rows, width) >= 10)) return false
  if (Math.max(rows, width) > MOST_BINS || !isCounts(array.values)) return false
  const values = widened(array).values.subarray(0, rows * width)
  const onEdge = values.filter((_, i) => i < width || i >= values.length - width || (i + 1) % width <= 1)
  return sum(values) > 100 && sum(onEdge) / onEdge.length < (0.05 * sum(values)) / values.length
}

function isSorted({ values }: Column): boolean {
  const first = head(values)
  let [falls, rises] = [0, 0]
  const most = 0.13 * first.length
  for (let row = 1; row < first.length && (falls < most || rises < most); row++) {
    falls += Number(first[row] < values[row - 1])
    rises += Number(first[row] > values[row - 1])
  }
  return Math.min(falls, rises) < most
}

/** A column of counts beside two that step through a grid, and that falls to nearly nothing at the ends of both. */
function countsOnGrid({ columns, rows, axes: arrayAxes }: Table): Column | undefined {
  const own = columns.filter(({ derived, labels }) => !derived && !labels)
  if (arrayAxes.length > 1 || own.length < 3 || own.length > 8 || rows > 3 * MOST_BINS ** 2) return undefined
  const stepped = own.filter(isSorted).flatMap((column) => {
    const levels = [...(tallyValues(column.values, Math.min(MOST_BINS, rows / 4))?.keys() ?? [])]
    return levels.length >= FEWEST_BINS ? [{ column, ends: [Math.min(...levels), Math.max(...levels)] }] : []
  })
  if (stepped.length < 2) return undefined
  const isNoneAtEnds = ({ values }: Column, { column, ends }: (typeof stepped)[number]): boolean => {
    const atEnds = values.filter((_, row) => ends.includes(column.values[row]))
    return sum(atEnds) / atEnds.length < (0.4 * sum(values)) / values.length
  }
  return own.find((counts) => {
    const axes = stepped.filter((each) => each.column !== counts)
    return (
      head(counts.values).every((value) => value >= 0) &&
      axes.filter((axis) => isNoneAtEnds(counts, axis)).length >= 2
    )
  })
}

export function refuseImages({ mapping, choices, purpose, tables: [table] }: Draft): void {
  if (purpose === 'records' || choices.content || mapping.timeAxis !== undefined) return
  const arrays =
    purpose === 'calibration' ? mapping.arrays.flatMap((name) => findArray(table.source, name) ?? []) : []
  const image = arrays.find(looksLikeImage) ?? countsOnGrid(table)
  if (image) {
    throw new OpenQuestion(
      `"${image.name}" looks like a histogram over I and Q, which Softshot cannot fit. Import the shots, or a histogram of their projection. If it holds something else, say what.`,
      { content: null }
    )
  }
}
