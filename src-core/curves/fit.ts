import { hasWarning, type Calibration } from '../calibration/calibration'
import { InputError } from '../errors'
import { plural } from '../numbers'
import { sum } from '../numerics/arrays'
import type { Group } from '../shots/sample'
import { exactly, progressBetween, type ReportProgress } from '../values'
import { aliasesOf } from './aliases'
import { bandsOf, curvePoints } from './drawing'
import { withFixed } from './fixed'
import { goodnessOf } from './goodness'
import { findingsOf, type Finding } from './intervals'
import { pointsOf } from './likelihood'
import type { CurveModel, Points, Quantity } from './model'
import { calibratedReading, orientationOf, uncalibratedReading, type Reading } from './reading'
import type { CurveFit, FittedParameter } from './result'
import { shotSaving } from './saving'
import { bestSolution } from './solution'
import { bestStarts } from './starts'
import { hasSignal, suggestModel, supportedModel, type SweepName } from './suggest'
import { sweepOf, type Sweep } from './sweep'
import { curveWarnings } from './warnings'

export interface SweepRequest {
  /** Each has its swept value as its key. With a calibration they are in its units, filtered and heralded. */
  groups: Group[]
  /** For each group, whether it belongs to the interleaved series of a benchmark. */
  isInterleaved?: boolean[]
  calibration: Calibration | null
  model: CurveModel | 'auto'
  /** Quantities to hold, by their keys. */
  fixed?: Record<string, number>
  sweep: SweepName
  seed: number
}

/** A least-squares optimum is worth following if its χ² is within this factor and this distance of the best. */
const PROMISING = { factor: 2, distance: 30 }

function requirePoints({ points }: Sweep, fewest: number, subject: string): void {
  if (points.length >= fewest) return
  throw new InputError(
    `${subject} needs at least ${fewest} swept values, and the data has ${plural(points.length, 'value')}. Check the swept column and the range, or fix a parameter.`
  )
}

/** Reads the shots and settles the model. Without a calibration, which way is up follows from the model. */
function readingFor(
  sweep: Sweep,
  { calibration, model: asked, sweep: name }: SweepRequest,
  report: ReportProgress
): { reading: Reading; points: Points; model: CurveModel } {
  if (calibration && hasWarning(calibration, 'indistinguishable')) {
    throw new InputError(
      'The calibration cannot tell the two states apart. Calibrate on shots whose states differ, or fit without a calibration.'
    )
  }
  const orientation = orientationOf(asked === 'auto' ? asked : asked.name)
  const reading = calibration
    ? calibratedReading(sweep, calibration, report)
    : uncalibratedReading(sweep, orientation)
  const points = pointsOf(sweep, reading.soft)
  const model = asked === 'auto' ? suggestModel(points, name).model : asked
  if (calibration || orientationOf(model.name).isHigh === orientation.isHigh)
    return { reading, points, model }
  const turned = uncalibratedReading(sweep, orientationOf(model.name))
  return { reading: turned, points: pointsOf(sweep, turned.soft), model }
}

function startsFor(model: CurveModel, points: Points): number[][] {
  const optima = bestStarts(model, points)
  if (optima.length === 0) {
    throw new InputError(
      `${model.formula} has no finite value at some of the swept values. Change the formula, or limit the range.`
    )
  }
  const most = PROMISING.factor * optima[0].chiSquare + PROMISING.distance
  return optima.filter(({ chiSquare }) => chiSquare < most).map(({ parameters }) => parameters)
}

function reported(
  { label, unit, isMain = false, fixedAt }: Quantity,
  soft?: Finding,
  bits?: Finding
): FittedParameter {
  if (fixedAt !== undefined)
    return { label, unit, isMain, isFixed: true, soft: exactly(fixedAt), thresholded: exactly(fixedAt) }
  return {
    ...{ label, unit, isMain, soft: soft?.interval ?? null, thresholded: bits?.interval ?? null },
    ...(soft?.bound && { bound: soft.bound })
  }
}

/** Fits a curve to the single shots of a sweep, and to their thresholded bits. */
export function fitSweep(request: SweepRequest, report: ReportProgress = () => {}): CurveFit {
  const sweep = sweepOf(request.groups, request.isInterleaved)
  requirePoints(sweep, 2, 'A curve')
  const { reading, points, model: chosen } = readingFor(sweep, request, progressBetween(report, 0, 0.6))
  const asked = withFixed(chosen, request.fixed ?? {})
  requirePoints(sweep, asked.parameters.length, asked.formula)

  report(0.6, 'Fitting')
  const model = supportedModel(asked, points)
  const soft = bestSolution(sweep, model, reading.soft, points, startsFor(model, points))
  const starts = [soft, ...soft.rivals].map(({ parameters }) => parameters)
  const bits = bestSolution(sweep, model, reading.bits, points, starts)

  report(0.8, 'Finding the intervals')
  const isSignal = hasSignal(model, points)
  const [findings, ofBits] = [soft, bits].map((each) =>
    isSignal ? findingsOf(each) : new Map<string, Finding>()
  )
  const isCalibrated = reading.basis === 'calibration'
  // Without a calibration the heights are no populations.
  const quantities = asked.quantities
    .map((each) => model.quantities.find(({ key }) => key === each.key) ?? each)
    .filter(({ unit, isMain }) => isCalibrated || isMain || unit !== 'y')
  const leading = model.quantities.find(
    ({ key, isMain, parameter }) => isMain && parameter && findings.get(key)?.interval
  )
  const slopes = soft.likelihood.slopesAt(soft.place)
  const goodness = goodnessOf(
    soft.pulls,
    model.parameters.length,
    points.x.map((_, i) => soft.scatter.addedVariance(slopes.map((slope) => slope[i])))
  )
  const frequency = findings.get('frequency')?.interval
  const aliasing = frequency && model.name !== 'formula' && aliasesOf(points, frequency.value)
  const main = quantities.filter(({ isMain, fixedAt }) => isMain && fixedAt === undefined)
  return {
    model: asked.name,
    formula: model.formula,
    parameters: Object.fromEntries(
      quantities.map((each) => [each.key, reported(each, findings.get(each.key), ofBits.get(each.key))])
    ),
    shotSaving:
      leading?.parameter && reading.basis !== 'mean-signal'
        ? shotSaving(soft, leading.parameter.index, reading, request.seed)
        : null,
    goodness,
    scatter: Math.sqrt(soft.scatter.dispersion),
    ...(aliasing && { aliasing }),
    basis: reading.basis,
    shots: sum(sweep.points.map(({ shots }) => shots)),
    points: curvePoints(sweep, soft, bits),
    band: bandsOf(sweep, soft, isCalibrated),
    warnings: [
      ...curveWarnings({ main, findings, goodness, hasSignal: isSignal, points }),
      ...reading.warnings
    ]
  }
}
