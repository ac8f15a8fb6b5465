import { shotCount } from '../shots/sample'
import { requireEnoughShots, type CalibrationData } from '../shots/calibration-data'
import { requireInRange } from '../limits'
import { sum } from '../numerics/arrays'
import { mapInterval, perState, type Interval, type Pair, type ReportProgress } from '../values'
import type { Member } from './blend'
import type { Calibration, FitSettings } from './calibration'
import { fitLabelled, type Fit } from './cross-validation'
import { cutsOf } from './cuts'
import { driftOf } from './diagnostics/drift'
import { expectedCounts, goodnessOfFit, histogramEdges, observedCounts } from './diagnostics/histogram'
import { profileOf } from './diagnostics/profile'
import { reliabilityBands } from './diagnostics/reliability'
import { calibrationWarnings } from './diagnostics/warnings'
import { logLoss, singleShotErrors } from './held-out'
import { levelsOf } from './levels'
import { modelNamed } from './models'
import type { Parameters } from './models/model'
import { signalMoments } from './moments'
import { physicalFigures } from './physics/figures'
import { cloudOf, planeCountsOf } from './plane'
import { fitUnlabelled } from './unlabelled'

/** Fits P(O|±), scores the fit on held-out shots, and diagnoses it. */
export function calibrate(
  data: CalibrationData,
  settings: FitSettings,
  report: ReportProgress = () => {}
): Calibration {
  requireInRange('seed', settings.seed)
  requireEnoughShots(data)
  const fit: Fit & { plusShare?: Interval } =
    'unlabelled' in data.samples
      ? fitUnlabelled(data.samples.unlabelled, settings, report)
      : fitLabelled(data.samples, settings.model, settings.seed, report)

  report(0.92, 'Checking the fit')
  const { samples, frame, threshold, members, scores } = fit
  const shots = perState((state) => shotCount(samples[state]))
  const edges = histogramEdges(samples, frame, threshold)
  const observed = observedCounts(samples, threshold, edges, frame)
  const known = new Map<Parameters, Pair<number[]>>()
  const expectedOf = ({ model, parameters }: Omit<Member, 'weight'>): Pair<number[]> => {
    const counts =
      known.get(parameters) ??
      expectedCounts(modelNamed(model).logDensities(parameters, frame), frame, threshold, edges, shots)
    known.set(parameters, counts)
    return counts
  }
  const ofMembers = members.map(expectedOf)
  const expected = perState((state) =>
    observed[state].map((_, bin) => sum(members.map(({ weight }, i) => weight * ofMembers[i][state][bin])))
  )
  const histogram = { edges, observed, expected }
  const error = singleShotErrors(scores, !fit.plusShare && !frame.binary)
  const ranking = fit.models.map(({ parameters, ...fitted }) => ({
    ...fitted,
    logLoss: logLoss(fitted.scores),
    weight: members.find(({ model }) => model === fitted.model)?.weight ?? 0,
    goodness: goodnessOfFit({ observed, expected: expectedOf({ model: fitted.model, parameters }) })
  }))
  const physics = physicalFigures(fit, ranking, observed, (densities) =>
    goodnessOfFit({ observed, expected: expectedCounts(densities, frame, threshold, edges, shots) })
  )

  const profile = profileOf(samples, frame)
  const levels = levelsOf(fit, profile)
  const plane = frame.dimensions === 2 && fit.folds && planeCountsOf(fit.folds.samples)
  const findings = {
    signal: data.signal,
    settings,
    shots: { ...shots, skipped: data.skipped },
    plusShare: fit.plusShare ?? null,
    frame,
    members,
    threshold,
    ...(fit.angle !== undefined && { angleInterval: fit.angle }),
    ...(!frame.binary && { cuts: cutsOf(samples, frame, threshold, settings.seed) }),
    error,
    scores,
    moments: perState((state) => signalMoments(samples[state], threshold)),
    ranking: physics.ranking.sort((a, b) => a.logLoss.value - b.logLoss.value),
    merit: {
      assignmentFidelity: mapInterval(error.mean, (mean) => 1 - mean),
      visibility: mapInterval(error.mean, (mean) => 1 - 2 * mean),
      ...physics.merit,
      physicalModel: fit.physicalModel
    },
    histogram,
    goodness: goodnessOfFit(histogram),
    reliability: fit.plusShare ? [] : reliabilityBands(scores),
    drift: driftOf(samples, frame),
    cloud: frame.dimensions === 2 ? perState((state) => cloudOf(samples[state])) : null,
    ...(plane && { plane }),
    profile,
    ...(levels && { levels })
  }
  return { ...findings, warnings: calibrationWarnings(findings) }
}
