import { shotCount, thinned, type Sample } from '../../shots/sample'
import { InputError } from '../../errors'
import { sum } from '../../numerics/arrays'
import { binomialInterval, spanning } from '../../numerics/intervals'
import { Random } from '../../numerics/random'
import { logLikelihoodRatio } from '../../readout/readout'
import { perState, STATES, type Interval, type ReportProgress } from '../../values'
import type { FitSettings } from '../calibration'
import { ALL_FOLDS, type BinnedShots, type Cells } from '../cells'
import { requireSuitable, type Fit } from '../cross-validation'
import { frameOf, fromFrame, toU, toV, type Frame } from '../frame'
import { rivalScores, scoredShots, singleShotErrors, type Scores } from '../held-out'
import { AUTO, modelNamed } from '../models'
import { PSEUDO_COUNT } from '../models/background'
import type { FitInput, Model, Parameters } from '../models/model'
import { clumpsOf } from '../scoring'
import { bestThreshold } from '../threshold'
import { explain, UNLABELLED_MODELS } from './allowed'
import { spannedAngle } from './angle'
import { spannedEstimates } from './estimates'
import { gridOf } from './grid'
import { labelAtRandom, tabulatedChance } from './labels'
import { extremeSolutions, dividedScores } from './rival-scores'
import type { Solution } from './solution'
import { SMALLEST_PEAK, binAll, onePeak, splitPeaks } from './two-peaks'
import { undetermined } from './warnings'

type Places = { u: ArrayLike<number>; v: ArrayLike<number> }

function requireAble(name: string, frame: Frame): void {
  if (name === AUTO) return
  requireSuitable(modelNamed(name), frame)
  if (UNLABELLED_MODELS.includes(name)) return
  throw new InputError(
    `The ${name} model needs state labels. For unlabelled shots choose auto or one of ${UNLABELLED_MODELS.join(', ')}.`
  )
}

/** Peaks this far apart are two states for certain, so a rival near 50% only widens the interval. */
const ERROR_OF_CLEAR_PEAKS = 0.05

/** A solution's probabilities of + at places in `frame`. The solutions were fitted in the `rough` frame of a first split. */
function chancesAt({ u, v }: Places, frame: Frame, rough: Frame): (solution: Solution) => Float64Array {
  const shots = Array.from(u, (each, i) => fromFrame(frame, each, v[i]))
  const [roughU, roughV] = [toU(rough), toV(rough)].map((of) =>
    Float64Array.from(shots, ([x, y]) => of(x, y))
  )
  return ({ mixture, values }) => {
    const chanceAt = mixture.plusChance(values)
    return roughU.map((each, i) => chanceAt(each, roughV[i]))
  }
}

/** Divides each cell's shots between the states by their probabilities. Random labels would give the same, with noise. */
function divided(shots: BinnedShots, chancesIn: (cells: Cells) => Float64Array): BinnedShots {
  const [axis, space] = [shots.axis, shots.space].map((cells) => {
    const [all] = cells.counts
    const plus = chancesIn(cells).map((chance, cell) => chance * all[cell])
    return { ...cells, counts: [all.map((count, cell) => count - plus[cell]), plus] }
  })
  return { ...shots, axis, space, totals: space.counts.map(sum) }
}

/** Plain Gaussians get half a stray shot, since no held-out shot could expose their tails. */
function guardedFit(model: Model, input: FitInput<Parameters>, strays: number): Parameters {
  const parameters = model.fit(input)
  if (model.role !== 'baseline' || parameters.form !== 'components') return parameters
  const outliers = perState((_, row) => strays + PSEUDO_COUNT / input.shots.totals[row])
  const components = parameters.components.map((each) => ({
    ...each,
    weight: perState((state) => each.weight[state] * (1 - outliers[state]))
  }))
  return { ...parameters, components, outliers }
}

function plusShareOf(scores: Scores): Interval {
  const [best, ...rivals] = [scores, ...rivalScores(scores)]
    .map(scoredShots)
    .map(({ minus, plus }) => binomialInterval(plus, minus + plus))
  return spanning(best, rivals)
}

/** Finds every way in which the shots can be two states. The simplest gives the densities, and the rest the intervals. */
export function fitUnlabelled(
  sample: Sample,
  settings: FitSettings,
  report: ReportProgress
): Fit & { plusShare: Interval } {
  const { seed, plusPeak } = settings
  if (!plusPeak) {
    throw new InputError('The shots have no state labels. Say where the labels are, or which peak is +.', {
      hint: { plusPeak: null }
    })
  }
  report(0, 'Finding the two peaks')
  const rough = frameOf(splitPeaks(thinned(sample, 200_000), plusPeak, seed))
  requireAble(settings.model, rough)
  report(0.2, 'Looking for rival solutions')
  const explanations = explain(gridOf(sample, rough), rough, settings.model)
  const { preferred, allowed, misfit } = explanations

  report(0.7, 'Estimating the uncertainty')
  const samples = labelAtRandom(sample, rough, tabulatedChance(preferred, rough), new Random(seed, 201))
  if (STATES.some((state) => shotCount(samples[state]) < SMALLEST_PEAK / 2)) throw onePeak()
  const frame = frameOf(samples)
  const binned = binAll([sample], frame, seed)
  const dividedBy = (solution: Solution): BinnedShots =>
    divided(binned, (cells) => chancesAt(cells, frame, rough)(solution))
  const shots = dividedBy(preferred)
  const solutions = [preferred, ...extremeSolutions(explanations)]
  const model = modelNamed(preferred.variant.model)
  const parameters = guardedFit(model, { shots, frame, seed }, preferred.values.strays)
  const threshold = bestThreshold(shots, frame, sample)
  const inOneFold = { ...sample, fold: new Uint8Array(sample.x.length) }
  const clumps = clumpsOf(
    inOneFold,
    frame,
    ALL_FOLDS.map(() => threshold)
  )
  const scores = dividedScores(
    clumps,
    logLikelihoodRatio(model.logDensities(parameters, frame)),
    solutions.map(chancesAt(clumps, frame, rough))
  )
  const error = singleShotErrors(scores).mean
  if (error.high >= 0.5 && error.value > ERROR_OF_CLEAR_PEAKS) throw undetermined()
  const estimates = spannedEstimates(explanations, scoredShots(scores), rough)
  // The SNR and the rates mean something only if the shots show which kind of readout this is.
  const isIdentified = misfit === 0 && allowed.every(({ mixture }) => mixture === preferred.mixture)
  return {
    samples,
    frame,
    threshold,
    ...(frame.dimensions === 2 && { angle: spannedAngle(solutions.map(dividedBy), frame, sample) }),
    members: [{ model: model.name, weight: 1, parameters }],
    scores,
    models: [
      {
        model: model.name,
        parameters,
        scores,
        estimates: isIdentified ? estimates : estimates.filter(isOfPeak)
      }
    ],
    physicalModel: model.role === 'physical' && isIdentified ? model.name : null,
    plusShare: plusShareOf(scores)
  }
}

function isOfPeak({ key }: { key: string }): boolean {
  return key.startsWith('mean') || key.startsWith('sigma')
}
