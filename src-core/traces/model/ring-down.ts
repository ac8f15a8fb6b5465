import { sum } from '../../numerics/arrays'
import { minimise } from '../../numerics/optimise'
import type { Batch } from '../batch'
import type { Reducer } from '../filter'
import { HIGH, RESTING, transitionsOf } from './chain'
import type { TraceModel } from './model'
import { odds } from './odds'
import { ringUpTime, Whitener, type GaussianLevels } from './whitening'

// A cavity follows a decay slowly: the field's distance from its new course shrinks and turns by one complex
// factor a sample. What that tail says of a jump at each time comes from one more backward recursion.

const JUMPS_TO_FIT = 300
/** In log-likelihood, over a jump that shows at once. */
const DECISIVE_GAIN = 8

/** The state that decays, and the one that it decays to. */
function endsOf({ chain: { rates } }: TraceModel): [number, number] {
  return rates[HIGH] >= rates[RESTING] ? [HIGH, RESTING] : [RESTING, HIGH]
}

/** Gives the log-likelihood of a whitened trace from each of those two states, over that of staying in the second. */
function recursion(
  model: TraceModel,
  gap: Float64Array,
  length: number,
  [re, im]: number[]
): (white: Float64Array) => number[] {
  const [from, to] = endsOf(model)
  const step = transitionsOf(model.chain)
  const numbers = Float64Array.of(
    step[4 * from],
    step[3 * from + to],
    step[4 * to],
    step[3 * to + from],
    re,
    im
  )
  const direction = from === HIGH ? 1 : -1
  return (white) => {
    const oddsOf = odds
    const sign = direction | 0
    const hasQ = gap.length > length
    const stays = numbers[0]
    const decays = numbers[1]
    const rests = numbers[2]
    const rises = numbers[3]
    const cos = numbers[4]
    const sin = numbers[5]
    const keep = cos * cos + sin * sin
    let excited = 1
    let decayed = 1
    let forGood = 1
    let logScale = 0
    let tailI = 0
    let tailQ = 0
    let tailNorm = 0
    for (let t = length - 1; t >= 0; t--) {
      const gapI = sign * gap[t]
      const gapQ = hasQ ? sign * gap[length + t] : 0
      const power = gapI * gapI + gapQ * gapQ
      // The samples about the level that the decay leads to.
      const i = sign > 0 ? white[t] : white[t] + gapI
      const q = !hasQ ? 0 : sign > 0 ? white[length + t] : white[length + t] + gapQ
      // A jump is for good, or the samples of its tail would count twice.
      const jump = decays * forGood * oddsOf(gapI * tailI + gapQ * tailQ - (power * tailNorm) / 2)
      forGood *= rests
      decayed = rests * decayed + rises * excited
      excited = (stays * excited + jump) * oddsOf(gapI * i + gapQ * q - power / 2)
      const turnedI = cos * (tailI + i) + sin * (tailQ + q)
      tailQ = cos * (tailQ + q) - sin * (tailI + i)
      tailI = turnedI
      tailNorm = keep * (tailNorm + 1)
      if (decayed > 1e100) {
        logScale += Math.log(decayed)
        excited /= decayed
        forGood /= decayed
        decayed = 1
      }
    }
    return [logScale + Math.log(excited), logScale + Math.log(decayed)]
  }
}

/** The log-likelihood ratio of + to − for a whole trace. */
export function ratioWithRingDown(model: TraceModel, levels: GaussianLevels, ringDown: number[]): Reducer {
  const whitener = new Whitener(levels)
  const weigh = recursion(model, whitener.gap, levels.precision.length, ringDown)
  const sign = endsOf(model)[0] === model.starts.plus ? 1 : -1
  return (trace) => {
    const [excited, decayed] = weigh(whitener.of(trace))
    return sign * (excited - decayed)
  }
}

/** Adds the factor to a model of switching, if the shots that decayed clearly show one. */
export function withRingDown(model: TraceModel, { traces, labels, length, channels }: Batch): TraceModel {
  const { levels, chain, starts } = model
  if (chain.kind !== 'switching' || levels.noise !== 'gaussian' || levels.offsetVariance > 0) return model
  const [from] = endsOf(model)
  const whitener = new Whitener(levels)
  const { gap } = whitener
  const prepared = traces.filter((_, shot) => labels[shot] === Number(from === starts.plus))
  const towardsDecay = (trace: Float64Array): number =>
    (from === HIGH ? -1 : 1) * whitener.of(trace).reduce((total, value, at) => total + value * gap[at], 0)
  const expected = prepared.length * -Math.expm1(-chain.rates[from] * length)
  const decayed = prepared
    .map((trace) => ({ trace, score: towardsDecay(trace) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, Math.ceil(expected))
    .filter((_, i, all) => i % Math.ceil(all.length / JUMPS_TO_FIT) === 0)
    .map(({ trace }) => whitener.of(trace).slice())
  const cost = ([re, im = 0]: number[]): number => {
    const weigh = recursion(model, gap, length, [re, im])
    return Math.hypot(re, im) < 0.999 ? -sum(decayed.map((white) => weigh(white)[0])) : Infinity
  }
  // The time that the signal takes to ring up gives the first guess.
  const start = [Math.exp(-1 / Math.max(1, ringUpTime(levels))), 0].slice(0, channels)
  const { point, value } = minimise(
    cost,
    start,
    start.map(() => (1 - start[0]) / 2),
    0.03
  )
  return cost([0]) - value > DECISIVE_GAIN ? { ...model, ringDown: [point[0], point[1] ?? 0] } : model
}
