import { clamp, dot } from './arrays'
import { Z95 } from './elementary'
import { product, quadraticForm } from './linear-algebra'
import { profileEnd } from './profile-likelihood'
import { gradientOf, minimiseSmooth, type SmoothCost, type SmoothMinimum } from './quasi-newton'

type Quantity = (point: number[]) => number

const TOLERANCE = 3e-3
/** The interval reaches 0 or 1 when all but this fraction of the way there is allowed. */
const NEAR_END = 0.04

/** The best fit with `angle` held near `target` by a stiff quadratic penalty, which the result leaves out. */
function heldNear(cost: SmoothCost, angle: Quantity, target: number, from: SmoothMinimum): SmoothMinimum {
  const slack = ((target - angle(from.point)) / 25) ** 2
  const normal = gradientOf(angle, from.point)
  const image = product(from.covariance, normal)
  const variance = dot(normal, image)
  const penalty = (point: number[]): number => (angle(point) - target) ** 2 / (2 * slack)
  const penalised: SmoothCost = (point) => {
    const { value, gradient } = cost(point)
    return {
      value: value + penalty(point),
      gradient() {
        const pull = (angle(point) - target) / slack
        const normalHere = gradientOf(angle, point)
        return gradient().map((each, i) => each + pull * normalHere[i])
      }
    }
  }
  const stiffened = from.covariance.map((row, i) =>
    row.map((each, j) => each - (image[i] * image[j]) / (variance + slack))
  )
  const { point, value } = minimiseSmooth(penalised, from.point, stiffened, TOLERANCE)
  return { point, value: value - penalty(point), covariance: from.covariance }
}

/**
 * The lower (−1) or upper (1) end of the 95% interval on a probability that depends on a fit's parameters. `floor` is
 * the least cost of any fit. The search runs in arcsin √p, in which counts have even errors. `visit` sees each fit on the way.
 */
export function probabilityEnd(
  cost: SmoothCost,
  probability: Quantity,
  fit: SmoothMinimum,
  floor: number,
  direction: -1 | 1,
  visit: (fit: SmoothMinimum) => void
): number {
  const angle: Quantity = (point) => Math.asin(Math.sqrt(clamp(probability(point), 0, 1)))
  const centre = angle(fit.point)
  const furthest = (1 - NEAR_END) * (direction > 0 ? Math.PI / 2 - centre : centre)
  const standardError = Math.sqrt(quadraticForm(fit.covariance, gradientOf(angle, fit.point)))
  if (!(standardError > 0 && furthest > 0)) return probability(fit.point)
  const { distance } = profileEnd({
    start: { fit, rise: fit.value - floor },
    refit(target, from) {
      const held = heldNear(cost, angle, centre + direction * target, from.fit)
      visit(held)
      return { fit: held, distance: direction * (angle(held.point) - centre), rise: held.value - floor }
    },
    firstStep: Z95 * standardError,
    furthest,
    longestStep: 0.4,
    tolerance: 0.07,
    mostFits: 12
  })
  return distance === furthest ? Number(direction > 0) : Math.sin(centre + direction * distance) ** 2
}
