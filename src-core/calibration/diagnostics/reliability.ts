import { countAtOrBelow } from '../../numerics/arrays'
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
  const bands = [0, ...BAND_EDGES].map(() => ({ shots: 0, claimed: 0, wrong: 0 }))
  for (const state of STATES) {
    // LLRs assume equal priors, so the larger state is scaled down to the smaller.
    const balance = Math.min(totals.minus, totals.plus) / totals[state]
    scores[state].llr.forEach((llr, atom) => {
      const band = bands[countAtOrBelow(BAND_EDGES, Math.abs(llr))]
      const shots = balance * scores[state].weight[atom]
      band.shots += shots
      band.claimed += shots * logistic(-Math.abs(llr))
      if (llr > 0 !== (state === 'plus')) band.wrong += shots
    })
  }
  return bands
    .filter(({ shots }) => shots >= 10)
    .map(({ shots, claimed, wrong }) => ({
      shots,
      claimed: claimed / shots,
      observed: binomialInterval(wrong, shots)
    }))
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
