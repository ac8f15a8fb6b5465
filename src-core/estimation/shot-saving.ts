import { dot, sum } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { momentsOf } from '../numerics/moments'
import type { Channel } from '../readout/channel'
import { perState, STATES, type Interval, type Pair } from '../values'
import { scaledMseOfAverage } from './asymptotic'

/** For each outcome of each state: the slope of ln ζ against its weight, where ζ is the MSE of the average of `values`. */
function influenceOnMse(channel: Channel, values: Pair<number[]>, s: number): Pair<number[]> {
  const moments = perState((state) => momentsOf(values[state], channel[state].weight))
  const prior = { minus: (1 - s) / 2, plus: (1 + s) / 2 }
  const half = (moments.plus.mean - moments.minus.mean) / 2
  const within = prior.minus * moments.minus.variance + prior.plus * moments.plus.variance
  const scale = half * half * scaledMseOfAverage(moments, s)
  return perState((state) =>
    values[state].map((value) => {
      const offset = value - moments[state].mean
      const ofContrast = (within * (state === 'plus' ? offset : -offset)) / half
      return (prior[state] * (offset * offset - moments[state].variance) - ofContrast) / scale
    })
  )
}

/** The standard error of ln(ζ_TA/ζ_SD) that each state's calibration shots leave, by the delta method. */
export function savingErrors(
  channel: Channel,
  scores: Pair<number[]>,
  s: number,
  shots: Pair<number>
): Pair<number> {
  const ofBits = influenceOnMse(
    channel,
    perState((state) => channel[state].bit),
    s
  )
  const ofScores = influenceOnMse(channel, scores, s)
  return perState((state) => {
    const squares = ofBits[state].map((each, i) => (each - ofScores[state][i]) ** 2)
    return Math.sqrt(dot(squares, channel[state].weight) / shots[state]) || 0
  })
}

interface Saved {
  shots: number
  shotsSaved: number
  savingErrors: Pair<number>
}

/** The share of shots that soft decoding saves over all groups. They share one calibration, so their errors add up in full. */
export function shotSavingOf(groups: Saved[]): Interval {
  const needed = groups.map(({ shots, shotsSaved }) => shots + shotsSaved)
  const kept = sum(groups.map(({ shots }) => shots)) / sum(needed)
  const errors = STATES.map(
    (state) =>
      dot(
        needed,
        groups.map((each) => each.savingErrors[state])
      ) / sum(needed)
  )
  const factor = Math.exp(Z95 * Math.min(Math.hypot(...errors), 10))
  return { value: 1 - kept, low: 1 - kept * factor, high: 1 - kept / factor }
}
