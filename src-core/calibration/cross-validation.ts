import type { Sample } from '../shots/sample'
import { InputError } from '../errors'
import { minBy, sum } from '../numerics/arrays'
import { Random } from '../numerics/random'
import type { Threshold } from '../readout/threshold'
import type { Interval, Pair, ReportProgress } from '../values'
import { angleInterval } from './angle'
import { blendWeights, logDensitiesAt, type Member } from './blend'
import { ALL_FOLDS, binShots, foldsExcept, type BinnedShots } from './cells'
import { intoFolds, statesInFolds, type FoldedSample } from './folds'
import { frameOf, type Frame } from './frame'
import type { Scores } from './held-out'
import { AUTO, modelNamed, MODELS } from './models'
import type { Estimate, Model, Parameters } from './models/model'
import { shotScorer } from './scoring'
import { foldThresholds, placeCut, thresholdOf } from './threshold'

export interface FittedModel {
  model: string
  parameters: Parameters
  estimates: Estimate[]
  scores: Scores
}

/** What fitting finds, before any diagnostics. */
export interface Fit {
  samples: Pair<Sample>
  frame: Frame
  threshold: Threshold
  angle?: Interval | null
  members: Member[]
  scores: Scores
  models: FittedModel[]
  /** The physical model that describes the shots best. */
  physicalModel: string | null
  /** All shots as the models saw them, if they had labels. */
  binned?: BinnedShots
  /** Labelled shots of −, + and any third state, with what was fitted without each fold. */
  folds?: { samples: FoldedSample[]; mixtures?: Parameters[] }
}

interface Candidate {
  model: Model
  full: Parameters
  byFold: Parameters[]
  /** For each fold, the log-densities of its cells under the fit that left it out. */
  heldOutLogs: Float64Array[]
}

/** A later physical model must gain this much held-out log-likelihood to displace an earlier one. */
export const DECISIVE_GAIN = 6

export function requireSuitable(model: Model, frame: Frame): void {
  const refusal = model.refusal?.(frame)
  if (refusal)
    throw new InputError(
      `The ${model.name} model does not suit this data: ${refusal}. Choose another model, or auto.`
    )
}

function bestPhysical(candidates: Candidate[], heldOut: BinnedShots[]): Candidate | null {
  const physical = candidates.filter(({ model }) => model.role === 'physical')
  if (physical.length === 0) return null
  const logLikelihood = ({ heldOutLogs }: Candidate): number =>
    sum(
      heldOut.map(({ space }, fold) =>
        sum(heldOutLogs[fold].map((log, at) => log * space.counts[at % 2][at >> 1]))
      )
    )
  return minBy(
    physical,
    (candidate) => DECISIVE_GAIN * physical.indexOf(candidate) - logLikelihood(candidate)
  )
}

/** Fits every plausible model on all shots and on each four folds of five, and blends them if asked. */
export function fitLabelled(
  samples: Pair<Sample> & { third?: Sample },
  requested: string,
  seed: number,
  report: ReportProgress
): Fit {
  report(0, 'Binning the shots')
  const frame = frameOf(samples)
  if (requested !== AUTO) requireSuitable(modelNamed(requested), frame)
  const folded = statesInFolds(samples, seed)
  const third = samples.third ? [intoFolds(samples.third, new Random(seed, 102))] : []
  const select = binShots([folded.minus, folded.plus, ...third], frame)
  const all = select(ALL_FOLDS)
  const training = ALL_FOLDS.map((fold) => select(foldsExcept(fold)))
  const heldOut = ALL_FOLDS.map((fold) => select([fold]))
  const placed = placeCut(all, frame)
  const thresholds = foldThresholds(training, placed, frame, samples.minus)

  const isAlone = requested !== AUTO && modelNamed(requested).isAlone
  const plausible = MODELS.filter(
    (model) => model.name === requested || (!isAlone && model.isPlausible(frame))
  )
  const candidates = plausible.map((model, index): Candidate => {
    report(0.1 + (0.7 * index) / plausible.length, `Fitting the ${model.name} model`)
    const full = model.fit({ shots: all, frame, seed })
    const byFold = training.map((shots) => model.fit({ shots, frame, seed, near: full }))
    const heldOutLogs = byFold.map((parameters, fold) => {
      const densities = model.logDensities(parameters, frame)
      return logDensitiesAt(heldOut[fold].space, () => densities)
    })
    return { model, full, byFold, heldOutLogs }
  })

  report(0.8, 'Scoring held-out shots')
  const physical =
    candidates.find(({ model }) => model.name === requested && model.role === 'physical') ??
    bestPhysical(candidates, heldOut)
  const chosen = candidates.filter((candidate) =>
    requested === AUTO
      ? candidate === physical || candidate.model.role === 'flexible'
      : candidate.model.name === requested
  )
  const weightsFrom = blendWeights(
    ALL_FOLDS.map((fold) => chosen.map(({ heldOutLogs }) => heldOutLogs[fold])),
    heldOut
  )
  const weights = weightsFrom(ALL_FOLDS)

  const score = shotScorer(folded, frame, thresholds)
  const scored = candidates.map(({ model, byFold }) =>
    score.ofModel(byFold.map((parameters) => model.logDensities(parameters, frame)))
  )
  const models = candidates.map(({ model, full }, i) => ({
    model: model.name,
    parameters: full,
    estimates: model.estimates(full, all, frame),
    scores: scored[i].scores
  }))
  const blended = chosen.map((candidate) => scored[candidates.indexOf(candidate)])
  // A fold's blend weights come from the other folds, so its shots stay unseen.
  const foldWeights = ALL_FOLDS.map((fold) => weightsFrom(foldsExcept(fold)))
  return {
    samples,
    frame,
    threshold: thresholdOf(placed.cut, frame, samples.minus),
    ...(frame.dimensions === 2 && { angle: angleInterval(all, placed, frame, samples.minus) }),
    members: chosen.map(({ model, full }, i) => ({
      model: model.name,
      weight: weights[i],
      parameters: full
    })),
    scores: blended.length === 1 ? blended[0].scores : score.ofBlend(blended, foldWeights),
    models,
    physicalModel: physical?.model.name ?? null,
    binned: all,
    folds: {
      samples: [folded.minus, folded.plus, ...third],
      mixtures: candidates.find(({ model }) => model.name === 'mixture')?.byFold
    }
  }
}
