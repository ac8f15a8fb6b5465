import { shotCount, thinned, type Sample } from '../shots/sample'
import { InputError } from '../errors'
import { momentsOf } from '../numerics/moments'
import { dot, minBy, sum, times } from '../numerics/arrays'
import { clampedInterval, normalInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { logAddExp } from '../numerics/elementary'
import { perState, type Interval, type ReportProgress } from '../values'
import { logDensitiesInCells } from './blend'
import type { FitSettings } from './calibration'
import { ALL_FOLDS, type BinnedShots } from './cells'
import { DECISIVE_GAIN, requireSuitable, type Fit } from './cross-validation'
import { intoFolds } from './folds'
import { frameOf, type Frame } from './frame'
import { AUTO, modelNamed, MODELS } from './models'
import type { Estimate, FitInput, Model, Parameters, UnlabelledFit } from './models/model'
import { shotScorer } from './scoring'
import { bestThreshold } from './threshold'
import { SMALLEST_PEAK, binAll, labelAtRandom, onePeak, splitPeaks } from './two-peaks'

const REPLICATES = 40
/** What `auto` tries. A later model must gain decisively on an earlier one. */
const PREFERENCE = ['poisson', 'counts', 'gaussian', 'decay']

type UnlabelledModel = Model & Required<Pick<Model, 'fitUnlabelled'>>

function ableModel(name: string, frame: Frame): UnlabelledModel {
  const model = modelNamed(name)
  requireSuitable(model, frame)
  if (model.fitUnlabelled) return { ...model, fitUnlabelled: model.fitUnlabelled }
  const able = MODELS.filter((each) => each.fitUnlabelled).map(({ name }) => name)
  throw new InputError(
    `The ${model.name} model needs state labels. For unlabelled shots choose auto or one of ${able.join(', ')}.`
  )
}

/** `auto` leaves out the peak model: without labels, its missed pulses cannot be told from − shots. */
function bestFit(
  requested: string,
  input: FitInput<Parameters>
): { model: UnlabelledModel; best: UnlabelledFit<Parameters> } {
  const { shots, frame } = input
  const plausible = PREFERENCE.filter((name) => modelNamed(name).isPlausible(frame))
  const fits = (requested === AUTO ? plausible : [requested]).map((name) => {
    const model = ableModel(name, frame)
    return { model, best: model.fitUnlabelled(input) }
  })
  return minBy(fits, ({ model, best: { parameters, plusShare } }) => {
    const logs = logDensitiesInCells(model.logDensities(parameters, frame), shots)
    const logLikelihoods = shots.space.u.map((_, cell) =>
      logAddExp(logs[2 * cell] + Math.log1p(-plusShare), logs[2 * cell + 1] + Math.log(plusShare))
    )
    return DECISIVE_GAIN * PREFERENCE.indexOf(model.name) - dot(logLikelihoods, shots.space.counts[0])
  })
}

/** The model's least single-shot error, with the shots as quadrature points. */
function modelError(
  model: Model,
  { parameters, plusShare }: UnlabelledFit<Parameters>,
  shots: BinnedShots,
  frame: Frame
): number {
  const densities = logDensitiesInCells(model.logDensities(parameters, frame), shots).map(Math.exp)
  const terms = shots.space.counts[0].map((count, cell) => {
    const [minus, plus] = densities.subarray(2 * cell)
    return (count * Math.min(minus, plus)) / (minus + plusShare * (plus - minus)) || 0
  })
  return sum(terms) / shots.totals[0] / 2
}

function resampled(shots: BinnedShots, random: Random): BinnedShots {
  const redraw = (cells: BinnedShots['axis']): BinnedShots['axis'] => ({
    ...cells,
    counts: [cells.counts[0].map((count) => random.gamma(count))]
  })
  const space = redraw(shots.space)
  return {
    ...shots,
    axis: shots.axis === shots.space ? space : redraw(shots.axis),
    space,
    totals: [sum(space.counts[0])]
  }
}

function standardDeviation(values: number[]): number {
  return Math.sqrt(
    (momentsOf(
      values,
      values.map(() => 1 / values.length)
    ).variance *
      values.length) /
      (values.length - 1)
  )
}

/** Fits both peaks and their weights. Refits to resampled shots say how little the missing labels leave known. */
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
  const frame = frameOf(splitPeaks(thinned(sample, 200_000), plusPeak, seed))
  const input: FitInput<Parameters> = { shots: binAll([sample], frame, seed), frame, seed }
  const { model, best } = bestFit(settings.model, input)
  const random = new Random(seed, 201)
  const replicates = times(REPLICATES, (i) => {
    report(0.1 + (0.7 * i) / REPLICATES, 'Estimating the uncertainty')
    const shots = resampled(input.shots, random)
    const fit = model.fitUnlabelled({ ...input, shots, near: best.parameters })
    return {
      ...fit,
      error: modelError(model, fit, shots, frame),
      estimates:
        fit.parameters.form === 'components'
          ? model.estimates(fit.parameters, { ...shots, totals: [1, 1] }, frame)
          : []
    }
  })

  const samples = labelAtRandom(sample, frame, model, best, random)
  if (Math.min(shotCount(samples.minus), shotCount(samples.plus)) < SMALLEST_PEAK / 2) throw onePeak()
  const labelled = binAll([samples.minus, samples.plus], frame, seed)
  const threshold = bestThreshold(labelled, frame, sample)
  const logDensities = model.logDensities(best.parameters, frame)
  const folded = perState((state) => intoFolds(samples[state], random))
  const score = shotScorer(
    folded,
    frame,
    ALL_FOLDS.map(() => threshold)
  )
  const drawn = score(ALL_FOLDS.map(() => logDensities))
  // Count the shots as only as many as would give the refits' spread, plus that of the random labels.
  const error = modelError(model, best, input.shots, frame)
  const labelledVariance =
    (error * (1 - error) * (1 / shotCount(samples.minus) + 1 / shotCount(samples.plus))) / 4
  const worth =
    labelledVariance / (labelledVariance + standardDeviation(replicates.map((each) => each.error)) ** 2) || 1
  const scores = perState((state) => ({
    ...drawn[state],
    weight: drawn[state].weight.map((count) => count * worth)
  }))

  const withSpread = (estimate: Estimate, i: number): Estimate => ({
    ...estimate,
    ...normalInterval(
      estimate.value,
      standardDeviation(replicates.map(({ estimates }) => estimates[i].value))
    )
  })
  const estimates =
    best.parameters.form === 'components'
      ? model.estimates(best.parameters, labelled, frame).map(withSpread)
      : model.estimates(best.parameters, input.shots, frame)
  return {
    samples,
    frame,
    threshold,
    members: [{ model: model.name, weight: 1, parameters: best.parameters }],
    scores,
    models: [{ model: model.name, parameters: best.parameters, estimates, scores }],
    physicalModel: model.role === 'physical' ? model.name : null,
    plusShare: clampedInterval(
      normalInterval(best.plusShare, standardDeviation(replicates.map((each) => each.plusShare))),
      0,
      1
    )
  }
}
