import { minBy, sum, times } from '../../numerics/arrays'
import { firstOf, windowMarks, type Batch } from '../batch'
import { cutsAt } from '../cut'
import type { FilterKind, Fitted, LinearFilter } from '../filter'
import { GaussianFit } from '../model/gaussian-fit'
import { offsetLoads, Whitener, weightsOnSignal, type GaussianLevels } from '../model/whitening'
import { weightedSum } from './linear'

const VALUES_TO_FIT = 3e6
const ROUNDS = 3
const MARKS = 36

/** The noise and the gap, if every shot kept its state throughout. */
function levelsOf(batch: Batch): GaussianLevels {
  const fit = new GaussianFit(batch)
  const states = [0, 1].map((state) => new Float64Array(batch.length).fill(state))
  const scratch = new Float64Array(batch.length)
  for (let round = 0; round < ROUNDS; round++) {
    batch.labels.forEach((label, shot) => {
      fit.weigh(shot, scratch)
      fit.absorb(shot, states[label])
    })
    fit.update(false)
    // The second round finds any offsets, and the third only takes them out.
    if (round > 0 && fit.levels.offsetVariance === 0) break
  }
  return fit.levels
}

/** For each channel and end: how much of a constant is taken out of the gap, since an offset could mimic it. */
function offsetShares(
  { gap, precision, offsetVariance }: GaussianLevels,
  loads: Float64Array
): Float64Array[] {
  return times(gap.length / loads.length, (channel) => {
    let [overlap, norm] = [0, 1 / offsetVariance]
    return loads.map(
      (load, t) => (overlap += load * precision[t] * gap[channel * loads.length + t]) / (norm += load ** 2)
    )
  })
}

function follower(levels: GaussianLevels, loads: Float64Array, shares: Float64Array[]): Fitted['follow'] {
  const whitener = new Whitener(levels)
  const { length } = loads
  return (trace, outputs) => {
    const [white, { gap }] = [whitener.of(trace), whitener]
    outputs.fill(0)
    shares.forEach((share, channel) => {
      for (let t = 0, at = channel * length, alongGap = 0, alongOffset = 0; t < length; t++, at++)
        outputs[t] += (alongGap += gap[at] * white[at]) - share[t] * (alongOffset += loads[t] * white[at])
    })
  }
}

/** The gap between the mean traces, over the noise's covariance, up to the best end. */
export const matched: FilterKind<LinearFilter> = {
  reducer: weightedSum,
  fit(whole) {
    const [batch, { length }] = [firstOf(whole, VALUES_TO_FIT), whole]
    const levels = levelsOf(batch)
    const loads = offsetLoads(levels)
    const shares = offsetShares(levels, loads)
    const follow = follower(levels, loads, shares)
    const ends = windowMarks(Float64Array.from(levels.gap), length, MARKS).slice(1)
    const cuts = cutsAt(ends, follow, batch)
    const end = ends[minBy(times(ends.length, Number), (i) => cuts[i].smoothError)]
    const weights = weightsOnSignal(
      levels,
      levels.gap.map((gap, i) => {
        const t = i % length
        return t < end ? gap * levels.precision[t] - shares[(i - t) / length][end - 1] * loads[t] : 0
      })
    )
    // Their sizes add up to 1, which keeps O in the signal's unit.
    const size = sum(times(length, (t) => Math.hypot(weights[t], weights[length + t] ?? 0))) || 1
    return {
      filter: { name: 'matched', window: [0, end], weights: weights.map((each) => each / size) },
      follow
    }
  }
}
