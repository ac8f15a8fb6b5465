import { sum, times } from '../../numerics/arrays'
import { sizeOf } from '../source'
import type { Axes } from './axis-facts'

const FEWEST_LONG_RECORDS = 10
/** More entries than this are unlikely to be the qubits of a code. */
const MOST_QUBITS = 64
const MOST_LINES = 300
const SIGNIFICANT = 5

/** The variance that the entries of a line share, if it stands out from chance. Lines lie `across` apart. */
function sharedVariance({ main, shape }: Axes, across: number, along: number): number {
  const [lineStep, step] = [across, along].map((axis) => sizeOf(shape.slice(axis + 1)))
  const lines = Math.min(shape[across], MOST_LINES)
  const moments = times(lines, (line) => {
    const start = Math.floor((line * shape[across]) / lines) * lineStep
    let [count, total, squares] = [0, 0, 0]
    for (let i = 0; i < shape[along]; i++) {
      const value = main.values[start + i * step]
      if (!Number.isFinite(value)) continue
      count++
      total += value
      squares += value * value
    }
    return { mean: total / count, noise: (squares / count - (total / count) ** 2) / (count - 1) }
  }).filter(({ noise }) => Number.isFinite(noise))
  const centre = sum(moments.map(({ mean }) => mean)) / moments.length
  const noise = sum(moments.map((each) => each.noise)) / moments.length
  const excess = sum(moments.map(({ mean }) => (mean - centre) ** 2)) / (moments.length - 1) - noise
  return excess > SIGNIFICANT * noise * Math.sqrt(2 / moments.length) ? excess : 0
}

/** Whether the shorter, first axis counts long records. A record's outcomes share a state, and so resemble each other. */
export function holdsLongRecords(axes: Axes, first: number, second: number): boolean {
  if (axes.shape[first] < FEWEST_LONG_RECORDS) return false
  const [inRows, inColumns] = [sharedVariance(axes, first, second), sharedVariance(axes, second, first)]
  return inRows === inColumns ? axes.shape[first] > MOST_QUBITS : inRows > inColumns
}
