import { countAtOrBelow, quantiles, times } from '../numerics/arrays'
import { Random } from '../numerics/random'
import { projection, readsPlus, type Threshold } from '../readout/threshold'
import type { Records } from '../shots/records'

/** The first readouts of some records, each as the cell of the IQ plane that it fell in. */
export interface CellRecords {
  /** A missing outcome gets `size`. */
  cells: Uint8Array
  width: number
  size: number
  /** 1 for each cell that the threshold reads as +. */
  bits: number[]
}

/** These bound the cost of a fit. */
const MOST_OUTCOMES = 100_000
const MOST_READOUTS = 100
/** The quantiles that divide each side of the threshold. A leaked state shows first in the tails. */
const ALONG = [0.03, 0.15, 0.5, 0.85, 0.97]
const ACROSS = [0.04, 0.2, 0.8, 0.96]

/** The cells come from the records themselves, since a calibration need not hold any leaked shot. */
export function cellRecords(records: Records, threshold: Threshold, seed: number): CellRecords {
  const { x, y } = records
  const [total, width] = [x.length / records.width, Math.min(records.width, MOST_READOUTS)]
  const count = Math.min(total, Math.floor(MOST_OUTCOMES / width))
  // One record is drawn from each stretch, since they are often sorted by state, or alternate.
  const [random, stretch] = [new Random(seed, 411), (i: number): number => Math.floor((i * total) / count)]
  const places = times(count, (i) => stretch(i) + random.below(stretch(i + 1) - stretch(i))).flatMap(
    (record) => times(width, (n) => record * records.width + n)
  )
  const [along, across] = [0, Math.PI / 2].map((turn) => {
    const project = projection({ ...threshold, angle: threshold.angle + turn })
    return places.map((at) => project(x[at], y ? y[at] : 0))
  })
  const sides = along.map((signal) => (Number.isFinite(signal) ? Number(readsPlus(threshold, signal)) : -1))
  const edges = times(2, (side) => {
    const edgesOf = (values: number[], levels: number[]): number[] => {
      const own = values.filter((_, i) => sides[i] === side)
      return own.length > 0 ? quantiles(own, null, levels) : []
    }
    return { along: edgesOf(along, ALONG), across: y ? edgesOf(across, ACROSS) : [] }
  })
  const rows = y ? ACROSS.length + 1 : 1
  const perSide = rows * (ALONG.length + 1)
  const cells = Uint8Array.from(sides, (side, i) =>
    side < 0
      ? 2 * perSide
      : side * perSide +
        rows * countAtOrBelow(edges[side].along, along[i]) +
        countAtOrBelow(edges[side].across, across[i])
  )
  return { cells, width, size: 2 * perSide, bits: times(2 * perSide, (cell) => Number(cell >= perSide)) }
}
