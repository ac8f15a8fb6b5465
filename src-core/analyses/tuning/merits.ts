import { channelSampler, REPLICATES, tailShare } from '../../calibration/bootstrap'
import { hasWarning, physicalEstimate, type Calibration } from '../../calibration/calibration'
import { heldOutChannel, type Scores } from '../../calibration/held-out'
import { assignmentMatrix, type Levels } from '../../calibration/levels'
import { LEVELS } from '../../calibration/levels/densities'
import { likelihoodsOfCell, type Evidence } from '../../calibration/levels/evidence'
import { PSEUDO_COUNT } from '../../calibration/models/background'
import type { Blob } from '../../calibration/robust'
import { chernoffInformation } from '../../decoding/repetition'
import { doubtsAmong } from '../../doubts'
import { minBy, sum, times } from '../../numerics/arrays'
import { percentileInterval } from '../../numerics/intervals'
import { Random } from '../../numerics/random'
import { normalCdf } from '../../numerics/special'
import { binaryChannel, thresholdErrors, type Channel, type Distribution } from '../../readout/channel'
import { perDecoder, type Decoders, type Interval, type Warning } from '../../values'
import type { Quality, TuningPoint } from './result'

/** The error of one shot by its cause, as the fitted model has it. */
export interface Causes {
  overlap: number
  /** Wrong preparation, transitions, and any other errors that overlap cannot explain. It is 0 unless the shots show some. */
  flips: number
}

export interface Merits extends Omit<TuningPoint, 'key' | 'values' | 'input'> {
  /** Null where no physical model describes the shots. */
  causes: Causes | null
  causesOfThreeLevels: Causes | null
  doubts: Warning[]
  drawbacks: Warning[]
}

/** What would make one think twice about a setting. The other warnings are on the model, or the same at every point. */
const AGAINST_A_SETTING = ['leakage', 'clipped', 'drift', 'tail-misfit', 'no-overlap']

const PAIRS_OF_LEVELS = [
  [0, 1],
  [0, 2],
  [1, 2]
]

function informationOf(channel: Channel, isBinary: boolean): Decoders<number> {
  const thresholded = chernoffInformation(binaryChannel(thresholdErrors(channel)))
  return { thresholded, soft: isBinary ? thresholded : chernoffInformation(channel) }
}

/** By the same draws as a comparison's, so that both give the same intervals. */
function bootstrappedInformation(scores: Scores, { settings, frame }: Calibration): Decoders<Interval> {
  const [random, draw] = [new Random(settings.seed, 300), channelSampler(scores)]
  const draws = times(REPLICATES, () => informationOf(draw(random), frame.binary))
  const best = informationOf(heldOutChannel({ scores }), frame.binary)
  return perDecoder((decoder) =>
    percentileInterval(
      best[decoder],
      draws.map((each) => each[decoder]),
      tailShare(scores)
    )
  )
}

/** What one prepared level's held-out shots say for the level `upper` against `lower`. */
function scoresBetween({ cells, counts }: Evidence, lower: number, upper: number): Distribution {
  const tally = new Map<number, number>()
  cells.forEach((cell, i) => {
    const likelihoods = likelihoodsOfCell(cell)
    const llr = Number(Math.log(likelihoods[upper] / likelihoods[lower]).toFixed(6))
    tally.set(llr, (tally.get(llr) ?? 0) + counts[i])
  })
  const llr = [...tally.keys()]
  return { llr, weight: [...tally.values()], bit: llr.map((each) => Number(each > 0)), signal: llr }
}

/** The error among three levels falls only as fast as that between the two which are hardest to tell apart. */
function qualityOfThree(levels: Levels, calibration: Calibration): Quality {
  const right = assignmentMatrix(levels).map((row, level) => row[level])
  // As with two levels, one that was never misread gets half a misread shot.
  const wrong = right.map(
    ({ value }, level) => 1 - value || PSEUDO_COUNT / (sum(levels.heldOut[level].counts) + 1)
  )
  const value = sum(wrong) / right.length
  const counted = 1 - sum(right.map((each) => each.value)) / right.length
  const toEnd = (end: 'low' | 'high'): number =>
    Math.hypot(...right.map((each) => each[end] - each.value)) / right.length
  const pairs = PAIRS_OF_LEVELS.map(([lower, upper]) => {
    const [minus, plus] = [lower, upper].map((level) => scoresBetween(levels.heldOut[level], lower, upper))
    return bootstrappedInformation({ minus, plus }, calibration)
  })
  return {
    error: { value, low: Math.max(0, counted - toEnd('high')), high: counted + toEnd('low') },
    chernoffInformation: perDecoder((decoder) => {
      const least = (part: keyof Interval): number => Math.min(...pairs.map((pair) => pair[decoder][part]))
      return { value: least('value'), low: least('low'), high: least('high') }
    })
  }
}

function withUnexplained(error: Interval, overlap: number, fittedFlips = 0): Causes {
  return { overlap, flips: Math.max(fittedFlips, error.low - overlap) }
}

function causesOf(calibration: Calibration): Causes | null {
  const overlap = physicalEstimate(calibration, 'overlapError')
  if (!overlap || overlap.undetermined) return null
  const share = (key: string): number => physicalEstimate(calibration, key)?.value ?? 0
  const unprepared = (share('preparationMinus') + share('preparationPlus')) / 2
  return withUnexplained(calibration.error.mean, overlap.value, unprepared + share('decayError'))
}

/** The share of a Gaussian blob beyond the middle between it and another, at their mean covariance. */
function overlapBetween(a: Blob, b: Blob): number {
  const [du, dv] = a.centre.map((each, i) => each - b.centre[i])
  const [uu, uv, vv] = a.covariance.map((each, i) => (each + b.covariance[i]) / 2)
  const squared =
    vv > 0 ? (vv * du * du - 2 * uv * du * dv + uu * dv * dv) / (uu * vv - uv * uv) : (du * du) / uu
  return normalCdf(-Math.sqrt(squared) / 2)
}

/** Each level's own blob is its heaviest. */
function causesOfThree({ mixture }: Levels, { error }: Quality): Causes {
  const blobs = LEVELS.map((level) =>
    minBy(
      mixture.components,
      ({ weight, thirdWeight = 0 }) => -[weight.minus, weight.plus, thirdWeight][level]
    )
  )
  const overlap =
    (2 * sum(PAIRS_OF_LEVELS.map(([a, b]) => overlapBetween(blobs[a], blobs[b])))) / LEVELS.length
  return withUnexplained(error, overlap)
}

export function meritsOf(calibration: Calibration): Merits {
  const { levels } = calibration
  const threeLevels = levels && qualityOfThree(levels, calibration)
  return {
    error: calibration.error.mean,
    chernoffInformation: bootstrappedInformation(calibration.scores, calibration),
    ...(threeLevels && { threeLevels }),
    leakage: calibration.merit.leakage?.plus ?? null,
    isNoise: hasWarning(calibration, 'indistinguishable'),
    causes: causesOf(calibration),
    causesOfThreeLevels: levels && threeLevels ? causesOfThree(levels, threeLevels) : null,
    doubts: doubtsAmong(calibration.warnings),
    drawbacks: calibration.warnings.filter(({ code }) => AGAINST_A_SETTING.includes(code))
  }
}
