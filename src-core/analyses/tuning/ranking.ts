import { minBy } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { normalQuantile } from '../../numerics/special'
import { mapInterval, type Decoder, type Interval } from '../../values'
import type { Causes } from './merits'
import type { Key } from './points'
import type { Quality } from './result'

export interface Candidate extends Quality {
  key: Key
  causes: Causes | null
}

/** Sums of the same counts in another order differ by less. */
const ROUNDING = 1e-12

/**
 * Counts see no error below about one shot, and the held-out information stops growing there, but the fitted peaks go
 * on drawing apart. With less overlap and no more flips, a setting is better for either decoder.
 */
function isBetterByFit(rival: Candidate, leader: Candidate): boolean {
  return (
    rival.causes !== null &&
    leader.causes !== null &&
    rival.causes.overlap < leader.causes.overlap &&
    rival.causes.flips <= leader.causes.flips &&
    rival.error.value <= leader.error.value + ROUNDING
  )
}

/** The true best must outlast every rival's luck, so the margin for being as good grows with their number. */
export function ranked(
  candidates: Candidate[],
  decoder: Decoder
): { best: Key; asGood: Key[]; isByFit: boolean } {
  const scoreOf = ({ error, chernoffInformation }: Candidate): Interval =>
    decoder === 'soft' ? chernoffInformation.soft : mapInterval(error, (each) => -each)
  const leader = minBy(candidates, (each) => -scoreOf(each).value)
  const top = scoreOf(leader)
  const widening = Math.max(1, -normalQuantile(0.05 / Math.max(1, candidates.length - 1)) / Z95)
  const asGood = candidates.filter((each) => {
    const { value, high } = scoreOf(each)
    return top.value - value <= widening * Math.hypot(top.value - top.low, high - value)
  })
  const better = asGood.filter((each) => isBetterByFit(each, leader))
  const best = minBy([leader, ...better], ({ causes }) => causes?.overlap ?? 0)
  return { best: best.key, asGood: asGood.map(({ key }) => key), isByFit: best !== leader }
}
