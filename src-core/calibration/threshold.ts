import { minBy, sum, times } from '../numerics/arrays'
import { minimise } from '../numerics/optimise'
import type { Threshold } from '../readout/threshold'
import type { Sample } from '../shots/sample'
import type { BinnedShots } from './cells'
import { fromFrame, isDiscrete, narrowestSpread, type Frame } from './frame'
import { CutJudge, type Cut } from './straight-cuts'

const DIRECTIONS = 24
/** The `CutJudge.lead` that a cut with more free parameters needs over a simpler one. Fitting a few stray shots gains less. */
const CLEAR_LEAD = 1.3
/** Centring the folds' cuts can push one into a peak. A fold keeps its own cut if that has this lead over the centred one. */
const HARMFUL_MOVE = 2
/** From this separation on, the count of misread shots is too flat between the peaks to place a cut. */
const WIDE_APART = 4

/** Each is a special case of the next: where the main peaks cross, square to their axis, and at any angle. */
type Freedom = 'peaks' | 'offset' | 'angle'

export interface PlacedCut {
  cut: Cut
  freedom: Freedom
}

function betweenPeaks({ separation, spread: { minus, plus } }: Frame): Cut {
  const even = (separation * (minus - plus)) / (2 * (minus + plus))
  return [even + (minus * plus * Math.log(plus / minus)) / separation, 0]
}

function refined(judge: CutJudge, frame: Frame, [offset, tilt]: Cut, mayTurn: boolean): Cut {
  const step = 0.1 * narrowestSpread(frame)
  if (mayTurn)
    return minimise((cut) => judge.error(cut as Cut), [offset, tilt], [step, 0.1], 1e-2).point as Cut
  return [minimise(([each]) => judge.error([each, tilt]), [offset], [step], 2e-3).point[0], tilt]
}

function cutWith(freedom: Freedom, judge: CutJudge, frame: Frame): Cut {
  if (freedom === 'peaks') return betweenPeaks(frame)
  const isPlane = frame.dimensions === 2
  const directions = freedom === 'offset' ? 1 : isPlane ? DIRECTIONS : 2
  const scans = times(directions, (i) =>
    judge.scan((2 * Math.PI * (i > directions / 2 ? i - directions : i)) / directions)
  )
  return refined(judge, frame, minBy(scans, ({ error }) => error).cut, isPlane && freedom === 'angle')
}

/** The straight cut with the least single-shot error, in any direction, unless a simpler one does as well. No model enters. */
export function placeCut(shots: BinnedShots, frame: Frame): PlacedCut {
  const judge = new CutJudge(shots, frame)
  const freedoms: Freedom[] =
    frame.separation > WIDE_APART && !isDiscrete(frame) ? ['peaks', 'offset', 'angle'] : ['offset', 'angle']
  return freedoms
    .map((freedom) => ({ freedom, cut: cutWith(freedom, judge, frame) }))
    .reduce((simpler, freer) => (judge.lead(freer.cut, simpler.cut) > CLEAR_LEAD ? freer : simpler))
}

/** A histogram can only be cut between bins. */
function edgeNear(value: number, { x, width }: Sample): number {
  if (!width) return value
  const edges = Array.from(x).flatMap((centre, i) => [centre - width[i] / 2, centre + width[i] / 2])
  return minBy(edges, (edge) => Math.abs(edge - value))
}

/** A cut in the signal's own units. */
export function thresholdOf([offset, tilt]: Cut, frame: Frame, sample: Sample): Threshold {
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)]
  const [x, y] = fromFrame(frame, offset * cos, offset * sin)
  if (frame.counts || !sample.y) {
    return {
      angle: 0,
      value: frame.counts ? Math.max(0, Math.ceil(x)) : edgeNear(x, sample),
      plusAbove: frame.along[0] * cos > 0
    }
  }
  const { along, across } = frame
  const angle = Math.atan2(cos * along[1] + sin * across[1], cos * along[0] + sin * across[0])
  return { angle, value: x * Math.cos(angle) + y * Math.sin(angle), plusAbove: true }
}

export function bestThreshold(shots: BinnedShots, frame: Frame, sample: Sample): Threshold {
  return thresholdOf(placeCut(shots, frame).cut, frame, sample)
}

/**
 * The threshold of each fold's training shots. The held-out ε₋ and ε₊ must describe the threshold that is
 * exported, and where the optimum is flat they depend on its place far more than their sum does. So the folds'
 * cuts move together until they centre on it, and a choice between neighbouring bins is left to it.
 */
export function foldThresholds(
  training: BinnedShots[],
  { cut, freedom }: PlacedCut,
  frame: Frame,
  sample: Sample
): Threshold[] {
  const judges = training.map((shots) => new CutJudge(shots, frame))
  const own = judges.map((judge): Cut => {
    if (freedom === 'peaks') return cut
    return refined(judge, frame, judge.scan(cut[1]).cut, frame.dimensions === 2 && freedom === 'angle')
  })
  const centred = (part: 0 | 1, each: Cut): number =>
    each[part] + cut[part] - sum(own.map((other) => other[part])) / own.length
  const binWidth = (sample.width?.[sample.width.length >> 1] ?? 0) * Math.abs(frame.along[0]) || frame.step
  return own
    .map((each): Cut => [centred(0, each), centred(1, each)])
    .map((moved, fold) => (judges[fold].lead(own[fold], moved) > HARMFUL_MOVE ? own[fold] : moved))
    .map((each) => thresholdOf(Math.abs(each[0] - cut[0]) < binWidth ? cut : each, frame, sample))
}
