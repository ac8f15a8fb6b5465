import { calibratedReadout } from '../../calibration/calibrated-readout'
import type { Calibration } from '../../calibration/calibration'
import { LEVELS, levelDensities } from '../../calibration/levels/densities'
import { binOf, extentOf, PLANE_BINS, type Cloud } from '../../calibration/plane'
import { ROLES } from '../../importing/mapping'
import { formatPercent } from '../../numbers'
import { sum } from '../../numerics/arrays'
import type { LogDensities } from '../../readout/readout'
import { STATE_SIGN, STATES } from '../../values'
import { curve, withUnit, type Figure, type Guide, type Series } from '../../presentation/figure'
import { LABEL_NAMES } from '../../presentation/glossary'
import {
  blurred,
  cellAreas,
  evenRuler,
  levelsHolding,
  onGrid,
  outlinesOf,
  piecesWhere,
  wideRuler,
  type Grid
} from '../../presentation/contours'

const SHARES = [0.95, 0.8, 0.5]
/** The log-odds of 70%, 90% and 99%. */
const SURENESS = [Math.log(7 / 3), Math.log(9), Math.log(99)]
/** Of the highest density. */
const FAINTEST = 4e-4

interface Plane extends Pick<Figure, 'x' | 'y' | 'equalScales'> {
  grid: Grid
}

function planeOf({ plane, signal: { names, unit } }: Calibration, clouds: Cloud[]): Plane {
  const { x, y } = plane ?? {
    x: extentOf(clouds.flatMap((each) => each.x)),
    y: extentOf(clouds.flatMap((each) => each.y))
  }
  return {
    grid: { x: wideRuler(x), y: wideRuler(y) },
    x: { label: withUnit(names[0], unit), min: x[0], max: x[1] },
    y: { label: withUnit(names[1], unit), min: y[0], max: y[1] },
    equalScales: true
  }
}

function thresholdGuide({ threshold: { angle, value } }: Calibration): Guide {
  return { a: Math.cos(angle), b: Math.sin(angle), c: value, label: 'Threshold' }
}

/** Many shots are drawn as their density, with dots only beyond it. Few are drawn as they are. */
function shotSeries({ plane }: Calibration, clouds: Cloud[], labels: string[]): Series[] {
  return clouds.flatMap((cloud, row): Series[] => {
    const own = { label: labels[row], hue: ROLES[row] }
    const dots = curve(cloud.x, cloud.y)
    if (!plane) return [{ ...own, mark: 'dots', points: dots }]
    const density = blurred(plane.counts[row], PLANE_BINS)
    const grid = { x: evenRuler(plane.x, PLANE_BINS), y: evenRuler(plane.y, PLANE_BINS) }
    const levels = levelsHolding(density, density, SHARES)
    const beyond = dots.filter(({ x, y }) => !(density[binOf(plane, x, y)] >= levels[0]))
    return [
      { ...own, mark: 'area', points: [], outlines: outlinesOf(grid, density, levels) },
      { ...own, mark: 'dots', points: beyond, unlisted: true }
    ]
  })
}

function contourSeries(
  grid: Grid,
  logs: number[],
  shares: number[],
  own: Pick<Series, 'label' | 'hue'>
): Series {
  const masses = cellAreas(grid).map((area, node) => area * Math.exp(logs[node]))
  return {
    ...own,
    mark: 'contour',
    points: [],
    outlines: outlinesOf(grid, logs, levelsHolding(logs, masses, shares))
  }
}

/** Far from all shots a boundary means nothing, so it ends there. `logs` are the densities on the grid. */
function nearShots(curves: number[][], densities: LogDensities, logs: number[][]): number[][] {
  const floor = logs.reduce((most, each) => Math.max(most, ...each), -Infinity) + Math.log(FAINTEST)
  const out = new Float64Array(logs[0].length)
  return piecesWhere(curves, (x, y) => (densities(x, y, out), out.some((log) => log > floor)))
}

