import { clamp, linearSpace } from '../../numerics/arrays'
import { clampedInterval, normalInterval } from '../../numerics/intervals'
import { Recent } from '../../numerics/recent'
import { mapInterval, type Interval } from '../../values'
import type { Frame } from '../frame'
import { countLattice } from './components'
import type { Family, FamilyParameter, Scale } from './family'
import {
  fitsAlongRidge,
  fitWithout,
  standardErrors,
  zeroed,
  type LikelihoodProblem,
  type Values
} from './likelihood'
import type { Estimate } from './model'
import { estimateOf } from './signal-units'

const SMALLEST = 1e-300
/** Stands for a figure without an upper bound. */
export const LARGEST = 1e26

/** ½∫min(P₋, P₊): the single-shot error of the bare family, without preparation errors or outliers. */
function overlapError(family: Family, values: Values, frame: Frame): number {
  const densities = family.densities(values, frame)
  const nodes = family.refusal && frame.counts ? countLattice(frame) : linearSpace(...frame.range, 1200)
  const out = new Float64Array(2)
  let smaller = 0
  for (const u of nodes) {
    densities(u, out)
    smaller += Math.min(out[0], out[1])
  }
  return Math.max((smaller * Math.abs(nodes[1] - nodes[0])) / 2, SMALLEST)
}

/** A number that follows from a family's parameters. */
export interface Figure extends FamilyParameter {
  of(values: Values): number
}

/** The SNR, the overlap error, and what any transitions add to that. */
export function meritsOf(family: Family, frame: Frame): Figure[] {
  // The integral is costly, and steps in most parameters leave it alone.
  const errors = new Recent<number>(100)
  const errorOf = (each: Values): number =>
    errors.of([each.mirrored, ...family.parameters.map(({ key }) => each[key])], () =>
      overlapError(family, each, frame)
    )
  const overlap = (each: Values): number => errorOf(zeroed(each, family.transitions))
  const added = (each: Values): number => errorOf(each) - overlap(each)
  const merits: Figure[] = [
    { key: 'snr', label: 'Signal-to-noise ratio r', scale: 'positive', of: family.snr },
    { key: 'overlapError', label: 'Overlap error', scale: 'positive', max: 0.5, of: overlap },
    { key: 'decayError', label: 'Error added by transitions', scale: 'share', max: 0.5, of: added }
  ]
  return family.transitions.length > 0 ? merits : merits.slice(0, 2)
}

type LocalInterval = (scale: Scale, quantity: (values: Values) => number) => Interval

/** From the likelihood's curvature at one fit. */
function localIntervals(problem: LikelihoodProblem, values: Values): LocalInterval {
  const standardError = standardErrors(problem, values)
  return (scale, quantity) => {
    if (scale === 'position' || scale === 'share')
      return normalInterval(quantity(values), standardError(quantity))
    const log = (each: Values): number => Math.log(Math.max(quantity(each), SMALLEST))
    return mapInterval(normalInterval(log(values), standardError(log)), (value) =>
      clamp(Math.exp(value), SMALLEST, LARGEST)
    )
  }
}

/**
 * Each parameter and figure of merit of a fitted family, with its 95% interval. Where the peaks overlap, preparation
 * errors and transitions trade off against the SNR, and the prior that guards the tails would decide between them. So
 * the values come from the simplest fit that the shots allow, and the intervals span all such fits.
 */
export function familyEstimates(
  family: Family,
  parameters: FamilyParameter[],
  problem: LikelihoodProblem,
  values: Values,
  frame: Frame
): Estimate[] {
  const others = family.ridge ? fitsAlongRidge(problem, values, family.ridge) : []
  const preparation = parameters.map(({ key }) => key).filter((key) => key.startsWith('preparation'))
  const causes = [preparation, family.transitions].filter((keys) => keys.length > 0)
  const simpler = (causes.length > 1 ? [causes.flat(), ...causes] : causes).flatMap(
    (keys) => fitWithout(problem, values, keys) ?? []
  )
  const isPlain = simpler[0]?.problem.free.length === parameters.length - causes.flat().length
  const full = { problem, values }
  const fits = isPlain ? [...simpler, full] : [full, ...simpler]
  return estimatesSpanning(family, parameters, fits, frame, others)
}

/** The values are those of the first fit. The intervals span each fit's own, and the `others` as points. */
export function estimatesSpanning(
  family: Family,
  parameters: FamilyParameter[],
  solutions: { problem: LikelihoodProblem; values: Values }[],
  frame: Frame,
  others: Values[] = []
): Estimate[] {
  const fits = solutions.map(({ problem, values }) => localIntervals(problem, values))
  const own = parameters.map((parameter): Figure => ({ ...parameter, of: (each) => each[parameter.key] }))
  return [...own, ...meritsOf(family, frame)].map(({ key, label, scale, min = 0, max = Infinity, of }) => {
    const local = fits.map((intervalOf) => intervalOf(scale, of))
    const allowed = [...local.flatMap(({ low, high }) => [low, high]), ...others.map(of)]
    const interval = { value: local[0].value, low: Math.min(...allowed), high: Math.max(...allowed) }
    if (scale === 'position') return estimateOf(key, label, scale, interval, frame)
    // Only probabilities have a limit below 1.
    const possible = clampedInterval(interval, scale === 'positive' ? min : 0, max < 1 ? 1 : Infinity)
    return estimateOf(key, label, scale, possible, frame)
  })
}
