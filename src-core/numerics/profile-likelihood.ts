import { clamp, dot } from './arrays'
import { Z95 } from './elementary'
import { descend, gradientOf, type Descent, type SmoothCost } from './quasi-newton'

/** How far −ln L rises at the ends of a 95% interval. */
export const RISE_95 = Z95 ** 2 / 2

/** A quantity from 0 to 1. */
export type Share = (point: number[]) => number

const TOLERANCE = 3e-3
const MOST_TRIALS = 12
/** An end is reached when all but this much of the way to it, as an angle, is allowed. */
const NEAR_END = 0.04

/** The best fit with `angle` held near `target` by a stiff spring, whose energy the result leaves out. */
function heldNear(cost: SmoothCost, angle: Share, target: number, from: Descent): Descent {
  const gap = target - angle(from.point)
  const slack = (gap / 25) ** 2
  const normal = gradientOf(angle, from.point)
  const image = from.covariance.map((row) => dot(row, normal))
  const variance = dot(normal, image)
  const energy = (point: number[]): number => (angle(point) - target) ** 2 / (2 * slack)
  const sprung: SmoothCost = (point) => {
    const { value, gradient } = cost(point)
    return {
      value: value + energy(point),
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
  const { point, value } = descend(sprung, from.point, stiffened, TOLERANCE)
  return { point, value: value - energy(point), covariance: from.covariance }
}

/**
 * How far a share can move from a fit, down (−1) or up (1), before the best cost passes `floor` + `RISE_95`. The search
 * runs in arcsin √share, in which counts have even errors. `visit` sees each fit on the way.
 */
export function profileEnd(
  cost: SmoothCost,
  share: Share,
  fit: Descent,
  floor: number,
  direction: -1 | 1,
  visit: (fit: Descent) => void
): number {
  const angle: Share = (point) => Math.asin(Math.sqrt(clamp(share(point), 0, 1)))
  const centre = angle(fit.point)
  const end = direction > 0 ? 1 : 0
  const room = (1 - NEAR_END) * (direction > 0 ? Math.PI / 2 - centre : centre)
  const normal = gradientOf(angle, fit.point)
  const spread = Math.sqrt(
    dot(
      normal,
      fit.covariance.map((row) => dot(row, normal))
    )
  )
  if (!(spread > 0 && room > 0)) return share(fit.point)

  const placed = (each: Descent): { fit: Descent; distance: number; z: number } => ({
    fit: each,
    distance: direction * (angle(each.point) - centre),
    z: Math.sqrt(2 * Math.max(0, each.value - floor))
  })
  let inside = placed(fit)
  let outside: typeof inside | null = null
  let distance = Math.min(room, Z95 * spread, 0.4)
  for (let trials = 0; trials < MOST_TRIALS; trials++) {
    const trial = placed(heldNear(cost, angle, centre + direction * distance, inside.fit))
    visit(trial.fit)
    if (trial.z < Z95 && distance === room) return end
    if (trial.z < Z95) inside = trial
    else outside = trial
    if (!outside) {
      distance = Math.min(room, distance * clamp((1.03 * Z95) / trial.z, 1.05, 3), distance + 0.4)
      continue
    }
    const span = outside.distance - inside.distance
    const part = (Z95 - inside.z) / (outside.z - inside.z)
    const isClose = Math.abs(trial.z - Z95) < 0.15 || span < 0.05 * outside.distance
    distance = inside.distance + span * (isClose ? part : clamp(part, 0.2, 0.9))
    if (isClose) break
  }
  return Math.sin(centre + direction * distance) ** 2
}