function disagreement({ scores }: Calibration): number {
  const shares = STATES.map((state) => {
    const { llr, bit, weight } = scores[state]
    return sum(weight.filter((_, i) => Number(llr[i] > 0) !== bit[i])) / sum(weight)
  })
  return sum(shares) / 2
}

/** The shots with the fitted densities, and the posterior as a map. None for one-dimensional shots. */
export function planeFigures(calibration: Calibration): Figure[] {
  const { cloud, plane, plusShare } = calibration
  if (!cloud) return []
  const clouds = [cloud.minus, cloud.plus]
  const { grid, ...axes } = planeOf(calibration, clouds)
  const [{ logDensities }, out] = [calibratedReadout(calibration), new Float64Array(2)]
  const pairs = onGrid(
    grid,
    (x, y) => (logDensities(x, y, out), [Math.max(out[0], -700), Math.max(out[1], -700)])
  )
  const fits = (shares: number[]): Series[] =>
    STATES.map((state, row) =>
      contourSeries(
        grid,
        pairs.map((pair) => pair[row]),
        shares,
        { label: `Fit ${STATE_SIGN[state]}`, hue: state }
      )
    )
  const llr = pairs.map(([minus, plus]) => plus - minus)
  const labels = STATES.map((state) => (plusShare ? `Likely ${STATE_SIGN[state]}` : LABEL_NAMES[state]))
  const shots = plane
    ? 'The tints hold 50%, 80% and 95% of the shots of each state, with dots for some of the rest'
    : 'The dots are some of the shots'
  return [
    {
      ...axes,
      id: 'iq-plane',
      title: 'IQ plane',
      caption: `${shots}, and the contours hold ${plane ? 'those shares' : '50%, 80% and 95%'} of each fitted density.${plusShare ? " The shots' colours are drawn from the fit." : ''}`,
      series: [...shotSeries(calibration, clouds, labels), ...fits(SHARES)],
      guides: [thresholdGuide(calibration)]
    },
    {
      ...axes,
      id: 'posterior-map',
      title: 'How sure a shot makes you',
      caption: `The tints step at posteriors of 70%, 90% and 99%, and the rings hold 80% of each state. Between the soft boundary and the threshold the decoders disagree, on ${formatPercent(disagreement(calibration), 2)} of the shots.`,
      series: [
        ...STATES.map((state, row): Series => ({
          label: `Likelier ${STATE_SIGN[state]}`,
          hue: state,
          mark: 'area',
          points: [],
          outlines: outlinesOf(
            grid,
            llr.map((each) => (2 * row - 1) * each),
            SURENESS
          )
        })),
        ...fits([0.8]).map((series) => ({ ...series, unlisted: true })),
        {
          label: 'Soft boundary',
          hue: 'soft',
          mark: 'contour',
          points: [],
          outlines: [nearShots(outlinesOf(grid, llr, [0])[0], logDensities, pairs)]
        }
      ],
      guides: [thresholdGuide(calibration)]
    }
  ]
}

export function regionsFigure(calibration: Calibration): Figure | null {
  const { cloud, levels, frame } = calibration
  if (!cloud || !levels?.cloud) return null
  const clouds = [cloud.minus, cloud.plus, levels.cloud]
  const { grid, ...axes } = planeOf(calibration, clouds)
  const [densities, out] = [levelDensities(levels.mixture, frame), new Float64Array(3)]
  const logs = onGrid(grid, (x, y) => (densities(x, y, out), Array.from(out)))
  const regions = LEVELS.map((level) =>
    outlinesOf(
      grid,
      logs.map((own) => own[level] - Math.max(own[(level + 1) % 3], own[(level + 2) % 3])),
      [0]
    )
  )
  return {
    ...axes,
    id: 'three-levels',
    title: 'Three levels',
    caption: 'The shots of each prepared level, and the regions in which each level is the likeliest.',
    series: [
      ...shotSeries(
        calibration,
        clouds,
        LEVELS.map((level) => `Prepared ${level}`)
      ),
      {
        label: 'Boundaries',
        hue: 'neutral',
        mark: 'contour',
        points: [],
        outlines: [nearShots(regions.flat(2), densities, logs)]
      }
    ]
  }
}
