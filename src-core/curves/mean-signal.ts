import { dot, minBy, sum } from '../numerics/arrays'
import { product, solve, type Matrix } from '../numerics/linear-algebra'
import { shotCount, type Sample } from '../shots/sample'
import type { Evidence } from './evidence'
import { pointTotals, type Sweep } from './sweep'

/** The signal along the direction in which the sweep moves it most, against its noise. */
export interface MeanSignal {
  direction: number[]
  /** For each group. */
  ofGroups: number[]
  /** For each point, the mean and the variance of a shot. */
  means: number[]
  variances: number[]
}

/** A point's own variance is drawn towards that of all points, as if by this many shots. */
const PRIOR_SHOTS = 100

function meanOf(sample: Sample): number[] {
  const { x, y, weight } = sample
  return [x, y].map((values) =>
    values ? (weight ? dot(values, weight) : sum(values)) / shotCount(sample) : 0
  )
}

/** The sums of xx, xy and yy about a centre. */
function squaresAbout({ x, y, weight }: Sample, [centreX, centreY]: number[]): number[] {
  let [xx, xy, yy] = [0, 0, 0]
  for (let i = 0; i < x.length; i++) {
    const count = weight ? weight[i] : 1
    const dx = x[i] - centreX
    const dy = y ? y[i] - centreY : 0
    xx += count * dx * dx
    xy += count * dx * dy
    yy += count * dy * dy
  }
  return [xx, xy, yy]
}

function matrixOf([xx, xy, yy]: number[], ridge = 0): Matrix {
  return [
    [xx + ridge, xy],
    [xy, yy + ridge]
  ]
}

/** Fisher's discriminant: the leading eigenvector of within⁻¹ · between. */
function mainDirection(between: number[], within: number[]): number[] {
  const noise = matrixOf(within, 1e-9 * (within[0] + within[2] + between[0] + between[2]))
  const [[a, c], [b, d]] = matrixOf(between).map((column) => solve(noise, column))
  const largest = (a + d) / 2 + Math.sqrt(Math.max(0, ((a - d) / 2) ** 2 + b * c))
  const vector = a > d ? [largest - d, c] : [b, largest - a]
  const length = Math.hypot(...vector)
  return length > 0 ? vector.map((each) => each / length) : [1, 0]
}

/** Where a model's curve starts, and whether it is high there. */
export interface Orientation {
  startsAt: 'zero' | 'first'
  isHigh: boolean
}

/** IQ shots get the sign that `orientation` asks for. A single signal keeps its own. */
export function meanSignal(sweep: Sweep, orientation: Orientation): MeanSignal {
  const { groups, points } = sweep
  const shots = points.map((point) => point.shots)
  const ofGroups = groups.map(({ sample }) => meanOf(sample))
  const [x, y] = [0, 1].map((axis) => {
    const totals = pointTotals(sweep, (group) => shotCount(groups[group].sample) * ofGroups[group][axis])
    return Float64Array.from(totals, (total, i) => total / shots[i])
  })
  const squares = points.map((point, i) => {
    const each = point.groups.map((group) => squaresAbout(groups[group].sample, [x[i], y[i]]))
    return [0, 1, 2].map((entry) => sum(each.map((own) => own[entry])))
  })
  const centres = { x, y, weight: Float64Array.from(shots), width: null }
  const middle = meanOf(centres)
  let direction = [1, 0]
  if (groups[0].sample.y) {
    const within = [0, 1, 2].map((entry) => sum(squares.map((own) => own[entry])))
    const axis = mainDirection(squaresAbout(centres, middle), within)
    const start = orientation.startsAt === 'zero' ? points.indexOf(minBy(points, ({ x }) => Math.abs(x))) : 0
    const isHigh = dot(axis, [x[start], y[start]]) > dot(axis, middle)
    direction = axis.map((each) => (isHigh === orientation.isHigh ? each : -each))
  }
  const means = points.map((_, i) => dot(direction, [x[i], y[i]]))
  const along = squares.map((own) => dot(direction, product(matrixOf(own), direction)))
  // With one value at each point, only the steps between neighbours show the noise.
  const steps = means.slice(1).map((mean, i) => (mean - means[i]) ** 2 / 2)
  const pooled = sum(along) / (sum(shots) - points.length) || sum(steps) / steps.length || 1
  return {
    direction,
    ofGroups: ofGroups.map((mean) => dot(direction, mean)),
    means,
    variances: along.map((own, i) => (own + PRIOR_SHOTS * pooled) / (shots[i] - 1 + PRIOR_SHOTS))
  }
}

/** The normal likelihood of each point's mean signal. It has no unknowns of the readout. */
export function meanEvidence(
  { groups, points }: Sweep,
  { ofGroups, means, variances }: MeanSignal
): Evidence {
  const information = points.map(({ shots }, i) => shots / variances[i])
  return {
    readout: [],
    heights: () => means,
    cost: (curve) => sum(curve.map((y, i) => information[i] * (y - means[i]) ** 2)) / 2,
    derivatives: (curve) => ({
      slope: curve.map((y, i) => information[i] * (y - means[i])),
      information,
      cross: curve.map(() => []),
      readout: { gradient: [], curvature: [] }
    }),
    pulls: (curve) =>
      points.map((point, i) =>
        point.groups.map((group) => {
          const own = shotCount(groups[group].sample) / variances[i]
          return { score: own * (ofGroups[group] - curve[i]), information: own }
        })
      )
  }
}
