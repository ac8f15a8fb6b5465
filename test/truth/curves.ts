// A sweep of each model, fitted with the readout's calibration or with none.
import { fitSweep } from '../../src-core/curves/fit'
import { CURVE_MODELS } from '../../src-core/curves/models'
import { sum } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { apparatusOf } from './apparatus'
import { drawSweep, SWEEPS } from './sweeps'

const DOUBTS = ['curve-misfit', 'curve-no-signal', 'curve-ambiguous']
/** The best optimum is no worse than the true curve, but for the little by which least squares differs from the likelihood. */
const MOST_EXCESS = 10
/** In half-widths of the interval, so about six standard errors. */
const FARTHEST = 3

/** A bound is an interval whose other end is as far as a saved number can be. */
export function intervalOf({ soft, bound }) {
  if (soft || !bound) return soft
  return { low: bound.atLeast ?? -Number.MAX_VALUE, high: bound.atMost ?? Number.MAX_VALUE }
}

/** What is left of the points' χ² when a curve's height and offset are free. */
function chiSquareAbout(points, curve) {
  const weights = points.map(({ soft }) => (3.92 / (soft.high - soft.low)) ** 2)
  const dot = (a, b) => sum(weights.map((weight, i) => weight * a[i] * b[i]))
  const ones = points.map(() => 1)
  const centred = (values) => values.map((value) => value - dot(values, ones) / sum(weights))
  const [x, y] = [centred(points.map(curve)), centred(points.map(({ soft }) => soft.value))]
  return dot(y, y) - (dot(x, y) ** 2 / dot(x, x) || 0)
}

export function isWrongOptimum({ points, parameters }, { excited, truth }) {
  const atTruth = chiSquareAbout(points, ({ x, isInterleaved }) => excited(x, isInterleaved))
  const excess = chiSquareAbout(points, ({ fitted }) => fitted) - atTruth
  const isFar = Object.entries(truth).some(([key, value]) => {
    const { soft } = parameters[key]
    return (
      soft && (value - soft.value) / ((value > soft.value ? soft.high : soft.low) - soft.value) > FARTHEST
    )
  })
  return isFar || excess > MOST_EXCESS * Math.max(1, atTruth / points.length)
}

export function fittedSweep(model, seed) {
  const random = new Random(seed, 7110 + Object.keys(SWEEPS).indexOf(model))
  const apparatus = apparatusOf(seed)
  const sweep = drawSweep(model, apparatus, random)
  const calibration = random.uniform() < 0.7 ? apparatus.calibration() : null
  const { groups, isInterleaved } = sweep
  const request = { groups, isInterleaved, calibration, sweep: { name: 'x', unit: '' }, seed }
  return { apparatus, sweep, fit: fitSweep({ ...request, model: CURVE_MODELS[model] }) }
}

const curveChecks = (model) => (seed) => {
  const { apparatus, sweep, fit } = fittedSweep(model, seed)
  const truths = Object.entries(sweep.truth)
  const isConfident =
    truths.some(([key]) => fit.parameters[key].soft) &&
    !fit.warnings.some(({ code }) => DOUBTS.includes(code))
  return {
    regions: [...apparatus.regions, ...sweep.regions, fit.basis],
    warnings: fit.warnings.map(({ code }) => code),
    isSilentlyWrong: isConfident && isWrongOptimum(fit, sweep),
    checks: Object.fromEntries(
      truths.flatMap(([key, truth]) => [
        [`${model}: ${key}, soft`, [intervalOf(fit.parameters[key]), truth]],
        [`${model}: ${key}, thresholded`, [fit.parameters[key].thresholded, truth]]
      ])
    )
  }
}

export const CURVE_CHECKS = Object.fromEntries(
  Object.keys(SWEEPS).map((model) => [model, curveChecks(model)])
)
