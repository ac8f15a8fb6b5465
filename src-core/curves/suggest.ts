import { dot, minBy, sum } from '../numerics/arrays'
import type { CurveModel, Points } from './model'
import { CURVE_MODELS } from './models'
import { distinctValues } from './spacing'
import { bestStarts } from './starts'

/** What the file says about the swept setting. */
export interface SweepName {
  name?: string | null
  unit?: string | null
}

export interface Suggestion {
  model: CurveModel
  /** False if a constant describes the points as well as any model. */
  hasSignal: boolean
}

interface Candidate {
  /** Null for a constant. */
  model: CurveModel | null
  chiSquare: number
  size: number
  parameters: number[]
}

function constantFit({ y, sigma }: Points): Candidate {
  const weights = sigma.map((each) => each ** -2)
  const mean = dot(weights, y) / sum(weights)
  return {
    model: null,
    chiSquare: sum(y.map((value, i) => weights[i] * (value - mean) ** 2)),
    size: 1,
    parameters: [mean]
  }
}

function fitOf(model: CurveModel, points: Points): Candidate {
  const [best = { chiSquare: Infinity, parameters: [] }] = bestStarts(model, points)
  return { model, size: model.parameters.length, ...best }
}

/**
 * The candidate with the best information criterion. Each parameter costs 1 + 2 ln n, about twice as much as in the
 * Bayesian criterion: a frequency or a centre is the best of about n tries, and at ln n noise passes for a second tone in
 * one sweep of twenty.
 * Scatter beyond the error bars is no evidence for a richer model, so χ² is divided by the excess that the best fit leaves.
 * Since few points tell that excess poorly, the criterion takes the form of Student's likelihood.
 */
function preferred(candidates: Candidate[], { x }: Points): Candidate {
  const count = x.length
  const cost = 1 + 2 * Math.log(count)
  const misfit = (chiSquare: number): number =>
    chiSquare <= count ? chiSquare : count * (1 + Math.log(chiSquare / count))
  return minBy(candidates, ({ chiSquare, size }) => misfit(chiSquare) + cost * size)
}

function withSimpler(model: CurveModel): CurveModel[] {
  return model.simpler ? [model, ...withSimpler(model.simpler)] : [model]
}

/** The model itself, or the simpler one that is left when the points do not show all of its tones. */
export function supportedModel(model: CurveModel, points: Points): CurveModel {
  if (!model.simpler) return model
  const fits = withSimpler(model).map((each) => fitOf(each, points))
  return preferred(fits.reverse(), points).model ?? model
}

/** Whether the model, or a simpler form of it, describes the points better than a constant does. */
export function hasSignal(model: CurveModel, points: Points): boolean {
  const fits = withSimpler(model).map((each) => fitOf(each, points))
  return preferred([constantFit(points), ...fits], points).model !== null
}

const TIME_UNIT = /^([pnuµμm]?s|sec|seconds?|dt)$/i
const RAMSEY_WORDS = /ramsey|echo|t_?2|delay|wait|idle|evol|free/i
const RABI_WORDS = /rabi|amp|gain|pulse|drive|volt|power|dur|length|width|angle|theta/i

function decayNamed({ name, unit }: SweepName, { x }: Points): CurveModel {
  const words = name ?? ''
  if (/echo|hahn|cpmg|t_?2/i.test(words)) return CURVE_MODELS.echo
  if (/ramsey/i.test(words)) return CURVE_MODELS.ramsey
  const countsGates = /cliff|depth|gates|length|(^|[^a-z])(rb|m)([^a-z]|$)/i.test(words)
  return countsGates && !TIME_UNIT.test(unit ?? '') && x.every(Number.isInteger)
    ? CURVE_MODELS.rb
    : CURVE_MODELS.t1
}

/** Without a telling name, a fringe that hardly decays, or one swept through zero, is taken for a Rabi oscillation. */
function fringeNamed({ name, unit }: SweepName, { x }: Points, [rate]: number[]): CurveModel {
  const { ramsey, rabi } = CURVE_MODELS
  const words = name ?? ''
  if (RAMSEY_WORDS.test(words)) return ramsey
  if (RABI_WORDS.test(words)) return rabi
  if (/tau|τ/i.test(words)) return ramsey
  if (unit && !TIME_UNIT.test(unit)) return rabi
  const values = distinctValues(x)
  return values[0] < 0 || rate * (values[values.length - 1] - values[0]) < 0.3 ? rabi : ramsey
}

/**
 * One hump is the same shape as a broad line and as less than a period of a fringe. So the line, which has one
 * parameter fewer, keeps that lead in a sweep of frequency, and loses it in a sweep of a delay or a pulse.
 */
function sizeOfLine({ name, unit }: SweepName): number {
  const size = CURVE_MODELS.lorentzian.parameters.length
  if (/hz$/i.test(unit ?? '') || /freq|detun/i.test(name ?? '')) return size
  const isPulseOrDelay =
    TIME_UNIT.test(unit ?? '') || RAMSEY_WORDS.test(name ?? '') || RABI_WORDS.test(name ?? '')
  return size + (isPulseOrDelay ? 2 : 0.5)
}

/** The data choose the shape. The sweep's name and unit only choose between models of the same shape. */
export function suggestModel(points: Points, sweep: SweepName = {}): Suggestion {
  const { t1, ramsey, lorentzian, 'ramsey-two-tones': twoTones, 'rb-interleaved': interleaved } = CURVE_MODELS
  if (points.isInterleaved?.includes(true))
    return { model: interleaved, hasSignal: hasSignal(interleaved, points) }
  const values = distinctValues(points.x).length
  const shapes = [t1, lorentzian, ramsey, twoTones].filter(
    (shape) => shape === t1 || values > shape.parameters.length + 2
  )
  const fits = shapes
    .map((shape) => fitOf(shape, points))
    .map((fit) => (fit.model === lorentzian ? { ...fit, size: sizeOfLine(sweep) } : fit))
  const { model, parameters } = preferred([constantFit(points), ...fits], points)
  if (!model || model === t1) return { model: decayNamed(sweep, points), hasSignal: model !== null }
  return { model: model === ramsey ? fringeNamed(sweep, points, parameters) : model, hasSignal: true }
}
