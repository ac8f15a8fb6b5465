import { clamp, linearSpace, sum } from '../../numerics/arrays'
import { clampedInterval, normalInterval } from '../../numerics/intervals'
import { mapInterval, type Interval } from '../../values'
import type { Frame } from '../frame'
import { countLattice } from './components'
import type { Family, FamilyParameter, Scale } from './family'
import { fitsAlongRidge, standardErrors, type LikelihoodProblem, type Values } from './likelihood'
import type { Estimate } from './model'
import { estimateOf } from './signal-units'

const SMALLEST = 1e-300
const LARGEST = 1e26

/** ½∫min(P₋, P₊): the single-shot error of the bare family, without preparation errors or outliers. */
function overlapError(family: Family, values: Values, frame: Frame): number {
  const densities = family.densities(values, frame)
  const nodes =
    family.refusal && frame.counts ? countLattice(frame) : linearSpace(frame.range[0], frame.range[1], 1200)
  const out = new Float64Array(2)
  const smaller = nodes.map((u) => (densities(u, out), Math.min(out[0], out[1])))
  return Math.max((sum(smaller) * Math.abs(nodes[1] - nodes[0])) / 2, SMALLEST)
}

/** Each parameter and figure of merit of a fitted family, with its 95% interval. */
export function familyEstimates(
  family: Family,
  parameters: FamilyParameter[],
  problem: LikelihoodProblem,
  values: Values,
  frame: Frame
): Estimate[] {
  const standardError = standardErrors(problem, values)
  const others = family.ridge ? fitsAlongRidge(problem, values, family.ridge) : []
  const localInterval = (scale: Scale, quantity: (values: Values) => number): Interval => {
    if (scale === 'position' || scale === 'share')
      return normalInterval(quantity(values), standardError(quantity))
    const log = (each: Values): number => Math.log(Math.max(quantity(each), SMALLEST))
    return mapInterval(normalInterval(log(values), standardError(log)), (value) =>
      clamp(Math.exp(value), SMALLEST, LARGEST)
    )
  }
  const estimate = (
    { key, label, scale, min = 0, max = Infinity }: FamilyParameter,
    quantity: (values: Values) => number
  ): Estimate => {
    const { value, low, high } = localInterval(scale, quantity)
    const allowed = others.map(quantity)
    const interval = { value, low: Math.min(low, ...allowed), high: Math.max(high, ...allowed) }
    if (scale === 'position') return estimateOf(key, label, scale, interval, frame)
    // Only probabilities have a limit below 1.
    const possible = clampedInterval(interval, scale === 'positive' ? min : 0, max < 1 ? 1 : Infinity)
    return estimateOf(key, label, scale === 'width' ? scale : 'number', possible, frame)
  }
  const frozen = Object.fromEntries(family.transitions.map((key) => [key, 0]))
  const overlap = (each: Values): number => overlapError(family, { ...each, ...frozen }, frame)
  const added = (each: Values): number => overlapError(family, each, frame) - overlap(each)
  return [
    ...parameters.map((parameter) => estimate(parameter, (each) => each[parameter.key])),
    estimate({ key: 'snr', label: 'Signal-to-noise ratio r', scale: 'positive' }, family.snr),
    estimate({ key: 'overlapError', label: 'Overlap error', scale: 'positive', max: 0.5 }, overlap),
    ...(family.transitions.length > 0
      ? [
          estimate(
            { key: 'decayError', label: 'Error added by transitions', scale: 'share', max: 0.5 },
            added
          )
        ]
      : [])
  ]
}
