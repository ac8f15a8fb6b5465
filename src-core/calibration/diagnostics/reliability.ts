import { countAtOrBelow } from '../../numerics/arrays'
import { pool } from '../../numerics/bins'
import { binomialInterval } from '../../numerics/intervals'
import { poissonPValue } from '../../numerics/significance'
import { logistic } from '../../numerics/elementary'
import { STATES, type Interval } from '../../values'
import { scoredShots, type Scores } from '../held-out'

/** Held-out shots of similar confidence: how often the model says they are wrong, and how often they are. */
export interface ReliabilityBand {
  shots: number
  claimed: number
  observed: Interval
}

const BAND_EDGES = [0.5, 1, 1.6, 2.3, 3.4, 4.6, 6.9, 9.2]

export function reliabilityBands(scores: Scores): ReliabilityBand[] {
  const totals = scoredShots(scores)
  // LLRs assume equal priors, so the larger state is scaled down to the smaller.
  const fewer = Math.min(totals.minus, totals.plus)
  const weights = STATES.flatMap((state) =>
    scores[state].weight.map((each) => (fewer / totals[state]) * each)
  )
  const llr = STATES.flatMap((state) => scores[state].llr)
  const bands = pool(llr.length, (i) => countAtOrBelow(BAND_EDGES, Math.abs(llr[i])), weights)
  const claimed = bands.means(llr.map((each) => logistic(-Math.abs(each))))
  const wrong = bands.totals(llr.map((each, i) => Number(each > 0 === i < scores.minus.llr.length)))
  return bands.weights
    .map((shots, i) => ({ shots, claimed: claimed[i], observed: binomialInterval(wrong[i], shots) }))
    .filter(({ shots }) => shots >= 10)
}

/** The confident shots, if they are wrong significantly and substantially more often than claimed. */
export function overconfidence(bands: ReliabilityBand[]): { claimed: number; wrong: number } | null {
  for (const doubt of [0.035, 0.01, 0.001, 0.0001]) {
    const sure = bands.filter((band) => band.claimed <= doubt)
    const claimed = sure.reduce((total, band) => total + band.shots * band.claimed, 0)
    const wrong = sure.reduce((total, band) => total + band.shots * band.observed.value, 0)
    if (wrong >= 3 && wrong > 2 * claimed && poissonPValue(wrong, claimed) < 1e-4) return { claimed, wrong }
  }
  return null
}
