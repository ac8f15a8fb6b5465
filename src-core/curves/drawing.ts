import { clamp, linearSpace } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { normalInterval } from '../numerics/intervals'
import { quadraticForm } from '../numerics/linear-algebra'
import type { Interval } from '../values'
import { totalPull, type Evidence } from './evidence'
import { varianceOf } from './goodness'
import type { Band, CurvePoint } from './result'
import { varianceAlong, type Solution } from './solution'
import type { Sweep } from './sweep'

/** The band's grid has this many steps from one point to the next, within these totals. It follows uneven spacing. */
const GRID = { perPoint: 8, fewest: 200, most: 2000 }

function intervalsOf(evidence: Evidence, readout: number[]): Interval[] {
  const heights = evidence.heights(readout)
  return evidence
    .pulls(heights, readout)
    .map((pulls, i) => normalInterval(heights[i], Math.sqrt(varianceOf(pulls))))
}

/** Each point by itself. Its interval has its shot noise or the scatter of its repeats, and nothing that all points share. */
export function curvePoints({ points }: Sweep, soft: Solution, bits: Solution): CurvePoint[] {
  const [ofSoft, ofBits] = [soft, bits].map(({ likelihood, readout }) =>
    intervalsOf(likelihood.evidence, readout)
  )
  const fitted = soft.likelihood.curveAt(soft.place)
  return points.map(({ x, shots, isInterleaved }, i) => {
    const { score, information } = totalPull(soft.pulls[i])
    return {
      x,
      shots,
      ...(soft.likelihood.points.isInterleaved && { isInterleaved }),
      soft: ofSoft[i],
      thresholded: ofBits[i],
      fitted: fitted[i],
      residual: score / information / Math.sqrt(varianceOf(soft.pulls[i]))
    }
  })
}

function gridThrough(x: number[]): number[] {
  const gaps = x.length - 1
  if (gaps < 1) return x
  const steps = Math.ceil(clamp(GRID.perPoint * gaps, GRID.fewest, GRID.most) / gaps)
  return [x[0], ...x.slice(1).flatMap((to, i) => linearSpace(x[i], to, steps + 1).slice(1))]
}

/** Only a calibration gives the heights a scale whose uncertainty means anything. */
export function bandsOf({ points }: Sweep, solution: Solution, isCalibrated: boolean): Band[] {
  const { likelihood, place, parameters, covariance, scatter } = solution
  const errorAlong = (gradient: number[]): number =>
    Math.sqrt(
      isCalibrated
        ? varianceAlong(solution, gradient)
        : quadraticForm(covariance.ofShots, gradient) + scatter.addedVariance(gradient)
    ) || 0
  return [...new Set(points.map(({ isInterleaved }) => isInterleaved))].map((isInterleaved) => {
    const x = gridThrough(
      points.filter((point) => point.isInterleaved === isInterleaved).map((point) => point.x)
    )
    const curves = x.map(
      (each) =>
        (at: number[]): number =>
          likelihood.model.value(each, at, isInterleaved)
    )
    const value = curves.map((curve) => curve(parameters))
    const half = curves.map((curve) => Z95 * errorAlong(likelihood.gradientOf(curve, place)))
    return {
      ...(likelihood.points.isInterleaved && { isInterleaved }),
      x,
      value,
      low: value.map((each, i) => each - half[i]),
      high: value.map((each, i) => each + half[i])
    }
  })
}
