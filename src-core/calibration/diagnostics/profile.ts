import { binTotals } from '../../numerics/bins'
import { countBetween, joined, thinned, valuesOf, type Sample } from '../../shots/sample'
import { countAtOrBelow, quantiles, sum } from '../../numerics/arrays'
import { minimise } from '../../numerics/optimise'
import { chiSquarePValue } from '../../numerics/significance'
import { perState, type Pair } from '../../values'
import { toU, toV, type Frame } from '../frame'

/** The calibration's shots in a few coarse regions, against which later data is checked. */
export interface Profile {
  alongEdges: number[]
  acrossEdges: number[]
  counts: Pair<number[]>
}

type Regions = Omit<Profile, 'counts'>

const LEVELS = [0.01, 0.05, 0.15, 0.25, 0.35, 0.45, 0.5, 0.55, 0.65, 0.75, 0.85, 0.95, 0.99]
export const SHOTS_FOR_REGIONS = 200_000

export function countsInRegions(
  sample: Sample,
  frame: Frame,
  { alongEdges, acrossEdges }: Regions
): number[] {
  const [uOf, vOf] = [toU(frame), toV(frame)]
  if (sample.weight) return countBetween(sample, uOf, alongEdges)
  const { x, y } = thinned(sample, SHOTS_FOR_REGIONS)
  const rows = acrossEdges.length + 1
  return binTotals(x.length, (alongEdges.length + 1) * rows, (i) => {
    const q = y ? y[i] : 0
    return rows * countAtOrBelow(alongEdges, uOf(x[i], q)) + countAtOrBelow(acrossEdges, vOf(x[i], q))
  })
}

export function profileOf(samples: Pair<Sample>, frame: Frame): Profile {
  const pooled = joined([thinned(samples.minus, 5000), thinned(samples.plus, 5000)])
  const halfBin = pooled.width?.map((width) => (width * Math.abs(frame.along[0])) / 2)
  // Edges fall between the values of a lattice, and on the edges of a histogram.
  const upperEnds = valuesOf(pooled, toU(frame)).map((u, i) => u + (halfBin ? halfBin[i] : frame.step / 2))
  const regions: Regions = {
    alongEdges: [...new Set(quantiles(upperEnds, pooled.weight, LEVELS))],
    acrossEdges: frame.dimensions === 2 ? [-2, 0, 2] : []
  }
  return { ...regions, counts: perState((state) => countsInRegions(samples[state], frame, regions)) }
}

export interface Mismatch {
  pValue: number
  /** The fraction of shots in regions where no mixture of the two states puts them. */
  misplaced: number
}

/** Compares counts with the closest mixture of the two states' counts, allowing for the noise in both. */
export function mismatchOf(observed: number[], { counts }: Profile): Mismatch {
  const shots = sum(observed)
  const totals = perState((state) => sum(counts[state]))
  const at = (plus: number): { chiSquare: number; regions: number; misplaced: number } => {
    const result = { chiSquare: 0, regions: 0, misplaced: 0 }
    const borrowed = { minus: (1 - plus) / totals.minus, plus: plus / totals.plus }
    const effectiveShots = 1 / (borrowed.minus ** 2 * totals.minus + borrowed.plus ** 2 * totals.plus)
    observed.forEach((count, region) => {
      // A fraction beyond 0 or 1 can drive a region negative, and a negative variance would hide any mismatch.
      const fraction = Math.max(
        0,
        borrowed.minus * counts.minus[region] + borrowed.plus * counts.plus[region]
      )
      const pooled = (count + fraction * effectiveShots) / (shots + effectiveShots)
      if (pooled === 0) return
      // The added shots keep nearly empty regions from dominating χ².
      const variance = (pooled + 2 / Math.min(shots, effectiveShots)) * (1 / shots + 1 / effectiveShots)
      result.chiSquare += (count / shots - fraction) ** 2 / variance
      result.regions += pooled / (pooled + 1 / Math.min(shots, effectiveShots))
      result.misplaced += Math.abs(count / shots - fraction) / 2
    })
    return result
  }
  // A little beyond 0 and 1, since the experiment's preparation may be better than the calibration's.
  const fractionAt = ([angle]: number[]): number => 0.5 + 0.6 * Math.sin(angle)
  const { chiSquare, regions, misplaced } = at(
    fractionAt(minimise((point) => at(fractionAt(point)).chiSquare, [0], [0.5], 1e-3).point)
  )
  return { pValue: chiSquarePValue(chiSquare, Math.max(1, regions - 1)), misplaced }
}
