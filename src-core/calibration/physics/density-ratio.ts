import { times } from '../../numerics/arrays'
import { otherState, perState, type Pair } from '../../values'

/** Stricter than 95%, since the least of several bounds is taken. */
const Z = 2.5
/** The shares of the other state's shots, from either end of the histogram, that make up the regions tried. */
const REGIONS = [0.95, 0.8, ...times(12, (i) => 2 ** -(i + 1))]

/** The most that the ratio of two Poisson means can be, by Wilson's bound with a continuity correction. */
function mostRatio(few: number, many: number): number {
  const [hits, trials] = [few + 0.5, few + many]
  if (hits >= trials) return Infinity
  const share =
    (hits + (Z * Z) / 2 + Z * Math.sqrt(hits * (1 - hits / trials) + (Z * Z) / 4)) / (trials + Z * Z)
  return share / (1 - share)
}

/** Over the first bins, as many as hold `wanted` of the other state's shots. */
function ratioInTail(own: number[], other: number[], wanted: number): number {
  let [few, many] = [0, 0]
  for (let bin = 0; bin < own.length && many < wanted; bin++) {
    few += own[bin]
    many += other[bin]
  }
  return mostRatio(few, many)
}

/**
 * An upper bound on each preparation error that needs no model. Wrongly prepared shots are distributed as the other
 * state's, so in no region can a state's shots be rarer, relative to the other's, than its preparation error.
 */
export function leastDensityRatios(observed: Pair<number[]>, shots: Pair<number>): Pair<number> {
  return perState((state) => {
    const other = otherState(state)
    const ends = [observed, perState((each) => observed[each].toReversed())]
    const ratios = ends.flatMap((counts) =>
      REGIONS.map((share) => ratioInTail(counts[state], counts[other], share * shots[other]))
    )
    return Math.min(1, (Math.min(...ratios) * shots[other]) / shots[state])
  })
}
