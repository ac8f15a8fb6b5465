import type { Pair } from '../values'

/** Cuts with less than this fraction of the best one's information are never the best for a code or an estimate. */
const LEAST_FRACTION = 0.4

/** The Bhattacharyya coefficient of the two states' bits. Their information is minus its logarithm. */
function likeness({ minus, plus }: Pair<number>): number {
  return Math.sqrt(minus * (1 - plus)) + Math.sqrt(plus * (1 - minus)) + 1e-300
}

/** The cuts, by their ε₋ and ε₊, that no other beats on both counts. They are in order of ε₋. */
export function usefulCuts<T extends Pair<number>>(cuts: T[], most: number): T[] {
  const sensible = cuts.filter(({ minus, plus }) => minus + plus < 1)
  const limit = sensible.reduce((best, cut) => Math.min(best, likeness(cut)), 1) ** LEAST_FRACTION
  let least = 1
  const useful = sensible
    .filter((cut) => likeness(cut) <= limit)
    .sort((a, b) => a.minus - b.minus || a.plus - b.plus)
    .filter(({ plus }) => plus < least && (least = plus) >= 0)
  const stride = Math.max(1, useful.length / most)
  return useful.filter((_, i) => Math.floor(i / stride) !== Math.floor((i - 1) / stride))
}
