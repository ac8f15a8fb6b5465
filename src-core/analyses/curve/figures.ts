import { uncertain, withUnit, type Figure, type Series } from '../../presentation/figure'
import { present } from '../../presentation/sheet'
import type { Curve } from './result'
import { mainParameters, statement } from './wording'

/** A sweep whose first steps are this much finer than its span is drawn on a logarithmic axis. */
const LOGARITHMIC = 0.05

function axesOf({ sweep, basis, points }: Curve): Pick<Figure, 'x' | 'y'> {
  const x = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b)
  const isCrowded = x[0] > 0 && x[Math.floor(x.length / 2)] < LOGARITHMIC * x[x.length - 1]
  return {
    x: { label: withUnit(sweep.name, sweep.unit), log: isCrowded },
    y: { label: basis === 'calibration' ? 'P(1)' : 'Signal' }
  }
}

export function curveFigure(curve: Curve): Figure {
  const { points, band } = curve
  const series = band.flatMap(({ isInterleaved = false, x, value, low, high }): Series[] => {
    const own = points.filter((point) => (point.isInterleaved ?? false) === isInterleaved)
    const look = isInterleaved ? { hue: 'other' as const, variant: 1 } : { hue: 'soft' as const }
    const name = band.length === 1 ? 'Data' : isInterleaved ? 'Interleaved' : 'Reference'
    return [
      {
        ...look,
        label: `Fit, ${name.toLowerCase()}`,
        mark: 'line',
        unlisted: true,
        points: x.map((at, i) => ({ x: at, y: value[i], low: low[i], high: high[i] }))
      },
      {
        ...look,
        label: name,
        mark: 'points',
        unlisted: band.length === 1,
        points: own.map((point) => uncertain(point.x, point.soft))
      },
      {
        ...look,
        label: `Residual, ${name.toLowerCase()}`,
        mark: 'points',
        unlisted: true,
        isResidual: true,
        points: own.map((point) => ({ x: point.x, y: point.residual }))
      }
    ]
  })
  const found = mainParameters(curve).map((parameter) => statement(parameter, curve))
  return {
    id: 'curve',
    title: 'Curve fit',
    caption: present([
      `${found.join('; ')}.`,
      'Points with 95% intervals, and the fit to the single shots with its 95% band. Below are the residuals, in standard errors.'
    ]).join(' '),
    ...axesOf(curve),
    series
  }
}

export function bothMethodsFigure(curve: Curve): Figure {
  return {
    id: 'curve-points',
    title: 'Each point, soft and thresholded',
    caption: 'The same shots, kept as analog values and turned into bits, with 95% intervals.',
    ...axesOf(curve),
    series: (['thresholded', 'soft'] as const).map((hue) => ({
      label: hue === 'soft' ? 'Soft' : 'Thresholded',
      hue,
      mark: 'points',
      points: curve.points.map((point) => uncertain(point.x, point[hue]))
    }))
  }
}
