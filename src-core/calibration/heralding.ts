import { InputError } from '../errors'
import { formatPercent } from '../numbers'
import { concatenated, quantiles, sum, times } from '../numerics/arrays'
import { logAddExp } from '../numerics/elementary'
import { binomialInterval, meanInterval } from '../numerics/intervals'
import { pick, valuesOf, type Sample } from '../shots/sample'
import { perState, type Interval, type Pair, type ShotFunction, type Warning } from '../values'
import { blendedLogDensities, type Member } from './blend'
import { bulkLlr } from './bulk-llr'
import { coarsestStep, toU, toV, type Frame } from './frame'
import { levelDensities } from './levels/densities'
import type { ComponentParameters } from './models/model'

/** What was gained by keeping only the shots whose earlier readout says ground. */
export interface Heralding {
  /** The fraction of the shots that was kept. */
  kept: number
  /** The held-out single-shot error of the surest shots, from all of them down. */
  curve: { kept: number; error: Interval }[]
}

export interface HeraldModel {
  frame: Frame
  members: Member[]
  levels?: { mixture: ComponentParameters } | null
}

const FRACTIONS = [1, 0.99, 0.98, 0.96, 0.94, 0.92, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2]
const FEWEST_ON_CURVE = 50

/** In noise widths. A Gaussian cloud in the plane has 0.2% of its shots further out. */
const GROUND_RADIUS = 3.5

/**
 * The log-odds against the ground state. A blob that both prepared states share has even odds between them, so a herald
 * outside the ground cloud counts against ground too. Dropping a true ground shot costs that shot and biases nothing.
 */
export function oddsAgainstGround(model: HeraldModel, shots: number): ShotFunction {
  const { frame } = model
  const odds = oddsOfOtherStates(model, shots)
  if (frame.binary) return odds
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const along = Math.max(frame.spread.minus, coarsestStep(frame))
  const across = frame.dimensions === 2 ? Math.max(1, along) : Infinity
  return (x, y) => {
    const squared = ((uOf(x, y) + frame.separation / 2) / along) ** 2 + (vOf(x, y) / across) ** 2
    const outside = (squared - GROUND_RADIUS ** 2) / 2
    return outside > 0 ? Math.max(odds(x, y), outside) : odds(x, y)
  }
}

/** At equal priors. Where there is a third level, the likelier of the two counts. */
function oddsOfOtherStates({ frame, members, levels }: HeraldModel, shots: number): ShotFunction {
  const llr = bulkLlr(blendedLogDensities(members, frame), frame, shots)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  if (!levels) return (x, y) => llr(uOf(x, y), vOf(x, y))
  const [densities, logs] = [levelDensities(levels.mixture, frame), new Float64Array(3)]
  return (x, y) => {
    densities(x, y, logs)
    return logAddExp(llr(uOf(x, y), vOf(x, y)), logs[2] - logs[0])
  }
}

export function heraldOdds({ herald }: Sample, oddsOf: ShotFunction): Float64Array {
  if (!herald) throw new InputError('Some of the shots have no herald. Give a herald for every state.')
  return valuesOf({ ...herald, weight: null, width: null }, oddsOf)
}

export function keptUpTo(sample: Sample, odds: Float64Array, limit: number): Sample {
  return pick(
    sample,
    times(odds.length, Number).filter((shot) => odds[shot] <= limit)
  )
}

/** The odds up to which this fraction of the shots is kept; without a fraction, even odds. */
export function limitFor(odds: Pair<Float64Array>, fraction: number | undefined): number {
  return fraction === undefined ? 0 : quantiles(concatenated([odds.minus, odds.plus]), null, [fraction])[0]
}

/** `bits` are the shots' own held-out outcomes. Preparation error does not move the best cut, so one cut serves every fraction. */
export function heraldingOf(odds: Pair<Float64Array>, bits: Pair<Uint8Array>, chosen: number): Heralding {
  const total = odds.minus.length + odds.plus.length
  const at = (limit: number): Heralding['curve'] => {
    const counted = perState((state, row) => {
      const kept = bits[state].filter((_, shot) => odds[state][shot] <= limit)
      return { shots: kept.length, wrong: row ? kept.length - sum(kept) : sum(kept) }
    })
    const { minus, plus } = counted
    if (limit < chosen && Math.min(minus.shots, plus.shots) < FEWEST_ON_CURVE) return []
    const error = meanInterval(
      perState((state) => binomialInterval(counted[state].wrong, counted[state].shots))
    )
    return [{ kept: (minus.shots + plus.shots) / total, error }]
  }
  const limits = new Set([...quantiles(concatenated([odds.minus, odds.plus]), null, FRACTIONS), chosen])
  const curve = [...limits].sort((a, b) => b - a).flatMap(at)
  return {
    kept: at(chosen)[0].kept,
    curve: curve.filter(({ kept }, i) => kept !== curve[i - 1]?.kept)
  }
}

/** A readout before the preparation cannot know the state that is prepared after it. */
export function heraldWarnings(odds: Pair<Float64Array>): Warning[] {
  const ground = perState((state) =>
    binomialInterval(odds[state].filter((each) => each <= 0).length, odds[state].length)
  )
  const { minus, plus } = ground
  const [inMinus, inPlus] = [minus, plus].map(({ value }) => formatPercent(value, 2))
  if (Math.max(minus.low - plus.high, plus.low - minus.high) > 0.05) {
    return [
      {
        code: 'herald-depends-on-state',
        message: `The herald says ground for ${inMinus} of the − shots but ${inPlus} of the + shots, so it was not read before the preparation, or the qubit remembers the shot before. Check the herald's columns.`
      }
    ]
  }
  if (minus.value + plus.value > 1) return []
  return [
    {
      code: 'herald-rejects-most',
      message: `The herald says ground for only ${inMinus} of the − shots. It is judged by the calibration of the final readout, so check that both have the same settings, and that − is the ground state.`
    }
  ]
}
