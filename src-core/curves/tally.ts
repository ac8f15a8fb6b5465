import { sum, times } from '../numerics/arrays'
import { perState, type Pair } from '../values'

/** A sweep's shots in bins. A shot lands in a bin with a probability that is linear in the curve's height. */
export interface Tally {
  /** For each group, the shots in each bin. */
  counts: number[][]
  /** The same for shots of known height, such as the calibration's two states. Every bin has some. */
  reference: Pair<number[]>
  /** The heights of those shots. */
  heights: Pair<number>
  /** The bins before this one read as one bit, and the others as the other bit. */
  cut: number
}

/** Sums each row over runs of bins. `starts` has the first bin of each run. */
export function merged(row: number[], starts: number[]): number[] {
  return starts.map((start, i) => sum(row.slice(start, starts[i + 1])))
}

/** What is left of the shots after thresholding. */
export function thresholded({ counts, reference, heights, cut }: Tally): Tally {
  return {
    counts: counts.map((row) => merged(row, [0, cut])),
    reference: perState((state) => merged(reference[state], [0, cut])),
    heights,
    cut: 1
  }
}

/** Each bin's probability is fitted, so it needs about this many shots. */
const FEWEST_IN_BIN = 12

/** The first bins of runs that each hold enough shots. A run starts at `from`, and after that only where it `mayStart`. */
export function runsOf(
  shots: number[],
  [from, to]: [number, number],
  mayStart: (bin: number) => boolean = () => true
): number[] {
  const starts = [from]
  for (let bin = from + 1; bin < to; bin++) {
    const lesser = Math.min(sum(shots.slice(starts.at(-1), bin)), sum(shots.slice(bin, to)))
    if (lesser >= FEWEST_IN_BIN && mayStart(bin)) starts.push(bin)
  }
  return starts
}

export function columnTotals(rows: number[][]): number[] {
  return times(rows[0].length, (bin) => sum(rows.map((row) => row[bin])))
}
